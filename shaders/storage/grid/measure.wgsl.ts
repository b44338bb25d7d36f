import { unroll, wgsl } from '../../template.js';
import { patchEntry, type Workgroup } from './storage.wgsl.js';

/** Reports the largest speed over cell width, and vetoes a state with an inadmissible node. */
export function measureKernel(hasObstacles: boolean, workgroup?: Workgroup): string {
  return wgsl`
fn measureNode(kind: i32, cell: vec2i, slot: i32, solids: u32) -> f32 {
  if (isBuried(kind, solids)) { return 0.0; }
  let state = nodes[indexOf(kind, slot, 0, 0)];
  let site = vec3f(placeOf(cell, nodeOffset(kind)), timeAt(stage.end));
  if (!isAdmissible(state)) {
    vetoStep(state, site.xy);
    return 0.0;
  }
  let rates = vec2f(speed(state, X, site), speed(state, Y, site)) * (1.0 / ownPatch.cellSize);
  return max(rates.x, rates.y);
}

${patchEntry(1, workgroup)}
  let solids = ${hasObstacles ? 'words[indexOf(SOLIDS, slot, 0, 0)]' : '0u'};
  var rate = 0.0;
  ${unroll(4, (kind) => `rate = max(rate, measureNode(${kind}, cell, slot, solids));`)}
  reportRate(ldexp(rate, -halvingsOfPatch()));
}
`;
}

/** Restores what rounding to f32 has taken from states that were computed in f64. */
export const repairKernel = (workgroup?: Workgroup): string => wgsl`
${patchEntry(0, workgroup)}
  ${unroll(4, (kind) => `nodes[indexOf(${kind}, slot, 0, 0)] = repair(nodes[indexOf(${kind}, slot, 0, 0)]);`)}
}
`;
