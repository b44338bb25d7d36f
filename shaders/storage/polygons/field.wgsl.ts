import { wgsl } from '../../template.js';

interface FieldTables {
  readonly isTriangles: boolean;
  readonly firstMiddle: number;
  readonly cellStarts: number;
  readonly cornerCells: number;
  /** If the cells are rings: where their places start. */
  readonly ringPlaces?: number;
}

/**
 * Reads `states`, `corners`, `links` and `marks` for a view. A polygon is drawn as the fan of
 * triangles from its centroid, one per corner.
 */
export function fieldFunctions({ isTriangles, firstMiddle, cellStarts, cornerCells, ringPlaces }: FieldTables): string {
  return wgsl`
fn cornerVertex(corner: u32) -> State { return states(corners(corner).x); }
fn cornerMiddle(corner: u32) -> State { return states(${firstMiddle}u + (corners(corner).y >> 1u)); }
fn drawnCell(triangle: u32) -> u32 { return ${isTriangles ? 'triangle' : `links(${cornerCells}u + triangle)`}; }
fn cellAverage(triangle: u32) -> State { return states(drawnCell(triangle)); }
fn cellLimited(triangle: u32) -> f32 { return marks(1u + drawnCell(triangle)); }

// The mean over the area. The average of a ring is that over its volume, and leans outwards.
fn plainMeanOf(triangle: u32) -> State {
  let average = cellAverage(triangle);
#if ${ringPlaces !== undefined}
  let cell = drawnCell(triangle);
  let span = ${isTriangles ? '3u * cell + vec2u(0u, 3u)' : `vec2u(links(${cellStarts}u + cell), links(${cellStarts + 1}u + cell))`};
  var lean = State();
  var total = 0.0;
  for (var corner = span.x; corner < span.y; corner++) {
    let next = select(span.x, corner + 1u, corner + 1u < span.y);
    let a = bitcast<vec2f>(corners(corner).zw);
    let b = bitcast<vec2f>(corners(next).zw);
    let share = a.x * b.y - a.y * b.x;
    let ends = a.y * (cornerVertex(corner) - average) + b.y * (cornerVertex(next) - average);
    lean += share * (${isTriangles ? '0.075' : '(1.0 / 12.0)'} * ends + ${isTriangles ? '0.2' : '(1.0 / 6.0)'} * (a.y + b.y) * (cornerMiddle(corner) - average));
    total += share;
  }
  return average - lean * (1.0 / (total * bitcast<f32>(links(${ringPlaces}u + 2u * cell + 1u))));
#else
  return average;
#endif
}

fn cellValue(triangle: u32, barycentric: vec3f) -> State {
  let average = plainMeanOf(triangle);
#if ${isTriangles}
  let bubble = 20.0 * barycentric.x * barycentric.y * barycentric.z;
  let atVertices = barycentric * (2.0 * barycentric - 1.0);
  let atMiddles = 4.0 * barycentric * barycentric.yzx - bubble;
  var sum = State();
  for (var k = 0u; k < 3u; k++) {
    sum += atVertices[k] * (cornerVertex(3u * triangle + k) - average) + atMiddles[k] * (cornerMiddle(3u * triangle + k) - average);
  }
  return average + sum;
#else
  let first = links(${cellStarts}u + drawnCell(triangle));
  let end = links(${cellStarts + 1}u + drawnCell(triangle));
  let following = select(first, triangle + 1u, triangle + 1u < end);
  let a = bitcast<vec2f>(corners(triangle).zw);
  let b = bitcast<vec2f>(corners(following).zw);
  var spread = State();
  var towardsA = State();
  var towardsB = State();
  var twiceArea = 0.0;
  for (var corner = first; corner < end; corner++) {
    let next = select(first, corner + 1u, corner + 1u < end);
    let place = bitcast<vec2f>(corners(corner).zw);
    let side = bitcast<vec2f>(corners(next).zw) - place;
    let normal = vec2f(side.y, -side.x);
    let mean = (cornerVertex(corner) + 4.0 * cornerMiddle(corner) + cornerVertex(next)) * (1.0 / 6.0) - average;
    spread += dot(place, normal) * mean;
    towardsA += dot(a, normal) * mean;
    towardsB += dot(b, normal) * mean;
    twiceArea += dot(place, normal);
  }
  // The quadratic that has the cell's value and slope at the centroid, and the edge's three points.
  let centre = average - spread * (1.0 / twiceArea);
  let y = barycentric.y;
  let z = barycentric.z;
  let linear = (2.0 * barycentric.x / twiceArea) * (y * towardsA + z * towardsB);
  return centre + linear + y * (y - z) * (cornerVertex(triangle) - centre) + z * (z - y) * (cornerVertex(following) - centre)
    + 4.0 * y * z * (cornerMiddle(triangle) - centre);
#endif
}
`;
}
