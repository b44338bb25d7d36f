import { cellValueFunction, highOrderRate, stageKernel } from '../../../shaders/schemes/high-order/stage.wgsl.js';
import type { KernelShape } from '../../gpu/adapter.js';
import { ENTRY, type GridShaders } from '../method-of-lines/gpu.js';
import type { HighOrder } from './discretisation.js';

/** Active Flux of any order in WGSL. */
export function highOrderShaders(scheme: HighOrder, shape: KernelShape): GridShaders {
  const { wgsl, data } = scheme.boundary.table.forGpu();
  return {
    rate: highOrderRate,
    stage: wgsl + stageKernel(ENTRY, scheme, shape),
    bindings: { boundaryTable: ['read', 'array<f32>'] },
    cellValue: cellValueFunction(scheme.element),
    contents: () => ({ boundaryTable: data }),
  };
}
