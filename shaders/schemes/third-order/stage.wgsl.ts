import type { Design } from '../../../src/schemes/third-order/design.js';
import { unroll, wgsl } from '../../template.js';
import { patchEntry } from '../cartesian/storage.wgsl.js';
import { averageFunctions } from './averages.wgsl.js';
import { blendFunctions } from './blend.wgsl.js';
import { combineFunctions } from './combine.wgsl.js';
import { moodFunctions } from './mood.wgsl.js';
import { nodeFunctions } from './nodes.wgsl.js';
import { pointFunctions } from './points.wgsl.js';
import { sensorFunctions } from './sensor.wgsl.js';

const POINTS = [
  { name: 'corner', kind: 'CORNER', touching: 'own | west | south | southWest', isOwned: 'true' },
  { name: 'west', kind: 'WEST', touching: 'own | west', isOwned: 'cell.y < ownPatch.cells.y' },
  { name: 'south', kind: 'SOUTH', touching: 'own | south', isOwned: 'cell.x < ownPatch.cells.x' },
];

/** A mark holds how much of each of its five corrections a cell gives up, in six bits each, rounded up. */
const markFunctions = wgsl`
const POINT_MARK = 0x40000000u;
const SHIFTS = vec4u(0u, 6u, 12u, 18u);

fn markOf(weights: Weights) -> u32 {
  let edges = vec4u(63u) - vec4u(63.0 * saturate(weights.edges));
  return dot(edges << SHIFTS, vec4u(1u)) | ((63u - u32(63.0 * saturate(weights.interior))) << 24u);
}

fn weightsOf(marks: vec4u, shifts: vec4u) -> vec4f { return vec4f(vec4u(63u) - ((marks >> shifts) & vec4u(63u))) / 63.0; }
`;

/** Everything that the two kernels of a stage call. */
export function stageFunctions(design: Design, hasResiduals: boolean): string {
  const limiters = { mood: moodFunctions, blend: blendFunctions, none: (): string => '' };
  return wgsl`
struct Roles { startResiduals: i32, inputResiduals: i32, outputResiduals: i32, level: f32, lowest: f32, highest: f32 }
const IS_POSITIVE = vec4<bool>(${unroll(4, (k) => `${k < design.positiveCount}`, ', ')});

// As isSafe, for a state that is known to be finite.
fn hasMargin(state: State) -> bool {
  return all(!IS_POSITIVE | (monitor(state) > 4.0 * EPSILON * monitorScale(state)));
}

${nodeFunctions(design)}
${pointFunctions(design)}
${sensorFunctions(design)}
${averageFunctions(design)}
${limiters[design.limiter](design)}
${combineFunctions(design.size, hasResiduals)}
${markFunctions}
`;
}

const gather = wgsl`
  let solids = solidsAt(slot);
  let around = averagesAround(slot);
  let nodes = ownNodes(slot, around.own);
  let isCell = all(cell >= vec2i(0)) && all(cell < ownPatch.cells) && !isBuried(AVERAGE, solids);`;

const gatherForPoints = wgsl`
  let westCell = westNodes(slot, around.w, nodes);
  let southCell = southNodes(slot, around.s, nodes);`;

/** The first ring of ghost cells is marked too, so that the fallback needs no exchange before it. */
export const candidateRing = ({ limiter }: Design): number => (limiter === 'none' ? 0 : 1);

/** Writes the third-order result of every node, and marks the cells and points for which it will not do. */
export function candidateKernel(design: Design): string {
  const isLimited = design.limiter !== 'none';
  const unlessBuried = (kind: string, change: string): string =>
    design.hasObstacles ? `choose(${change}, State(), isBuried(${kind}, solids))` : change;
  const point = ({ name, kind }: (typeof POINTS)[number]): string => wgsl`
  let ${name}Point = ${name}Stencil(cell, nodes, westCell, southCell, solids);
  let ${name}Change = ${unlessBuried(kind, `highPointChange(${name}Point)`)};
  storeNode(${kind}, slot, ${name}Point.own, ${name}Change);
#if ${isLimited}
  mark |= select(0u, POINT_MARK, pointNeedsHelp(${name}Point.own, ${name}Change));
#endif`;
  return wgsl`
${patchEntry(candidateRing(design))}
  ${gather}
  let balance = balanceOf(cell, nodes, around, solids);
  storeAverage(slot, around.own, ${unlessBuried('AVERAGE', 'highChange(balance)')});
#if ${isLimited}
  var mark = select(markOf(weightsFor(balance, around)), 0u, isBeyondBoundary(cell) || isBuried(AVERAGE, solids));
  if (mark != 0u && isCell) { reportLimited(1u); }
#endif
  ${gatherForPoints}
  ${POINTS.map(point).join('\n')}
#if ${isLimited}
  words[indexOf(MARKS, slot, 0, 0)] = mark;
#endif
}
`;
}

/** Rewrites the nodes in and around marked cells. Elsewhere a thread reads six words and ends. */
export function fallbackKernel(design: Design): string {
  const point = ({ name, kind, touching, isOwned }: (typeof POINTS)[number]): string => wgsl`
  let ${name}IsFlagged = ${design.limiter === 'mood' ? `((${touching}) & LIMITED_BITS) != 0u` : 'false'};
  if ((${name}IsFlagged || (own & POINT_MARK) != 0u) && ${isOwned} && !isBuried(${kind}, solids)) {
    let point = ${name}Stencil(cell, nodes, westCell, southCell, solids);
    vetoUnlessAdmissible(storeNode(${kind}, slot, point.own, limitedPointChange(point, ${name}IsFlagged)), point.site.xy);
  }`;
  return wgsl`
fn vetoUnlessAdmissible(state: State, place: vec2f) {
  if (!isAdmissible(state)) { vetoStep(state, place); }
}

fn limitedPointChange(point: Stencil, isFlagged: bool) -> State {
  let low = lowPointChange(point);
  if (isFlagged) { return low; }
  let high = highPointChange(point);
  if (pointNeedsHelp(point.own, high)) { return helpPoint(point, high, low); }
  return high;
}

fn markAt(slot: i32, di: i32, dj: i32) -> u32 { return words[indexOf(MARKS, slot, di, dj)]; }

${patchEntry(0)}
  let own = markAt(slot, 0, 0);
  let west = markAt(slot, -1, 0);
  let east = markAt(slot, 1, 0);
  let south = markAt(slot, 0, -1);
  let north = markAt(slot, 0, 1);
  let southWest = markAt(slot, -1, -1);
  let nearCell = (own | west | east | south | north) & LIMITED_BITS;
  if ((own | nearCell | (southWest & LIMITED_BITS)) == 0u) { return; }
  ${gather}
  if (isCell && nearCell != 0u) {
    let edges = min(weightsOf(vec4u(own), SHIFTS), weightsOf(vec4u(west, east, south, north), SHIFTS.yxwz));
    let change = weightedChange(balanceOf(cell, nodes, around, solids), Weights(edges, weightsOf(vec4u(own), vec4u(24u)).x));
    vetoUnlessAdmissible(storeAverage(slot, around.own, change), placeOf(cell, vec2f(0.5)));
  }
  ${gatherForPoints}
  ${POINTS.map(point).join('\n')}
}
`;
}
