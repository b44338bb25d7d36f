import { wgsl } from '../template.js';

/** The twins of `at` in src/data. They read `datum(k)`, which the shader's maker defines, from `start` on. */
export const sampleFunctions: string = wgsl`
fn sampleTable(start: u32, a: f32, b: f32) -> f32 {
  let count = u32(datum(start));
  let knots = start + 1u;
  var low = 0u;
  var high = count - 1u;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (datum(knots + middle) <= a) { low = middle; } else { high = middle; }
  }
  let share = saturate((a - datum(knots + low)) / max(datum(knots + high) - datum(knots + low), 1e-30));
  let before = datum(knots + count + low);
  return before + share * (datum(knots + count + high) - before);
}

fn lesserSlope(a: f32, b: f32) -> f32 { return max(min(a, b), 0.0) + min(max(a, b), 0.0); }

fn sampleRaster(start: u32, a: f32, b: f32) -> f32 {
  let cells = vec2f(datum(start), datum(start + 1u));
  let blend = datum(start + 2u);
  let isSloped = datum(start + 3u) != 0.0;
  let pitch = u32(cells.x) + 2u;
  let place = clamp(vec2f(a, b) + 0.5, vec2f(0.0), cells + 1.0);
  var first = min(floor(place), cells);
  var shares = place - first;
  if (blend < 1.0) {
    first = clamp(first, vec2f(1.0), cells);
    shares = select(saturate((place - first - 0.5) / blend + 0.5), vec2f(0.0), first == cells);
  }
  var sum = 0.0;
  for (var corner = 0u; corner < 4u; corner++) {
    let offset = vec2u(corner & 1u, corner >> 1u);
    let weights = select(1.0 - shares, shares, offset == vec2u(1u));
    if (weights.x * weights.y == 0.0) { continue; }
    let cell = vec2u(first) + offset;
    let at = start + 4u + cell.y * pitch + cell.x;
    var value = datum(at);
    if (isSloped) {
      let inX = lesserSlope(value - datum(at - 1u), datum(at + 1u) - value);
      let inY = lesserSlope(value - datum(at - pitch), datum(at + pitch) - value);
      value += dot(vec2f(inX, inY), place - vec2f(cell));
    }
    sum += weights.x * weights.y * value;
  }
  return sum;
}

fn scatteredPoint(points: u32, corner: u32) -> vec3f {
  let at = points + 3u * u32(datum(corner));
  return vec3f(datum(at), datum(at + 1u), datum(at + 2u));
}

fn sampleScatter(start: u32, a: f32, b: f32) -> f32 {
  let buckets = vec2f(datum(start), datum(start + 1u));
  let points = start + 5u;
  let triangles = points + 3u * u32(datum(start + 2u));
  let ranges = triangles + 3u * u32(datum(start + 3u));
  let lists = ranges + 2u * u32(buckets.x * buckets.y);
  let bucket = vec2u(clamp(floor(vec2f(a, b)), vec2f(0.0), buckets - 1.0));
  let range = ranges + 2u * (bucket.y * u32(buckets.x) + bucket.x);
  var deepest = -3e38;
  var value = 0.0;
  for (var k = u32(datum(range)); k < u32(datum(range + 1u)) && deepest < 0.0; k++) {
    let corners = triangles + 3u * u32(datum(lists + k));
    let first = scatteredPoint(points, corners);
    let u = scatteredPoint(points, corners + 1u) - first;
    let v = scatteredPoint(points, corners + 2u) - first;
    let w = vec2f(a, b) - first.xy;
    let area = u.x * v.y - u.y * v.x;
    if (area == 0.0) { continue; }
    let later = vec2f(w.x * v.y - w.y * v.x, u.x * w.y - u.y * w.x) / area;
    let shares = vec3f(1.0 - later.x - later.y, later);
    let depth = min(shares.x, min(shares.y, shares.z));
    if (depth <= deepest) { continue; }
    deepest = depth;
    let kept = max(shares, vec3f(-datum(start + 4u)));
    value = first.z + (kept.y * u.z + kept.z * v.z) / (kept.x + kept.y + kept.z);
  }
  return value;
}
`;
