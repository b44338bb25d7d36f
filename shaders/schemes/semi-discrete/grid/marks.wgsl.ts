import { wgsl } from '../../../template.js';

/**
 * A mark holds how much of each correction a cell gives up, rounded up: 32nds for each edge, then 16ths for the interior.
 * Its top three bits are for the slot's points that need help.
 */
export const markFunctions: string = wgsl`
const FIRST_ORDER = 16u << 24u;
const SHIFTS = vec4u(0u, 6u, 12u, 18u);

fn pointMark(kind: i32) -> u32 { return 0x10000000u << u32(kind); }

fn markOf(weights: Weights) -> u32 {
  if (all(weights.edges >= vec4f(1.0)) & (weights.interior >= 1.0)) { return 0u; }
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

/** The cells along each side of a region. */
export const REGION = 8;

/**
 * `alerts` has a word for each region of each patch, which says whether this stage has a mark in it or beside it. That
 * is a stamp, so nothing has to clear it: one that matches by chance only makes the fallback read the marks.
 */
export const alertFunctions: string = wgsl`
const REGION = ${REGION};

fn stampOfStage() -> u32 { return bitcast<u32>(clock.time) ^ bitcast<u32>(stage.weight); }

fn alertOf(patchNumber: i32, region: vec2i) -> i32 {
  let regions = launch.cells / REGION + 1;
  return (patchNumber * regions.y + region.y) * regions.x + region.x;
}

fn alertAround(patchNumber: i32, cell: vec2i) {
  for (var corner = 0; corner < 4; corner++) {
    let beside = clamp(cell + 2 * vec2i(corner & 1, corner >> 1u) - 1, vec2i(0), launch.cells);
    atomicStore(&alerts[alertOf(patchNumber, beside / REGION)], stampOfStage());
  }
}
`;
