import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twin of `DiffusionCells`: each cell stores what leaves it at each slot, and the rate that gives its average. */
export const diffusionCellFunction = ({ isTriangles }: Design): string => wgsl`
struct Vector { x: State, y: State }
// A vector at the centroid, and its changes along x and y.
struct Linear { centre: Vector, alongX: Vector, alongY: Vector }

fn addVector(sum: Vector, factor: f32, term: Vector) -> Vector { return Vector(sum.x + factor * term.x, sum.y + factor * term.y); }
fn vectorOf(state: State, direction: vec2f) -> Vector { return Vector(direction.x * state, direction.y * state); }
fn vectorAt(linear: Linear, at: vec2f) -> Vector { return addVector(addVector(linear.centre, at.x, linear.alongX), at.y, linear.alongY); }

fn addMoments(sum: Linear, term: Vector, at: vec2f) -> Linear {
  return Linear(addVector(sum.centre, 1.0, term), addVector(sum.alongX, at.x, term), addVector(sum.alongY, at.y, term));
}

// Turns first moments into changes. 'moments' holds the means of x², xy and y².
fn divideByMoments(sum: Linear, moments: vec3f) -> Linear {
  let inverse = moments / (moments.x * moments.z - moments.y * moments.y);
  return Linear(
    sum.centre,
    addVector(addVector(Vector(), inverse.z, sum.alongX), -inverse.y, sum.alongY),
    addVector(addVector(Vector(), inverse.x, sum.alongY), -inverse.y, sum.alongX));
}

fn weightedFlux(values: State, slopes: Vector, weight: f32, site: vec3f) -> Vector {
  return Vector(
    weight * diffusiveFlux(values, slopes.x, slopes.y, vec2f(1.0, 0.0), site),
    weight * diffusiveFlux(values, slopes.x, slopes.y, vec2f(0.0, 1.0), site));
}

fn diffuseInCell(cell: u32) {
  let average = input[cell];
  let origin = toDiffused(average);
  let perArea = inverseArea(cell);
  let site = siteOf(cell);
  let corners = cornersOf(cell);
  var slope: Linear;
  var moments = vec3f();
  var spread = State();
  var excess = State();
  for (var n = 0u; n < 2u * sideCount(corners); n++) {
    let slot = 2u * corners.x + n;
    let at = slotPlace(slot);
    let weight = slotWeight(slot);
    let state = input[pointOf(slot)];
    let difference = toDiffused(state) - origin;
    moments += weight * at.xxy * at.xyy;
    spread += weight * (state - average);
    excess += weight * difference;
    slope = addMoments(slope, vectorOf(difference, simpson(slot) * perArea * slotNormal(slot)), at);
  }
  // The variables of an average are not their mean. The points tell by how much, and their own mean is admissible.
  excess -= (1.0 - CENTRE_WEIGHT) * (toDiffused(average + spread * (1.0 / (1.0 - CENTRE_WEIGHT))) - origin);
  slope.alongX.x -= excess;
  slope.alongY.y -= excess;
  slope = divideByMoments(slope, moments);

  var flux: Linear;
#if ${isTriangles}
  // The midpoints of a triangle average a quadratic by themselves.
  for (var n = 1u; n < 6u; n += 2u) {
    let slot = 2u * corners.x + n;
    let weight = 1.0 / 3.0;
#else
  let centre = limitTowards(average - spread * (1.0 / CENTRE_WEIGHT), average, CENTRE_SHARE).state;
  flux.centre = weightedFlux(toDiffused(centre), slope.centre, CENTRE_WEIGHT, site);
  for (var slot = 2u * corners.x; slot < 2u * corners.y; slot++) {
    let weight = slotWeight(slot);
#endif
    let at = slotPlace(slot);
    let there = site + vec3f(at, 0.0);
    let values = toDiffused(input[pointOf(slot)]);
    flux = addMoments(flux, weightedFlux(values, vectorAt(slope, at), weight, there), at);

    // What the cell's quadratic misses at a slot diffuses over the distance from the centroid to that side.
    let normal = slotNormal(slot) / dot(at, slotNormal(slot));
    let basis = 0.5 * (at.xxy * at.xyy - moments);
    let bend = basis.x * slope.alongX.x + basis.y * (slope.alongX.y + slope.alongY.x) + basis.z * slope.alongY.y;
    let unseen = vectorOf((values - origin) - excess - at.x * slope.centre.x - at.y * slope.centre.y - bend, normal);
    let extra = weight * diffusiveFlux(values, unseen.x, unseen.y, normal, there);
    work[tables.outflows + slot] = extra * (1.0 / perArea);
    flux = Linear(
      addVector(flux.centre, -1.0, vectorOf(extra, at)),
      addVector(flux.alongX, -1.0, vectorOf(extra, basis.xy)),
      addVector(flux.alongY, -1.0, vectorOf(extra, basis.yz)));
  }
  flux = divideByMoments(flux, moments);

  var total = State();
  for (var n = 0u; n < 2u * sideCount(corners); n++) {
    let slot = 2u * corners.x + n;
    let through = vectorAt(flux, slotPlace(slot));
    let normal = simpson(slot) * slotNormal(slot);
    var outflow = normal.x * through.x + normal.y * through.y;
    if (${isTriangles ? '(n & 1u) == 1u' : 'true'}) { outflow += work[tables.outflows + slot]; }
    work[tables.outflows + slot] = outflow;
    total += outflow;
  }
  work[tables.diffusiveRates + cell] = -perArea * total;
}
`;
