import { wgsl } from '../../template.js';
import { patchRings } from './rings.wgsl.js';

export type Workgroup = readonly [columns: number, rows: number];

export const WORKGROUP: Workgroup = [32, 4];

/** For small patches with so many threads across, which would leave much of the usual workgroup idle. */
export const fittedWorkgroup = (columns: number): Workgroup => [
  columns,
  Math.floor((columns > 21 ? 128 : 64) / columns),
];

/** The rows that a thread of a small kernel takes. A software driver pays much for starting each. */
export const climbedRows = (isTiled: boolean): number => (isTiled ? 1 : 24);

/** The patches of src/storage/grid/layout.ts, with any nodes. Call `usePatch` before the other functions. */
export const patchAddresses: string = wgsl`
const X = vec2f(1.0, 0.0);
const Y = vec2f(0.0, 1.0);

// The lowest byte of boundarySides is for the sides; the next two hold the halvings of the step, and the level.
struct Patch {
  first: vec2i, cells: vec2i, origin: i32, pitch: i32, slots: i32, boundarySides: u32,
  gridCorner: vec2f, cellSize: vec2f,
}

var<private> ownPatch: Patch;

fn usePatch(chosen: Patch) { ownPatch = chosen; }
fn halvingsOfPatch() -> i32 { return i32(ownPatch.boundarySides << 16u) >> 24u; }
fn levelOfPatch() -> i32 { return i32(ownPatch.boundarySides >> 16u); }
fn slotOf(cell: vec2i) -> i32 { return ownPatch.origin + cell.y * ownPatch.pitch + cell.x; }

fn placeOf(cell: vec2i, local: vec2f) -> vec2f {
  return ownPatch.gridCorner + (vec2f(ownPatch.first + cell) + local) * ownPatch.cellSize;
}
`;

/** The same with `FOUR_NODES`, and the words of src/storage/grid/patches.ts. */
export const patchStorage: string = wgsl`
${patchAddresses}
const AVERAGE = 0;
const CORNER = 1;
const WEST = 2;
const SOUTH = 3;

const MARKS = 0;
const SOLIDS = 1;
const LIMITED_BITS = 0x1fffffffu;
const SOLID_OWN = 1u;
const SOLID_WEST = 2u;
const SOLID_EAST = 4u;
const SOLID_SOUTH = 8u;
const SOLID_NORTH = 16u;
const SOLID_SOUTH_WEST = 32u;

// The index of a node, or of a word, in the slot that lies (di, dj) cells from a given one.
fn indexOf(plane: i32, slot: i32, di: i32, dj: i32) -> u32 {
  return u32(plane * ownPatch.slots + slot + dj * ownPatch.pitch + di);
}

fn nodeOffset(kind: i32) -> vec2f {
  return 0.5 * vec2f(f32(kind == AVERAGE || kind == SOUTH), f32(kind == AVERAGE || kind == WEST));
}

fn allSolid(solids: u32, cells: u32) -> bool { return (solids & cells) == cells; }

fn isBuried(kind: i32, solids: u32) -> bool {
  let beside = select(0u, SOLID_WEST, kind == WEST) | select(0u, SOLID_SOUTH, kind == SOUTH);
  return allSolid(solids, SOLID_OWN | select(beside, SOLID_WEST | SOLID_SOUTH | SOLID_SOUTH_WEST, kind == CORNER));
}

fn isBeyondBoundary(cell: vec2i) -> bool {
  let sides = select(vec4u(0u), vec4u(1u, 4u, 2u, 8u), vec4<bool>((cell < vec2i(0)), (cell >= ownPatch.cells)));
  return (dot(sides, vec4u(1u)) & ownPatch.boundarySides) != 0u;
}

// The centre value of the biquadratic with these nodes and this average, Duan et al. (2024), equation (24).
fn centreValue(average: State, sw: State, s: State, se: State, w: State, e: State, nw: State, n: State, ne: State) -> State {
  let midpoints = ((w - average) + (e - average)) + ((s - average) + (n - average));
  let corners = ((sw - average) + (ne - average)) + ((se - average) + (nw - average));
  return average - 0.25 * midpoints - 0.0625 * corners;
}
`;

/**
 * The head of an entry point with a thread for each cell from (−ring, −ring) to `cells`, inclusive, of each patch in the
 * binding `patches`. It defines `cell` and `slot`. Dispatch it with `patchWorkgroups`.
 */
export function patchEntry(ring: number, workgroup = WORKGROUP): string {
  return wgsl`
@compute @workgroup_size(${workgroup.join()})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  usePatch(patches[workgroup.z]);
  let cell = vec2i(invocation.xy) - ${ring};
  if (!isRunning() || any(cell > ownPatch.cells)) { return; }
  let slot = slotOf(cell);`;
}

/** What `usePatch` is to a kernel, for a view. It sets only what indices need. */
export const tileAddresses: string = wgsl`
fn useTile(tile: u32) {
  let extent = bitcast<vec4i>(patchWords(3u * tile + 1u));
  ownPatch.origin = extent.x;
  ownPatch.pitch = extent.y;
  ownPatch.slots = extent.z;
}
`;

/** What src/solver/field.ts asks for, with four nodes. */
export const patchField = (isAxisymmetric = false): string => wgsl`
${patchStorage}
${patchRings}
${tileAddresses}
fn cellAverage(tile: u32, cell: vec2i) -> State {
  useTile(tile);
  let slot = slotOf(cell);
  return nodes(indexOf(AVERAGE, slot, 0, 0));
}

fn cellLimited(tile: u32, cell: vec2i) -> f32 {
  useTile(tile);
  let slot = slotOf(cell);
  let isLimited = (words(indexOf(MARKS, slot, 0, 0)) & LIMITED_BITS) != 0u;
  return select(f32(isLimited), -1.0, allSolid(words(indexOf(SOLIDS, slot, 0, 0)), SOLID_OWN));
}

fn parabola(low: State, middle: State, high: State, at: f32) -> State {
  return middle + (at - 0.5) * (high - low) + 2.0 * (at - 0.5) * (at - 0.5) * ((low - middle) + (high - middle));
}

fn cellValue(tile: u32, cell: vec2i, local: vec2f) -> State {
  useTile(tile);
  let slot = slotOf(cell);
  let average = nodes(indexOf(AVERAGE, slot, 0, 0));
  let sw = nodes(indexOf(CORNER, slot, 0, 0));
  let se = nodes(indexOf(CORNER, slot, 1, 0));
  let nw = nodes(indexOf(CORNER, slot, 0, 1));
  let ne = nodes(indexOf(CORNER, slot, 1, 1));
  let w = nodes(indexOf(WEST, slot, 0, 0));
  let e = nodes(indexOf(WEST, slot, 1, 0));
  let s = nodes(indexOf(SOUTH, slot, 0, 0));
  let n = nodes(indexOf(SOUTH, slot, 0, 1));
  var centre = centreValue(average, sw, s, se, w, e, nw, n, ne);
#if ${isAxisymmetric}
  let frame = bitcast<vec4f>(patchWords(3u * tile + 2u));
  ownPatch.first = bitcast<vec2i>(patchWords(3u * tile).xy);
  ownPatch.gridCorner = frame.xy;
  ownPatch.cellSize = frame.zw;
  centre -= centreLean(1.0 / radiusInCells(cell.y), sw, s, se, nw, n, ne);
#endif
  let middle = parabola(w, centre, e, local.x);
  let value = parabola(parabola(sw, s, se, local.x), middle, parabola(nw, n, ne, local.x), local.y);
  return limitTowards(value, average, 0.25).state;
}
`;
