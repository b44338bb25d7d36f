import { wgsl } from '../../../template.js';
import { hasCellPass, hasCellSource, type Design } from './design.js';
import { SLOT_WORDS } from './tables.wgsl.js';

/** A triangle has one state, from which the gradient at each midpoint follows with that edge's own points. */
const triangleSummary = (isStored: boolean): string => wgsl`
fn findSummary(cell: u32, mean: State) -> State {
  var sum = State();
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) {
    let corner = corners.x + side;
    sum += (toBalanced(input[middleOf(corner)]) - mean) + (toBalanced(input[vertexOf(corner)]) - mean) * (1.0 / 3.0);
  }
  return mean - sum;
}

#if ${isStored}
fn summarise(cell: u32, mean: State) { work[tables.coefficients + cell] = findSummary(cell, mean); }
fn summaryOf(cell: u32) -> State { return work[tables.coefficients + cell]; }
#else
fn summaryOf(cell: u32) -> State { return findSummary(cell, input[cell]); }
#endif
`;

/** A polygon stores the five coefficients of its projection, and the stabilisation (14) of each slot. */
const polygonSummary = wgsl`
fn projectorWeights(slot: u32, perArea: f32) -> array<f32, 5> {
  let linear = simpson(slot) * perArea * slotNormal(slot);
  let at = tables.slotShapes + ${SLOT_WORDS}u * slot;
  return array(linear.x, linear.y, number(at + 4u), number(at + 5u), number(at + 6u));
}

fn weightedSum(weights: array<f32, 5>, terms: array<State, 5>) -> State {
  return weights[0] * terms[0] + weights[1] * terms[1] + weights[2] * terms[2] + weights[3] * terms[3] + weights[4] * terms[4];
}

fn summarise(cell: u32, mean: State) {
  let perArea = inverseArea(cell);
  let moments = vec4f(pair(tables.moments + 4u * cell), pair(tables.moments + 4u * cell + 2u));
  var coefficients: array<State, 5>;
  var unseenMoments: array<State, 5>;
  let slots = slotsOf(cell);
  for (var slot = slots.x; slot < slots.y; slot++) {
    let difference = toBalanced(input[pointOf(slot)]) - mean;
    let weights = projectorWeights(slot, perArea);
    for (var j = 0; j < 5; j++) { coefficients[j] += weights[j] * difference; }
  }
  for (var slot = slots.x; slot < slots.y; slot++) {
    let at = slotPlace(slot);
    let basis = array(at.x, at.y, 0.5 * at.x * at.x - moments.x, at.x * at.y - moments.y, 0.5 * at.y * at.y - moments.z);
    let unseen = (toBalanced(input[pointOf(slot)]) - mean) - weightedSum(basis, coefficients);
    for (var j = 0; j < 5; j++) { unseenMoments[j] += basis[j] * unseen; }
    work[tables.damping + slot] = unseen;
  }
  for (var slot = slots.x; slot < slots.y; slot++) {
    let seen = weightedSum(projectorWeights(slot, perArea), unseenMoments);
    work[tables.damping + slot] = moments.w * (work[tables.damping + slot] - seen);
  }
  for (var j = 0u; j < 5u; j++) { work[tables.coefficients + 5u * cell + j] = coefficients[j]; }
}
`;

const shockSensor = wgsl`
fn senseShock(cell: u32, average: State) -> f32 {
  let flow = senseFlow(average);
  var expansion = 0.0;
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) {
    expansion += dot(senseFlow(input[middleOf(corners.x + side)]).yz - flow.yz, sideNormal(corners, side));
  }
  let sound = sqrt(flow.w + 1e-8 * dot(flow.yz, flow.yz) + 1e-30);
  let compression = -expansion * inverseArea(cell) / (perimeterOverArea(cell) * sound);
  return ramp(compression, COMPRESSION_ONSET, COMPRESSION_FULL);
}
`;

/** Without it, a flux that is not convex can keep a shock that should open into a fan. */
const scalarSensor = wgsl`
fn senseShock(cell: u32, average: State) -> f32 {
  let site = siteOf(cell);
  var spread = 0.0;
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) {
    let normal = sideNormal(corners, side);
    let atMiddle = quasiLinearProduct(input[middleOf(corners.x + side)], 1.0, normalize(normal), site);
    spread += length(normal) * abs(atMiddle - quasiLinearProduct(average, 1.0, normalize(normal), site));
  }
  let fastest = max(max(fastestSpeed(tables.bounds.x, site), fastestSpeed(tables.bounds.y, site)), 1e-30);
  let share = spread * inverseArea(cell) / (perimeterOverArea(cell) * fastest);
  return ramp(share, SPEED_SPREAD_ONSET, SPEED_SPREAD_FULL);
}
`;

/** What each cell computes from its own unknowns. */
export function cellFunctions(design: Design): string {
  const { equation, limiter, isLayer, source } = design;
  const sensor = equation.senseFlow ? shockSensor : design.hasBounds ? scalarSensor : undefined;
  return wgsl`
${design.isTriangles ? triangleSummary(hasCellPass(design)) : polygonSummary}
${sensor ?? ''}

fn prepareCell(cell: u32) {
  let average = input[cell];
  let slots = slotsOf(cell);
  var mean = ${design.isAxisymmetric ? 'plainMean(cell, average)' : 'average'};
#if ${hasCellSource(design)}
  var spread = State();
  for (var slot = slots.x; slot < slots.y; slot++) { spread += slotWeight(slot) * (input[pointOf(slot)] - mean); }
  let centre = limitTowards(mean - spread * (1.0 / CENTRE_WEIGHT), average, FLOOR_SHARE).state;
#if ${design.isAxisymmetric}
  averagePressure(cell, average, centre);
#endif
  let force = ${isLayer ? 'bedForce(cell, average)' : 'State()'};
  var meanSource = force;
#if ${source}
  meanSource += CENTRE_WEIGHT * source(centre, siteOf(cell));
  for (var slot = slots.x; slot < slots.y; slot++) {
    meanSource += ${design.isAxisymmetric ? '(1.0 + slotPlace(slot).y / placeOf(cell).y) * ' : ''}slotWeight(slot) * source(input[pointOf(slot)], siteOf(cell) + vec3f(slotPlace(slot), 0.0));
  }
#if ${design.tracers !== undefined}
  let plain = source(average, siteOf(cell));
  let excess = meanSource - force - plain;
  meanSource += (sourceShare(average + stepOf(cell) * plain, stepOf(cell) * excess) - 1.0) * excess;
#endif
#endif
  work[tables.sources + cell] = meanSource;
#endif
#if ${design.isHeated}
  var balancedSpread = State();
  for (var slot = slots.x; slot < slots.y; slot++) {
    balancedSpread += slotWeight(slot) * (toBalanced(input[pointOf(slot)]) - toBalanced(centre));
  }
  // A limited centre no longer matches the average. Making up for that keeps a lake over a step at rest.
  let implied = average + (spread + CENTRE_WEIGHT * (centre - average));
  mean = toBalanced(average) + (balancedSpread + (toBalanced(centre) - toBalanced(implied)));
#endif
#if ${limiter !== 'none'}
  setLowOrder(cell, ${sensor ? 'senseShock(cell, average)' : '0.0'});
#endif
#if ${hasCellPass(design)}
  summarise(cell, mean);
#endif
}
`;
}
