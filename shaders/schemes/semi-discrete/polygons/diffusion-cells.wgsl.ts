import { component } from '../../../equations/state.wgsl.js';
import { unroll, wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** A triangle's corners and points are read once, and its loops are written out. */
const triangleValues = unroll(
  3,
  (k) => `let offset${k} = offsetOf(3u * cell + ${k}u);
  let state${2 * k} = input[vertexOf(3u * cell + ${k}u)];
  let state${2 * k + 1} = input[middleOf(3u * cell + ${k}u)];
  var extra${2 * k} = State();
  var extra${2 * k + 1} = State();`,
);

/** Repeats statements for each slot. They see `slot`, `at`, `normal`, `weight` and `state`, and get a place to keep a state. */
function overSlots(isTriangles: boolean, body: (extra: string) => string, isForMidpoints = false): string {
  const block = (slot: string, at: string, normal: string, weight: string, state: string, extra: string): string =>
    `{ ${slot} let at = ${at}; let normal = ${normal}; let weight = ${weight}; let state = ${state};${body(extra)}\n  }`;
  if (!isTriangles) {
    const each = block(
      '',
      'slotPlace(slot)',
      'slotNormal(slot)',
      'slotWeight(slot)',
      'input[pointOf(slot)]',
      'work[tables.losses + slot]',
    );
    return `for (var slot = slotsOf(cell).x; slot < slotsOf(cell).y; slot++) ${each}`;
  }
  return unroll(6, (n) => {
    const [own, next, last] = [0, 1, 2].map((turn) => `offset${((n >> 1) + turn) % 3}`);
    const [at, from] = n & 1 ? [`0.5 * (${own} + ${next})`, own] : [own, last];
    const weight = isForMidpoints ? '1.0 / 3.0' : `slotWeight(${n}u)`;
    const each = block(
      `let slot = 6u * cell + ${n}u;`,
      at,
      `outward(${next} - ${from})`,
      weight,
      `state${n}`,
      `extra${n}`,
    );
    return isForMidpoints && n % 2 === 0 ? '' : each;
  });
}

const addToSlope = (): string => wgsl`
    let difference = toDiffused(state) - origin;
    moments += weight * at.xxy * at.xyy;
    spread += weight * (state - average);
    excess += weight * difference;
    slope = addMoments(slope, vectorOf(difference, simpson(slot) * perArea * normal), at);`;

const addToFlux = (extra: string): string => wgsl`
    let there = site + vec3f(at, 0.0);
    let values = toDiffused(state);
    let sampled = sampleFlux(values, vectorAt(slope, at), weight, there);
    flux = addMoments(flux, sampled.flux, at);
    hoop += sampled.hoop;

    // What the cell's quadratic misses at a slot diffuses over the distance from the centroid to that side.
    let across = normal / dot(at, normal);
    let basis = 0.5 * (at.xxy * at.xyy - moments);
    let bend = basis.x * slope.alongX.x + basis.y * (slope.alongX.y + slope.alongY.x) + basis.z * slope.alongY.y;
    let unseen = vectorOf((values - origin) - excess - at.x * slope.centre.x - at.y * slope.centre.y - bend, across);
    let damping = weight * diffusiveFlux(values, unseen.x, unseen.y, across, there);
    ${extra} = damping;
    total += damping;
    flux = Linear(
      addVector(flux.centre, -1.0, vectorOf(damping, at)),
      addVector(flux.alongX, -1.0, vectorOf(damping, basis.xy)),
      addVector(flux.alongY, -1.0, vectorOf(damping, basis.yz)));`;

const storeLoss = (extra: string): string => wgsl`
    let through = vectorAt(flux, at);
    work[tables.losses + slot] = simpson(slot) * (normal.x * through.x + normal.y * through.y) + area * (${extra} - weight * total);`;

/** The radial flux and the hoop stress, over the radius. On the axis that is the slope of the flux. */
const storeRingRate = (): string => wgsl`
    let there = vec3f(site.x + at.x, placeOf(pointOf(slot)).y, site.z);
    let sampled = sampleFlux(toDiffused(state), vectorAt(slope, at), 1.0 / max(there.y, ON_AXIS), there);
    let onAxis = flux.alongY.y - radialForce(radialMomentum(flux.alongY.y));
    work[tables.ringRates + slot] = -1.0 * choose(onAxis, sampled.flux.y + radialForce(sampled.hoop), there.y > ON_AXIS);`;

/**
 * The twin of `DiffusionCells`. A cell stores the rate of its average, and per slot what it would lose to a point that
 * stood still: its outflow there, and the change of its share of that point.
 */
export function diffusionCellFunction({ isTriangles, isAxisymmetric, equation }: Design): string {
  const radial = (state: string): string => component(equation.size, state, 2);
  return wgsl`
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

// The flux at a place, and around an axis the hoop stress.
struct Sample { flux: Vector, hoop: f32 }

fn sampleFlux(values: State, slopes: Vector, weight: f32, site: vec3f) -> Sample {
  let coefficients = diffusionCoefficients(values, site);
#if ${isAxisymmetric}
  let widening = select(${radial('slopes.y')}, ${radial('values')} / max(site.y, ON_AXIS), site.y > ON_AXIS);
  let hoop = hoopStress(coefficients.x, ${component(equation.size, 'slopes.x', 1)} + ${radial('slopes.y')}, widening);
#else
  let widening = 0.0;
  let hoop = 0.0;
#endif
  return Sample(
    Vector(
      weight * fluxWith(coefficients, values, slopes.x, slopes.y, vec2f(1.0, 0.0), widening),
      weight * fluxWith(coefficients, values, slopes.x, slopes.y, vec2f(0.0, 1.0), widening)),
    weight * hoop);
}

fn diffuseInCell(cell: u32) {
  let average = ${isAxisymmetric ? 'limitTowards(plainMean(cell, input[cell]), input[cell], CENTRE_SHARE).state' : 'input[cell]'};
  let origin = toDiffused(average);
  let perArea = inverseArea(cell);
  let area = 1.0 / perArea;
  let site = siteOf(cell);
  ${isTriangles ? triangleValues : ''}
  var slope: Linear;
  var moments = vec3f();
  var spread = State();
  var excess = State();
  ${overSlots(isTriangles, addToSlope)}
  // The variables of an average are not their mean. The points tell by how much, and their own mean is admissible.
  excess -= (1.0 - CENTRE_WEIGHT) * (toDiffused(average + spread * (1.0 / (1.0 - CENTRE_WEIGHT))) - origin);
  slope.alongX.x -= excess;
  slope.alongY.y -= excess;
  slope = divideByMoments(slope, moments);

  var flux: Linear;
  var hoop = 0.0;
  // All that leaves the cell, over its area.
  var total = State();
#if ${!isTriangles}
  let centre = limitTowards(average - spread * (1.0 / CENTRE_WEIGHT), average, CENTRE_SHARE).state;
  let atCentre = sampleFlux(toDiffused(centre), slope.centre, CENTRE_WEIGHT, site);
  flux.centre = atCentre.flux;
  hoop = atCentre.hoop;
#endif
  // The midpoints of a triangle average a quadratic by themselves.
  ${overSlots(isTriangles, addToFlux, true)}
  flux = divideByMoments(flux, moments);
  total += flux.alongX.x + flux.alongY.y;
  work[tables.diffusiveRates + cell] = -1.0 * total;
  ${overSlots(isTriangles, storeLoss)}
#if ${isAxisymmetric}
  storeNumber(tables.hoopStresses + cell, hoop);
  ${overSlots(isTriangles, storeRingRate)}
#endif
}
`;
}
