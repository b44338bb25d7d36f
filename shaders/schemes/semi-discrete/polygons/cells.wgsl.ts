import { SETTINGS } from '../../../../src/schemes/semi-discrete/polygons/settings.js';
import { linearEntry } from '../../../entry.wgsl.js';
import { float, unroll, wgsl } from '../../../template.js';
import { forCorners, forSlots, hasCellSource, type Design } from './design.js';
import { SLOT_WORDS, WORKGROUP_SIZE } from './tables.wgsl.js';

/** A triangle stores one state, from which the gradient at each midpoint follows with that edge's own points. */
function triangleSummary(design: Design): string {
  return wgsl`
fn summarise(cell: u32, mean: State) {
  var sum = State();
  ${forCorners(design, 'sum += (toBalanced(input[middleOf(corner)]) - mean) + (toBalanced(input[vertexOf(corner)]) - mean) * (1.0 / 3.0);')}
  work[tables.coefficients + cell] = mean - sum;
}
`;
}

/** A polygon stores the five coefficients of its projection, and the stabilisation (14) of each slot. */
function polygonSummary(): string {
  const each = (line: (j: number) => string, separator?: string): string => unroll(5, line, separator);
  return wgsl`
fn projectorWeights(slot: u32, perArea: f32) -> array<f32, 5> {
  let linear = simpson(slot) * perArea * slotNormal(slot);
  let at = tables.slotShapes + ${SLOT_WORDS}u * slot;
  return array(linear.x, linear.y, number(at + 4u), number(at + 5u), number(at + 6u));
}

fn summarise(cell: u32, mean: State) {
  let perArea = inverseArea(cell);
  let moments = vec4f(pair(tables.moments + 4u * cell), pair(tables.moments + 4u * cell + 2u));
  var coefficients: array<State, 5>;
  var unseenMoments: array<State, 5>;
  ${forSlots(`
    let difference = toBalanced(input[pointOf(slot)]) - mean;
    let weights = projectorWeights(slot, perArea);
    ${each((j) => `coefficients[${j}] += weights[${j}] * difference;`)}`)}
  ${forSlots(`
    let at = slotPlace(slot);
    let basis = array(at.x, at.y, 0.5 * at.x * at.x - moments.x, at.x * at.y - moments.y, 0.5 * at.y * at.y - moments.z);
    let unseen = (toBalanced(input[pointOf(slot)]) - mean) - (${each((j) => `basis[${j}] * coefficients[${j}]`, ' + ')});
    ${each((j) => `unseenMoments[${j}] += basis[${j}] * unseen;`)}
    work[tables.damping + slot] = unseen;`)}
  ${forSlots(`
    let weights = projectorWeights(slot, perArea);
    let seen = ${each((j) => `weights[${j}] * unseenMoments[${j}]`, ' + ')};
    work[tables.damping + slot] = moments.w * (work[tables.damping + slot] - seen);`)}
  ${each((j) => `work[tables.coefficients + 5u * cell + ${j}u] = coefficients[${j}];`)}
}
`;
}

function shockSensor(design: Design): string {
  const { shockOnset, shockFull } = SETTINGS;
  return wgsl`
fn senseShock(cell: u32, average: State) -> f32 {
  let flow = senseFlow(average);
  var expansion = 0.0;
  ${forCorners(design, 'expansion += dot(senseFlow(input[middleOf(corner)]).yz - flow.yz, outward(offsetOf(next) - offsetOf(corner)));')}
  let sound = sqrt(flow.w + 1e-8 * dot(flow.yz, flow.yz) + 1e-30);
  let compression = -expansion * inverseArea(cell) / (perimeterOverArea(cell) * sound);
  return saturate((compression - ${float(shockOnset)}) / ${float(shockFull - shockOnset)});
}
`;
}

/** Without it, a flux that is not convex can keep a shock that should open into a fan. */
function scalarSensor(design: Design): string {
  const { scalarOnset, scalarFull } = SETTINGS;
  return wgsl`
fn senseShock(cell: u32, average: State) -> f32 {
  let site = siteOf(cell);
  var spread = 0.0;
  ${forCorners(
    design,
    `
    let side = outward(offsetOf(next) - offsetOf(corner));
    let normal = normalize(side);
    spread += length(side) * abs(quasiLinearProduct(input[middleOf(corner)], 1.0, normal, site) - quasiLinearProduct(average, 1.0, normal, site));`,
  )}
  let fastest = max(max(fastestSpeed(tables.bounds.x, site), fastestSpeed(tables.bounds.y, site)), 1e-30);
  let share = spread * inverseArea(cell) / (perimeterOverArea(cell) * fastest);
  return saturate((share - ${float(scalarOnset)}) / ${float(scalarFull - scalarOnset)});
}
`;
}

/** The first pass of a stage: what each cell computes from its own unknowns. */
export function cellsKernel(design: Design): string {
  const { equation, limiter, isLayer, source } = design;
  const sensor = equation.senseFlow ? shockSensor : design.hasBounds ? scalarSensor : undefined;
  return wgsl`
${design.isTriangles ? triangleSummary(design) : polygonSummary()}
${sensor?.(design) ?? ''}

${linearEntry(WORKGROUP_SIZE)}
  let cell = thread;
  if (!isRunning() || cell >= tables.cells) { return; }
  let average = input[cell];
  var mean = average;
#if ${hasCellSource(design)}
  var spread = State();
  ${forSlots('spread += slotWeight(slot) * (input[pointOf(slot)] - average);')}
  let centre = limitTowards(average - spread * (1.0 / CENTRE_WEIGHT), average, ${float(SETTINGS.centreShare)}).state;
  var meanSource = ${isLayer ? 'bedForce(cell, average)' : 'State()'};
#if ${source}
  meanSource += CENTRE_WEIGHT * source(centre, siteOf(cell));
  ${forSlots('meanSource += slotWeight(slot) * source(input[pointOf(slot)], siteOf(cell) + vec3f(slotPlace(slot), 0.0));')}
#endif
  work[tables.sources + cell] = meanSource;
#endif
#if ${design.isHeated}
  var balancedSpread = State();
  ${forSlots('balancedSpread += slotWeight(slot) * (toBalanced(input[pointOf(slot)]) - toBalanced(centre));')}
  // A limited centre no longer matches the average. Making up for that keeps a lake over a step at rest.
  let implied = average + (spread + CENTRE_WEIGHT * (centre - average));
  mean = toBalanced(average) + (balancedSpread + (toBalanced(centre) - toBalanced(implied)));
#endif
#if ${limiter !== 'none'}
  setLowOrder(cell, ${sensor ? 'senseShock(cell, average)' : '0.0'});
  if (cell == 0u) { atomicStore(&marks.queued, 0u); }
#endif
  summarise(cell, mean);
}
`;
}
