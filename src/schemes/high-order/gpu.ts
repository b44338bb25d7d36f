import { cellValueFunction, highOrderRate, stageKernel } from '../../../shaders/schemes/high-order/stage.wgsl.js';
import type { Gpu } from '../../gpu/device.js';
import type { Kernel, Pass } from '../../gpu/kernel.js';
import {
  ENTRY,
  GridGpuSolver,
  STAGE_BINDINGS,
  stripWorkgroups,
  type StageBuffers,
} from '../../storage/grid/uniform/gpu.js';
import type { Strip } from '../../storage/grid/uniform/strips.js';
import type { HighOrder } from './discretisation.js';

/** Active Flux of any order in WGSL, with one pass per stage. */
export class HighOrderGpuSolver extends GridGpuSolver<HighOrder> {
  private kernel!: Kernel;
  private boundaryTable!: GPUBuffer;

  constructor(gpu: Gpu, scheme: HighOrder) {
    super(gpu, 'HighOrder', scheme, { rate: highOrderRate, cellValue: cellValueFunction(scheme.element) });
  }

  protected async prepareStages(): Promise<void> {
    const { wgsl, data } = this.scheme.boundary.table.forGpu();
    this.boundaryTable = this.buffers.create('boundaryTable', data);
    const bindings = { ...STAGE_BINDINGS, boundaryTable: ['read', 'array<f32>'] } as const;
    this.kernel = await this.compile('stage', bindings, wgsl + stageKernel(ENTRY, this.scheme));
  }

  protected stagePass(strip: Strip, buffers: StageBuffers, bytes: number): Pass {
    return this.kernel.pass({ ...buffers, boundaryTable: this.boundaryTable }, stripWorkgroups(strip), bytes);
  }
}
