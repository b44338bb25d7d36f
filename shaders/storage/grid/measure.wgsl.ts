import { unroll, wgsl } from '../../template.js';
import { climbedRows, patchEntry, WORKGROUP, type Workgroup } from './storage.wgsl.js';

/** What the rate of a stiff source is measured against. */
export const USUAL_GRID_CFL = 0.25;

/**
 * Reports the largest speed over cell width, and vetoes a state with an inadmissible node. It reads `measuredNode`. Few
 * threads touch the global atomic: on hardware a workgroup reduces first, and elsewhere a thread climbs many rows.
 */
export function measureKernel(
  hasObstacles: boolean,
  isTiled: boolean,
  workgroup = WORKGROUP,
  isStiff = false,
  diffusiveRate = 0,
): string {
  const diffusive = ` + select(0.0, largestDiffusivity(toDiffused(state), site), kind == AVERAGE) * dot(${diffusiveRate} / ownPatch.cellSize, 1.0 / ownPatch.cellSize)`;
  const rate = `max(rates.x, rates.y)${diffusiveRate ? diffusive : ''}`;
  return wgsl`
fn measureNode(kind: i32, cell: vec2i, slot: i32, solids: u32) -> f32 {
  if (isBuried(kind, solids)) { return 0.0; }
  let state = measuredNode(indexOf(kind, slot, 0, 0));
  let site = vec3f(placeOf(cell, nodeOffset(kind)), timeAt(stage.end));
  if (!isAdmissible(state)) {
    vetoStep(state, site.xy);
    return 0.0;
  }
  let rates = vec2f(speed(state, X, site), speed(state, Y, site)) * (1.0 / ownPatch.cellSize);
  return ${isStiff ? `withStiffness(${rate}, ${USUAL_GRID_CFL}, state, site)` : rate};
}

${isTiled ? 'var<workgroup> fastest: atomic<u32>;' : ''}

@compute @workgroup_size(${workgroup.join()})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(local_invocation_index) thread: u32) {
  if (!isRunning()) { return; }
  usePatch(patches[invocation.z]);
  var cell = vec2i(invocation.xy) * vec2i(1, ${climbedRows(isTiled)}) - 1;
  let last = min(cell + vec2i(0, ${climbedRows(isTiled) - 1}), ownPatch.cells);
  var rate = 0.0;
  for (; all(cell <= last); cell.y++) {
    let slot = slotOf(cell);
    let solids = ${hasObstacles ? 'words[indexOf(SOLIDS, slot, 0, 0)]' : '0u'};
    ${unroll(4, (kind) => `rate = max(rate, measureNode(${kind}, cell, slot, solids));`)}
  }
  rate = ldexp(rate, -halvingsOfPatch());
#if ${isTiled}
  atomicMax(&fastest, bitcast<u32>(rate));
  workgroupBarrier();
  if (thread == 0u) { reportRate(bitcast<f32>(atomicLoad(&fastest))); }
#else
  reportRate(rate);
#endif
}
`;
}

/** Restores what rounding to f32 has taken from states that were computed in f64. */
export const repairKernel = (workgroup?: Workgroup): string => wgsl`
${patchEntry(0, workgroup)}
  ${unroll(4, (kind) => `nodes[indexOf(${kind}, slot, 0, 0)] = repair(nodes[indexOf(${kind}, slot, 0, 0)]);`)}
}
`;
