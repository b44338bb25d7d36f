import type { KernelShape } from '../../../../src/gpu/adapter.js';
import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wgsl } from '../../../template.js';
import { alertFunctions, REGION } from './marks.wgsl.js';

/** Rewrites the nodes in and around marked cells. A workgroup takes a region, and ends at once if that has no alert. */
export function fallbackKernel(design: Design, shape: KernelShape): string {
  const threadRows = shape === 'tiles' ? REGION : 1;
  return wgsl`
${alertFunctions}
fn vetoUnlessAdmissible(state: State, place: vec2f) {
  if (!isAdmissible(state)) { vetoStep(state, place); }
}

fn helpPoint(kind: i32, cell: vec2i, slot: i32, solids: u32) {
  let point = lowStencil(kind, cell, slot, solids);
  let first = startOf(kind, slot, point.own);
  var result = combineStage(first, point.own, lowPointChange(point), stage.weight);
#if ${design.limiter === 'blend' && !design.capsSpeeds}
  let high = output[indexOf(kind, slot, 0, 0)];
  if (isFinite(high)) { result = repair(limitTowards(high, result, FLOOR_SHARE).state); }
#endif
  storePoint(kind, cell, first, point.own, result, true, solids);
  vetoUnlessAdmissible(result, point.site.xy);
}

// The marks are those of the cells south-west, south-east, north-west and north-east of the corner.
fn helpElectric(cell: vec2i, marks: vec4u) {
  let slot = slotOf(cell);
  var sensed = mat4x4f();
  for (var k = 0; k < 4; k++) {
    sensed = mat4x4f(sensed[1], sensed[2], sensed[3], senseAt(slotOf(cell + vec2i(k & 1, k >> 1u) - 1)));
  }
  let weights = vec4f(agreedWeights(marks.w, marks.zzzz).edges.x, agreedWeights(marks.y, marks.xxxx).edges.x,
    agreedWeights(marks.w, marks.yyyy).edges.z, agreedWeights(marks.z, marks.xxxx).edges.z);
  storeElectric(cell, node(CORNER, slot, 0, 0), junctionAt(cell, sensed), weights, solidsAt(slot));
}

fn helpSlot(cell: vec2i) {
  let slot = slotOf(cell);
  let own = markAt(slot, 0, 0);
  let beside = vec4u(markAt(slot, -1, 0), markAt(slot, 1, 0), markAt(slot, 0, -1), markAt(slot, 0, 1));
  let southWest = markAt(slot, -1, -1);
#if ${design.isTransported}
  if (((own | beside.x | beside.z | southWest) & LIMITED_BITS) != 0u) { helpElectric(afresh(cell, 6), vec4u(southWest, beside.z, beside.x, own)); }
#endif
  let isNearLimited = ((own | beside.x | beside.y | beside.z | beside.w) & LIMITED_BITS) != 0u;
  var points = own & ~LIMITED_BITS;
#if ${design.limiter === 'mood'}
  if (((own | beside.x) & FIRST_ORDER) != 0u) { points |= pointMark(WEST) | pointMark(CORNER); }
  if (((own | beside.z) & FIRST_ORDER) != 0u) { points |= pointMark(SOUTH) | pointMark(CORNER); }
  if ((southWest & FIRST_ORDER) != 0u) { points |= pointMark(CORNER); }
#endif
  if (!isNearLimited && points == 0u) { return; }
  let solids = solidsAt(slot);
  if (isNearLimited && all(cell < ownPatch.cells) && !isBuried(AVERAGE, solids)) {
    let trusts = trustsAt(slot);
    let interior = interiorOf(cell, cellNodes(afresh(cell, 5)));
    let open = edgesOf(cell, trusts);
    let c = cellNodes(afresh(cell, 4));
    let edges = withWalls(open, cell, c, solids);
    let weights = agreedWeights(own, beside);
    let change = weightedChange(balanceOf(c.average, interior, edges), weights);
    let result = storeChange(slot, c.average, change, edges, weights.edges, solids);
    if (${!design.isTransported}) { vetoUnlessAdmissible(result, placeOf(cell, vec2f(0.5))); }
  }
  if (cell.x == ownPatch.cells.x) { points &= ~pointMark(SOUTH); }
  if (cell.y == ownPatch.cells.y) { points &= ~pointMark(WEST); }
  for (; points != 0u; points &= points - 1u) {
    let kind = i32(firstTrailingBit(points)) - 28;
    if (!isBuried(kind, solids)) { helpPoint(kind, cell, slot, solids); }
  }
}

@compute @workgroup_size(REGION, ${threadRows})
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) thread: vec3u) {
  let region = vec2i(workgroup.xy);
  if (!isRunning() || atomicLoad(&alerts[alertOf(i32(workgroup.z), region)]) != stampOfStage()) { return; }
  usePatch(patches[workgroup.z]);
  for (var row = i32(thread.y); row < REGION; row += ${threadRows}) {
    let cell = REGION * region + vec2i(i32(thread.x), row);
    if (all(cell <= ownPatch.cells)) { helpSlot(cell); }
  }
}
`;
}
