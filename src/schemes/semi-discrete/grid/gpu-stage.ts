import { residualWords } from '../../../../shaders/schemes/semi-discrete/grid/combine.wgsl.js';
import {
  candidateKernel,
  candidateRing,
  fallbackKernel,
  stageFunctions,
} from '../../../../shaders/schemes/semi-discrete/grid/stage.wgsl.js';
import type { Gpu } from '../../../gpu/device.js';
import { Kernel, type Pass } from '../../../gpu/kernel.js';
import type { DataRange } from '../../../numerics/limiting/data-range.js';
import type { Roles } from '../../../numerics/time/roles.js';
import type { Problem } from '../../../solver/problem.js';
import {
  PATCH_BINDINGS,
  patchPrelude,
  patchWorkgroups,
  type GpuPatches,
  type StepBuffers,
} from '../../../storage/grid/gpu-patches.js';
import { COMMON_WORDS } from '../../../storage/grid/patches.js';
import type { Design } from './design.js';

export const STAGE_BINDINGS = {
  ...PATCH_BINDINGS,
  roles: ['uniform', 'Roles'],
  start: ['read', 'array<State>'],
  input: ['read', 'array<State>'],
  output: ['read_write', 'array<State>'],
  words: ['read_write', 'array<u32>'],
} as const;

/** The planes of words that hold the residuals of a copy's averages. */
export function residualPlanes(size: number, copy: number): number[] {
  const count = residualWords(size);
  return Array.from({ length: count }, (_, k) => COMMON_WORDS + copy * count + k);
}

/** The contents of the uniform `roles`. */
export function describeRoles(
  { start, input, output }: Roles,
  size: number,
  range: DataRange,
  rowsPerThread: number,
): Int32Array {
  const words = new Int32Array(7);
  words.set([start, input, output].map((copy) => residualPlanes(size, copy)[0]));
  new Float32Array(words.buffer).set([range.level, range.lowest, range.highest], 3);
  words[6] = rowsPerThread;
  return words;
}

/** The WGSL that the kernels of a stage share, for `STAGE_BINDINGS`. */
export function stagePrelude({ equation, source }: Problem, design: Design, hasResiduals: boolean): string {
  const splitting = equation.splittings?.[design.splitting]?.wgsl ?? '';
  return patchPrelude(equation) + splitting + (source?.wgsl ?? '') + stageFunctions(design, hasResiduals);
}

/** The kernels of a Runge-Kutta stage on patches whose ghosts are filled. */
export class GpuStage {
  private constructor(
    private readonly design: Design,
    private readonly candidate: Kernel,
    private readonly fallback: Kernel | undefined,
    private readonly hasResiduals: boolean,
  ) {}

  static async compile(gpu: Gpu, problem: Problem, design: Design, hasResiduals: boolean): Promise<GpuStage> {
    const compile = (name: string, code: string): Promise<Kernel> =>
      Kernel.compile(gpu, `ThirdOrder.${name}`, STAGE_BINDINGS, stagePrelude(problem, design, hasResiduals) + code);
    const [candidate, fallback] = await Promise.all([
      compile('candidate', candidateKernel(design)),
      design.limiter === 'none' ? undefined : compile('fallback', fallbackKernel(design)),
    ]);
    return new GpuStage(design, candidate, fallback, hasResiduals);
  }

  passes(
    patches: GpuPatches,
    copies: Roles,
    shared: StepBuffers & { roles: GPUBuffer },
    rowsPerThread: number,
  ): Pass[] {
    const { design, candidate, fallback } = this;
    return patches.blocks.flatMap((block, k) => {
      const [start, input, output] = [copies.start, copies.input, copies.output].map((copy) => patches.states[copy][k]);
      const buffers = { ...shared, start, input, output, words: patches.words[k], patches: patches.descriptors[k] };
      const planeBytes = 4 * block.slots;
      const copyBytes = input.size + (this.hasResiduals ? residualWords(design.size) * planeBytes : 0);
      const markBytes = planeBytes * (Number(fallback !== undefined) + Number(design.hasObstacles));
      const bytes = new Set([start, input, output]).size * copyBytes + markBytes;
      const first = candidate.pass(buffers, patchWorkgroups(block, candidateRing(design), rowsPerThread), bytes);
      return fallback ? [first, fallback.pass(buffers, patchWorkgroups(block, 0), planeBytes)] : [first];
    });
  }
}
