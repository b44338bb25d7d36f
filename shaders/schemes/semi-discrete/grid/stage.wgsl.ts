import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { aroundStructure } from '../../../numerics/limiting/averages.wgsl.js';
import { moodFunctions } from '../../../numerics/limiting/mood.wgsl.js';
import { proposalFunctions } from '../../../numerics/limiting/proposal.wgsl.js';
import { sensorFunctions } from '../../../numerics/limiting/shock-sensor.wgsl.js';
import { speedCapFunctions } from '../../../numerics/limiting/speed-cap.wgsl.js';
import { patchEntry, WORKGROUP } from '../../../storage/grid/storage.wgsl.js';
import { wgsl } from '../../../template.js';
import { averageFunctions } from './averages.wgsl.js';
import { blendFunctions } from './blend.wgsl.js';
import { combineFunctions } from './combine.wgsl.js';
import { nodeFunctions } from './nodes.wgsl.js';
import { pointFunctions } from './points.wgsl.js';

/**
 * A mark holds how much of each correction a cell gives up, rounded up: 32nds for each edge, then 16ths for the interior.
 * Its top three bits are for the slot's points that need help.
 */
const markFunctions = wgsl`
const FIRST_ORDER = 16u << 24u;
const SHIFTS = vec4u(0u, 6u, 12u, 18u);

fn pointMark(kind: i32) -> u32 { return 0x10000000u << u32(kind); }

fn markOf(weights: Weights) -> u32 {
  let edges = vec4u(32u) - vec4u(32.0 * saturate(weights.edges));
  return dot(edges << SHIFTS, vec4u(1u)) | ((16u - u32(16.0 * saturate(weights.interior))) << 24u);
}

fn markAt(slot: i32, di: i32, dj: i32) -> u32 { return words[indexOf(MARKS, slot, di, dj)]; }

// An edge takes the smaller weight of its two cells.
fn agreedWeights(own: u32, neighbours: vec4u) -> Weights {
  let givenUp = max((vec4u(own) >> SHIFTS) & vec4u(63u), (neighbours >> SHIFTS.yxwz) & vec4u(63u));
  return Weights(1.0 - 0.03125 * vec4f(givenUp), 1.0 - 0.0625 * f32((own >> 24u) & 31u));
}
`;

/** Everything that the two kernels of a stage call. */
export function stageFunctions(design: Design, hasResiduals: boolean): string {
  const limiters = { mood: moodFunctions, blend: blendFunctions, none: (): string => '' };
  return wgsl`
struct Roles { startResiduals: i32, inputResiduals: i32, outputResiduals: i32, level: f32, lowest: f32, highest: f32, rowsPerThread: i32 }
${aroundStructure}
${proposalFunctions}
${speedCapFunctions(design.capsSpeeds)}
${nodeFunctions(design)}
${pointFunctions(design)}
${sensorFunctions(design)}
${averageFunctions(design)}
${limiters[design.limiter](design)}
${combineFunctions(design.size, hasResiduals)}
${markFunctions}
`;
}

/** The first ring of ghost cells is marked too, so that the fallback needs no exchange before it. */
export const candidateRing = ({ limiter }: Design): number => (limiter === 'none' ? 0 : 1);

/**
 * Writes the third-order result of every node, and marks the cells and points for which it will not do. A thread climbs
 * some rows of a column and keeps the nodes that they share; how many rows changes the speed, and no result.
 */
export function candidateKernel(design: Design): string {
  const isLimited = design.limiter !== 'none';
  const unlessBuried = (kind: string, change: string): string =>
    design.hasObstacles ? `choose(${change}, State(), isBuried(${kind}, solids))` : change;
  const point = (name: string, kind = name.toUpperCase()): string => wgsl`
    let ${name}Point = ${name}Stencil(cell, nodes, west, south, solids);
    let ${name}Change = ${unlessBuried(kind, `highPointChange(${name}Point)`)};
    output[indexOf(${kind}, slot, 0, 0)] = combined(${kind}, slot, ${name}Point.own, ${name}Change);
#if ${isLimited}
    mark |= select(0u, pointMark(${kind}), pointNeedsHelp(${name}Point.own, ${name}Change));
#endif`;
  return wgsl`
@compute @workgroup_size(${(design.workgroup ?? WORKGROUP).join()})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  usePatch(patches[workgroup.z]);
  var cell = vec2i(invocation.xy) * vec2i(1, roles.rowsPerThread) - ${candidateRing(design)};
  if (!isRunning() || any(cell > ownPatch.cells)) { return; }
  let lastRow = min(cell.y + roles.rowsPerThread - 1, ownPatch.cells.y);
  var slot = slotOf(cell);
  var around = averagesAround(slot - ownPatch.pitch);
  enterCell(siteOf(cell, vec2f(0.5)), around);
  var south = cellNodes(slot - ownPatch.pitch, around.own);
  var westCorner = node(CORNER, slot, -1, 0);
  var westMidpoint = node(SOUTH, slot, -1, 0);
  loop {
    around = averagesAbove(slot, around);
    enterCell(siteOf(cell, vec2f(0.5)), around);
    let nodes = nodesOver(slot, around.own, south.nw, south.n, south.ne);
    let solids = solidsAt(slot);
    let balance = balanceOf(cell, nodes, around, solids);
    storeAverage(slot, around.own, ${unlessBuried('AVERAGE', 'highChange(balance)')});
    let isCounted = all(cell >= vec2i(0)) && all(cell < ownPatch.cells) && !isBuried(AVERAGE, solids);
#if ${design.sensor > 0}
    if (isCounted && balance.trust < SENSED_BELOW) { reportSensed(1u); }
#endif
#if ${isLimited}
    let weights = weigh(balance, highChange(balance), around, DataRange(roles.level, roles.lowest, roles.highest));
    var mark = select(markOf(weights), 0u, isBeyondBoundary(cell) || isBuried(AVERAGE, solids));
    if (isCounted && mark != 0u) { reportLimited(1u); }
#endif
    let west = nodesWestOf(nodes, slot, around.w, westCorner, westMidpoint);
    ${['corner', 'west', 'south'].map((name) => point(name)).join('\n')}
#if ${isLimited}
    words[indexOf(MARKS, slot, 0, 0)] = mark;
#endif
    if (cell.y == lastRow) { break; }
    south = nodes;
    westCorner = west.nw;
    westMidpoint = west.n;
    cell.y++;
    slot += ownPatch.pitch;
  }
}
`;
}

/** Rewrites the nodes in and around marked cells. Elsewhere a thread reads six words and ends. */
export function fallbackKernel(design: Design): string {
  return wgsl`
fn vetoUnlessAdmissible(state: State, place: vec2f) {
  if (!isAdmissible(state)) { vetoStep(state, place); }
}

fn helpPoint(kind: i32, cell: vec2i, slot: i32, solids: u32) {
  let point = lowStencil(kind, cell, slot, solids);
  var result = combined(kind, slot, point.own, lowPointChange(point));
#if ${design.limiter === 'blend' && !design.capsSpeeds}
  let high = output[indexOf(kind, slot, 0, 0)];
  if (isFinite(high)) { result = repair(limitTowards(high, result, FLOOR_SHARE).state); }
#endif
  output[indexOf(kind, slot, 0, 0)] = result;
  vetoUnlessAdmissible(result, point.site.xy);
}

${patchEntry(0, design.workgroup)}
  let own = markAt(slot, 0, 0);
  let beside = vec4u(markAt(slot, -1, 0), markAt(slot, 1, 0), markAt(slot, 0, -1), markAt(slot, 0, 1));
  let isNearLimited = ((own | beside.x | beside.y | beside.z | beside.w) & LIMITED_BITS) != 0u;
  var points = own & ~LIMITED_BITS;
#if ${design.limiter === 'mood'}
  if (((own | beside.x) & FIRST_ORDER) != 0u) { points |= pointMark(WEST) | pointMark(CORNER); }
  if (((own | beside.z) & FIRST_ORDER) != 0u) { points |= pointMark(SOUTH) | pointMark(CORNER); }
  if ((markAt(slot, -1, -1) & FIRST_ORDER) != 0u) { points |= pointMark(CORNER); }
#endif
  if (!isNearLimited && points == 0u) { return; }
  let solids = solidsAt(slot);
  if (isNearLimited && all(cell < ownPatch.cells) && !isBuried(AVERAGE, solids)) {
    let around = averagesAround(slot);
    enterCell(siteOf(cell, vec2f(0.5)), around);
    let change = weightedChange(balanceOf(cell, cellNodes(slot, around.own), around, solids), agreedWeights(own, beside));
    vetoUnlessAdmissible(storeAverage(slot, around.own, change), placeOf(cell, vec2f(0.5)));
  }
  if (cell.x == ownPatch.cells.x) { points &= ~pointMark(SOUTH); }
  if (cell.y == ownPatch.cells.y) { points &= ~pointMark(WEST); }
  for (; points != 0u; points &= points - 1u) {
    let kind = i32(firstTrailingBit(points)) - 28;
    if (!isBuried(kind, solids)) { helpPoint(kind, cell, slot, solids); }
  }
}
`;
}
