import { wgsl } from '../../template.js';

export const PATCH_THREADS = 64;

/** The twin of src/storage/forest/links.ts, for patches of `side` cells. It follows `patchStorage`, and reads `links`. */
export function linkFunctions(side: number): string {
  return wgsl`
const SIDE = ${side};
const GHOSTS = 3;
const PITCH = SIDE + 2 * GHOSTS;
const SLOTS_PER_PATCH = PITCH * PITCH;
const SAME = 1;
const FINER = 2;
const COARSER = 3;
const ZONES = 7;

var<private> ownLeaf: i32;

fn relationOf(link: i32) -> i32 { return link & 3; }
fn leafOf(link: i32) -> i32 { return link >> 8u; }
fn relativeTo(link: i32, at: vec2i) -> vec2i { return at - (((vec2i(link) >> vec2u(2u, 5u)) & vec2i(7)) - 4) * SIDE; }

// Places are in half cells from the patch's south-west corner.
fn placeOfNode(kind: i32, cell: vec2i) -> vec2i { return 2 * cell + vec2i(2.0 * nodeOffset(kind)); }

fn linkAt(at: vec2i) -> i32 {
  let zone = 3 + sign(at) + sign(at - SIDE) + sign(at - 2 * SIDE);
  return links[(ownLeaf * ZONES + zone.y) * ZONES + zone.x];
}
`;
}

/** The head of an entry point with `count` threads for each patch. It defines `thread`. */
export function leafEntry(count: string): string {
  return wgsl`
@compute @workgroup_size(${PATCH_THREADS})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let thread = i32(invocation.x);
  if (!isRunning() || thread >= ${count}) { return; }
  usePatch(patches[workgroup.z]);
  ownLeaf = ownPatch.origin / SLOTS_PER_PATCH;`;
}
