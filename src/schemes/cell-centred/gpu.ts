import {
  cellStageKernel,
  constantCellValue,
  GHOST_WORDS,
  ghostKernel,
} from '../../../shaders/schemes/cell-centred/cells.wgsl.js';
import { WORKGROUP } from '../../../shaders/storage/grid/uniform/strip.wgsl.js';
import type { Gpu } from '../../gpu/device.js';
import { linearWorkgroups, type Kernel, type Pass } from '../../gpu/kernel.js';
import { nodeBytes, type StepBuffers } from '../../storage/grid/gpu-patches.js';
import {
  ENTRY,
  GridGpuSolver,
  STAGE_BINDINGS,
  STRIP_BINDINGS,
  stripWorkgroups,
  type StageBuffers,
} from '../../storage/grid/uniform/gpu.js';
import type { Strip } from '../../storage/grid/uniform/strips.js';
import type { CellCentred } from './discretisation.js';

interface Surroundings {
  readonly ghostCount: number;
  readonly buffers: Record<'ghosts' | 'bed' | 'beyond', GPUBuffer>;
}

/** A scheme with one state per cell in WGSL, with one pass per stage and one for the ghosts. */
export class CellCentredGpuSolver extends GridGpuSolver<CellCentred> {
  private readonly surroundings = new Map<Strip, Surroundings>();
  private boundaryTable!: GPUBuffer;
  private stage!: Kernel;
  private ghosts?: Kernel;

  /** `code.slope` defines `cellSlope`, and `code.rate` defines `rateOf`. */
  constructor(
    gpu: Gpu,
    label: string,
    scheme: CellCentred,
    private readonly code: { readonly rate: string; readonly slope: string },
  ) {
    super(gpu, label, scheme, { rate: code.rate, cellValue: constantCellValue });
  }

  protected async prepareStages(): Promise<void> {
    const { scheme } = this;
    const { wgsl, data } = scheme.ghosts.table.forGpu();
    await this.buffers.reserve(() => {
      this.boundaryTable = this.buffers.create('boundaryTable', data);
      for (const strip of this.strips.all) this.surroundings.set(strip, this.surround(strip));
    });
    const stageBindings = { ...STAGE_BINDINGS, bed: ['read', 'array<f32>'], beyond: ['read', 'array<u32>'] } as const;
    const ghostBindings = {
      ...STRIP_BINDINGS,
      ghosts: ['read', 'array<Ghost>'],
      boundaryTable: ['read', 'array<f32>'],
      states: ['read_write', 'array<State>'],
      bed: ['read_write', 'array<f32>'],
      beyond: ['read_write', 'array<u32>'],
    } as const;
    [this.stage, this.ghosts] = await Promise.all([
      this.compile('stage', stageBindings, cellStageKernel(ENTRY, scheme, this.code.slope)),
      scheme.ghosts.all.length > 0
        ? this.compile('ghosts', ghostBindings, wgsl + ghostKernel(ENTRY, !!scheme.bed))
        : undefined,
    ]);
  }

  protected stagePass(strip: Strip, buffers: StageBuffers, bytes: number): Pass {
    const own = this.surroundings.get(strip)!.buffers;
    return this.stage.pass({ ...buffers, ...own }, stripWorkgroups(strip), bytes + own.bed.size + own.beyond.size);
  }

  protected override ghostPasses(strip: Strip, states: GPUBuffer, step: StepBuffers): Pass[] {
    const { ghostCount, buffers } = this.surroundings.get(strip)!;
    if (ghostCount === 0) return [];
    const bound = { ...step, ...buffers, strip: strip.descriptor, states, boundaryTable: this.boundaryTable };
    const bytes = ghostCount * (4 * GHOST_WORDS + 2 * nodeBytes(this.scheme.problem.equation));
    return [this.ghosts!.pass(bound, linearWorkgroups(ghostCount, WORKGROUP), bytes)];
  }

  private surround({ firstRow, rows }: Strip): Surroundings {
    const { scheme } = this;
    const ghosts = scheme.ghosts.ofRows(firstRow, rows);
    const words = new Int32Array(GHOST_WORDS * ghosts.length);
    const floats = new Float32Array(words.buffer);
    ghosts.forEach(({ i, j, index, nearest, toImage, sites }, k) => {
      words.set([index, nearest, ...toImage, ...sites], GHOST_WORDS * k);
      floats[GHOST_WORDS * k + 6] = scheme.bed?.(i, j) ?? 0;
      words[GHOST_WORDS * k + 7] = Number(i > 0) + 2 * Number(j > 0);
    });
    const cells = (rows + 2 * scheme.layout.margin) * scheme.layout.width;
    return {
      ghostCount: ghosts.length,
      buffers: {
        ghosts: this.buffers.create('ghosts', words),
        bed: this.buffers.create('bed', scheme.bed ? new Float32Array(scheme.bedRows(firstRow, rows)) : 0),
        beyond: this.buffers.create('beyond', ghosts.length > 0 ? 4 * cells : 0),
      },
    };
  }
}
