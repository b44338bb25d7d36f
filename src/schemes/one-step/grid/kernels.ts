import {
  averagesKernel,
  incrementsKernel,
  peakRateKernel,
  pointsKernel,
} from '../../../../shaders/schemes/one-step/grid/step.wgsl.js';
import { IDEAL_GAS } from '../../../equations/abilities.js';
import type { Buffers } from '../../../gpu/buffers.js';
import type { Gpu } from '../../../gpu/device.js';
import { Kernel, type Binding, type Pass } from '../../../gpu/kernel.js';
import { nodeBytes, PATCH_BINDINGS, patchWorkgroups, type StepBuffers } from '../../../storage/grid/gpu-patches.js';
import type { Block } from '../../../storage/grid/layout.js';
import type { ShaderRecipe } from './shader-recipe.js';

const READ: Binding = ['read', 'array<State>'];
const WRITE: Binding = ['read_write', 'array<State>'];

/** What a kernel that calls `edgeFlux` binds. */
export const EDGE_FLUX_BINDINGS = { ...PATCH_BINDINGS, nodes: READ, halves: READ, results: WRITE } as const;

const incrementBindings = (binding: Binding): Record<string, Binding> => ({
  primitiveNodes: binding,
  halfIncrementNodes: binding,
  fullIncrementNodes: binding,
});

/** How many buffers of a state's size a step needs beside its start and its result. */
export const scratchCopies = ({ equation }: Pick<ShaderRecipe, 'equation'>): number => (IDEAL_GAS.of(equation) ? 4 : 1);

/** The buffers of a block. */
export interface BlockBuffers {
  /** The descriptors of the patches to advance. */
  readonly patches: GPUBuffer;
  /** The state with its ghosts filled, and the place for the result. */
  readonly nodes: GPUBuffer;
  readonly results: GPUBuffer;
  /** As many as `scratchCopies` says. The first is `halves`, the points in the middle of the step. */
  readonly scratch: readonly GPUBuffer[];
  readonly words: GPUBuffer;
}

/** One step on the GPU, for any list of patches. Its twin is `PatchStep`, which explains the margin. */
export class StepKernels {
  private constructor(
    private readonly gpu: Gpu,
    private readonly recipe: ShaderRecipe,
    private readonly margin: number,
    private readonly kernels: Record<'points' | 'averages', Kernel> & { increments?: Kernel; peakRate?: Kernel },
    private readonly flag: GPUBuffer,
  ) {}

  static async compile(gpu: Gpu, buffers: Buffers, recipe: ShaderRecipe, margin: 0 | 1 = 0): Promise<StepKernels> {
    const { gas } = recipe;
    const compile = (name: string, bindings: Record<string, Binding>, code: string): Promise<Kernel> =>
      Kernel.compile(gpu, `OneStep.${name}`, { ...PATCH_BINDINGS, ...bindings }, code);
    const flagBinding: Binding = ['read_write', 'atomic<u32>'];
    const [increments, points, averages, peakRate] = await Promise.all([
      gas &&
        compile(
          'increments',
          { nodes: READ, ...incrementBindings(WRITE), wasUnstable: flagBinding },
          incrementsKernel(recipe),
        ),
      compile(
        'points',
        { nodes: READ, halves: WRITE, results: WRITE, ...(gas && incrementBindings(READ)) },
        pointsKernel(recipe, margin),
      ),
      compile(
        'averages',
        { ...EDGE_FLUX_BINDINGS, words: ['read_write', 'array<u32>'] },
        averagesKernel(recipe, margin),
      ),
      recipe.peakSpeeds.some((speed) => speed > 0) ? compile('peakRate', {}, peakRateKernel(recipe)) : undefined,
    ]);
    const flag = buffers.create('wasUnstable', 4);
    return new StepKernels(gpu, recipe, margin, { increments, points, averages, peakRate }, flag);
  }

  /** Advances the patches of `block` from `start` to `end` of the stage that `step` binds. */
  passes(step: StepBuffers, block: Block, { scratch, ...others }: BlockBuffers): Pass[] {
    const { increments, points, averages } = this.kernels;
    const [halves, primitiveNodes, halfIncrementNodes, fullIncrementNodes] = scratch;
    const fields = { halves, primitiveNodes, halfIncrementNodes, fullIncrementNodes, wasUnstable: this.flag };
    const cells = block.patches.reduce((sum, patch) => sum + patch.cells[0] * patch.cells[1], 0);
    const pass = (kernel: Kernel, margin: number, nodesMoved: number): Pass =>
      kernel.pass(
        { ...step, ...others, ...fields },
        patchWorkgroups(block, 2 * margin),
        cells * nodesMoved * nodeBytes(this.recipe.equation),
      );
    return [
      ...(increments ? [pass(increments, 1, 4 + 12)] : []),
      pass(points, this.margin, (increments ? 12 : 4) + 6),
      pass(averages, this.margin, 4 + 6 + 1),
    ];
  }

  /** Reports the rate that `peakSpeeds` asks for. They belong beside the storage's `measurePasses`. */
  peakRatePasses(step: StepBuffers, block: Block, patches: GPUBuffer): Pass[] {
    const { peakRate } = this.kernels;
    return peakRate ? [peakRate.pass({ ...step, patches }, [1, 1, block.patches.length])] : [];
  }

  async wasUnstable(): Promise<boolean> {
    return this.recipe.gas !== undefined && new Uint32Array(await this.gpu.read(this.flag))[0] !== 0;
  }
}
