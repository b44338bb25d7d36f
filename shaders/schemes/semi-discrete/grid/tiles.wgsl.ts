import type { Workgroup } from '../../../storage/grid/storage.wgsl.js';
import { wgsl } from '../../../template.js';

/**
 * The candidate kernel for hardware, after `candidateFunctions`. A workgroup first shares out the sensors and the centres
 * of its tile and of the ring around that. Then each thread takes a slot, a node at a time. Both of its cells work out an
 * edge, since shared edges would take so much workgroup memory that fewer threads could run.
 */
export const tilesKernel = ([columns, rows]: Workgroup): string => wgsl`
const TILE = vec2i(${columns}, ${rows});
const SHARED_PITCH = TILE.x + 2;
const SHARED_CELLS = SHARED_PITCH * (TILE.y + 2);

var<workgroup> sensors: array<vec4f, SHARED_CELLS>;
var<workgroup> centres: array<State, SHARED_CELLS>;
var<workgroup> tallies: array<atomic<u32>, 2>;

fn shareCells(first: vec2i, thread: i32) {
  for (var at = thread; at < SHARED_CELLS; at += TILE.x * TILE.y) {
    let cell = min(first - 1 + vec2i(at % SHARED_PITCH, at / SHARED_PITCH), ownPatch.cells + 1);
    let slot = slotOf(cell);
    sensors[at] = senseAt(slot);
    centres[at] = cellNodes(cell).centre;
  }
}

// The nodes of the cell that lies (di, dj) from one whose shared values are at an index.
fn nodesBeside(cell: vec2i, at: i32, di: i32, dj: i32) -> Nodes {
  let slot = slotOf(cell + vec2i(di, dj));
  return Nodes(node(CORNER, slot, 0, 0), node(SOUTH, slot, 0, 0), node(CORNER, slot, 1, 0),
    node(WEST, slot, 0, 0), centres[at + dj * SHARED_PITCH + di], node(WEST, slot, 1, 0),
    node(CORNER, slot, 0, 1), node(SOUTH, slot, 0, 1), node(CORNER, slot, 1, 1), node(AVERAGE, slot, 0, 0));
}

fn cornerOf(cell: vec2i, here: vec2i, at: i32, solids: u32) -> Stencil {
  return cornerStencil(cell, nodesBeside(here, at, 0, 0), nodesBeside(here, at, -1, 0), nodesBeside(here, at, 0, -1), solids);
}

// Each part looks at the cell afresh, so that none has to keep its nodes in registers for the next. The corner
// has the widest stencil, and takes an axis at a time.
fn proposeSlot(patchNumber: i32, cell: vec2i, at: i32) {
  let solids = solidsAt(slotOf(cell));
  let sensed = sensors[at];
  let trusts = vec4f(
    trustBetween(sensors[at - 1], sensed, 0), trustBetween(sensed, sensors[at + 1], 0),
    trustBetween(sensors[at - SHARED_PITCH], sensed, 1), trustBetween(sensed, sensors[at + SHARED_PITCH], 1));
  var here = afresh(cell, 4);
  enterCell(siteOf(cell, vec2f(0.5)), averagesAround(slotOf(here)));
  let junction = junctionAt(here, mat4x4f(sensors[at - SHARED_PITCH - 1], sensors[at - SHARED_PITCH], sensors[at - 1], sensed));
  storeElectric(cell, node(CORNER, slotOf(here), 0, 0), junction, vec4f(1.0), solids);
  let interior = interiorOf(cell, nodesBeside(afresh(cell, 5), at, 0, 0));
  let open = edgesOf(cell, trusts);
  let c = nodesBeside(afresh(cell, 6), at, 0, 0);
  let proposed = proposeAverage(cell, c.average, interior, withWalls(open, cell, c, solids), solids);
  var mark = judgeAverage(cell, proposed, averagesAround(slotOf(afresh(cell, 7))), solids);
  let inX = differencesAt(cornerOf(cell, afresh(cell, 8), at, solids)).inX;
  let corner = cornerOf(cell, afresh(cell, 9), at, solids);
  mark |= proposePointWith(CORNER, cell, corner, Differences(inX, differencesAt(corner).inY), solids);
  here = afresh(cell, 10);
  mark |= proposePoint(WEST, cell, westStencil(cell, nodesBeside(here, at, 0, 0), nodesBeside(here, at, -1, 0), solids), solids);
  here = afresh(cell, 11);
  mark |= proposePoint(SOUTH, cell, southStencil(cell, nodesBeside(here, at, 0, 0), nodesBeside(here, at, 0, -1), solids), solids);
  storeMark(patchNumber, cell, mark);
}

@compute @workgroup_size(TILE.x, TILE.y)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) local: vec3u, @builtin(local_invocation_index) thread: u32) {
  if (!isRunning()) { return; }
  usePatch(patches[workgroup.z]);
  let first = TILE * vec2i(workgroup.xy) - RING;
  shareCells(first, i32(thread));
  workgroupBarrier();
  let within = vec2i(local.xy);
  if (all(first + within <= ownPatch.cells)) {
    proposeSlot(i32(workgroup.z), first + within, (within.y + 1) * SHARED_PITCH + within.x + 1);
  }
  if (tally.x > 0u) { atomicAdd(&tallies[0], 1u); }
  if (tally.y > 0u) { atomicAdd(&tallies[1], 1u); }
  workgroupBarrier();
  if (thread == 0u) { reportTally(vec2u(atomicLoad(&tallies[0]), atomicLoad(&tallies[1]))); }
}
`;
