import { ringFunctions } from '../../../../shaders/equations/axisymmetry.wgsl.js';
import { candidateFunctions, candidateRing } from '../../../../shaders/schemes/semi-discrete/grid/candidate.wgsl.js';
import { residualWords } from '../../../../shaders/schemes/semi-discrete/grid/combine.wgsl.js';
import { diffusedChangeFunctions } from '../../../../shaders/schemes/semi-discrete/grid/diffusion.wgsl.js';
import { fallbackKernel } from '../../../../shaders/schemes/semi-discrete/grid/fallback.wgsl.js';
import { stageFunctions } from '../../../../shaders/schemes/semi-discrete/grid/stage.wgsl.js';
import { edgeKernel } from '../../../../shaders/schemes/semi-discrete/grid/transport-edges.wgsl.js';
import { TRANSPORT_WORDS } from '../../../../shaders/schemes/semi-discrete/grid/transport.wgsl.js';
import { patchRings } from '../../../../shaders/storage/grid/rings.wgsl.js';
import { climbedRows } from '../../../../shaders/storage/grid/storage.wgsl.js';
import { nodeReader } from '../../../../shaders/storage/grid/texels.wgsl.js';
import { constants } from '../../../../shaders/template.js';
import { ON_AXIS } from '../../../equations/axisymmetry.js';
import type { Buffers } from '../../../gpu/buffers.js';
import type { Gpu } from '../../../gpu/device.js';
import { Kernel, TEXELS, type Pass, type Workgroups } from '../../../gpu/kernel.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { DataRange } from '../../../numerics/limiting/data-range.js';
import { tracerLimits } from '../../../numerics/limiting/tracer-bounds.js';
import type { Roles } from '../../../numerics/time/roles.js';
import type { Problem } from '../../../solver/problem.js';
import { PATCH_BINDINGS, patchPrelude, patchWorkgroups } from '../../../storage/grid/gpu-patches.js';
import type { GpuPatches, StepBuffers } from '../../../storage/grid/gpu-patches.js';
import { afterCopies, texelsPerNode, texturesFor } from '../../../storage/grid/texels.js';
import type { Design } from './design.js';
import { DIFFUSION_RULES, diffusionPlanes } from './diffusion-design.js';
import { diffusionShape } from './gpu-diffusion.js';
import { Launch } from './launch.js';
import { candidateShape, type CandidateShape } from './shapes.js';

export const STAGE_BINDINGS = {
  ...PATCH_BINDINGS,
  roles: ['uniform', 'Roles'],
  start: ['read', 'array<State>'],
  input: ['read', 'array<State>'],
  output: ['read_write', 'array<State>'],
  words: ['read_write', 'array<u32>'],
} as const;

type StageBuffers = StepBuffers & { roles: GPUBuffer };
type Extent = Pick<Design, 'size' | 'isTransported' | 'diffused'>;

/** The planes of words that hold the residuals of a copy: of its averages, and with constrained transport of its edges. */
export function residualPlanes({ size, isTransported, diffused }: Extent, copy: number): number[] {
  const count = residualWords(size) + Number(isTransported);
  const [, first] = diffusionPlanes({ isTransported, diffused });
  return Array.from({ length: count }, (_, k) => first + copy * count + k);
}

/** The contents of the uniform `roles`. */
export function describeRoles(
  { start, input, output }: Roles,
  design: Design,
  problem: Problem,
  range: DataRange,
): Int32Array {
  const words = new Int32Array(design.tracers ? 8 + 4 * design.tracers.count : 6);
  words.set([start, input, output].map((copy) => residualPlanes(design, copy)[0]));
  new Float32Array(words.buffer).set([range.level, range.lowest, range.highest], 3);
  if (design.tracers) new Float32Array(words.buffer).set(tracerLimits(problem, range), 8);
  return words;
}

/** The WGSL that the kernels of a stage share, for `STAGE_BINDINGS`. With texels, `start` and `input` are textures. */
export function stagePrelude({ equation, source }: Problem, design: Design, hasResiduals: boolean, texels = 0): string {
  return [
    patchPrelude(equation),
    equation.splittings?.[design.splitting]?.wgsl ?? '',
    (source?.wgsl ?? '') + (design.isAxisymmetric ? ringFunctions(equation.size, ON_AXIS) + patchRings : ''),
    nodeReader('start', texels, equation.size),
    nodeReader('input', texels, equation.size),
    stageFunctions(design, hasResiduals) +
      (equation.diffusion
        ? constants(DIFFUSION_RULES) + diffusedChangeFunctions(design, diffusionPlanes(design)[0], texels)
        : ''),
  ].join('\n');
}

/** The kernels of a Runge-Kutta stage on patches whose ghosts are filled. */
export class GpuStage {
  /** The texels to a node, or zero where kernels read buffers. */
  readonly texels: number;
  private kernels!: { readonly candidate: Kernel } & Partial<Record<'fallback' | 'edges' | 'diffusion', Kernel>>;
  /** By block. */
  private readonly launches: Launch[] = [];
  /** With texels, one for the step's start, one for any other copy, and one for diffusion. The blocks take turns with them. */
  private textures: readonly GPUTexture[] = [];
  /** Where overlaps report. */
  private unheard?: GPUBuffer;
  private readonly edgeRows: number;
  private readonly shape: CandidateShape;
  private readonly diffusionShape?: CandidateShape;

  constructor(
    private readonly gpu: Gpu,
    private readonly buffers: Buffers,
    private readonly problem: Problem<CartesianMesh>,
    private readonly design: Design,
    private readonly hasResiduals: boolean,
  ) {
    this.shape = candidateShape(gpu, problem, design);
    this.diffusionShape = diffusionShape(gpu, problem, design);
    this.edgeRows = climbedRows(gpu.kernelShape === 'tiles');
    this.texels = texelsPerNode(gpu, design.size);
  }

  /** An adaptive grid `pulls` its averages with a kernel of its own. */
  async compile(pulls = true): Promise<void> {
    const { gpu, design, shape, texels } = this;
    const bindings = {
      ...STAGE_BINDINGS,
      ...(texels > 0 && { start: TEXELS, input: TEXELS }),
      ...(texels > 0 && this.diffusionShape ? { diffused: TEXELS } : ({} as object)),
      launch: ['uniform', 'Launch'],
      alerts: ['read_write', 'array<atomic<u32>>'],
    } as const;
    const prelude = stagePrelude(this.problem, design, this.hasResiduals, texels);
    const compile = (name: string, code: string, directives = ''): Promise<Kernel> =>
      Kernel.compile(gpu, `ThirdOrder.${name}`, bindings, directives + prelude + code);
    const transport = { hasResiduals: this.hasResiduals, pulls, rows: this.edgeRows, readsCopy: texels > 0 };
    const [candidate, fallback, edges, diffusion] = await Promise.all([
      compile('candidate', candidateFunctions(design) + shape.wgsl, shape.directives),
      design.limiter === 'none' ? undefined : compile('fallback', fallbackKernel(design, gpu.kernelShape)),
      design.isTransported ? compile('edges', edgeKernel(design, transport)) : undefined,
      this.diffusionShape && compile('diffusion', this.diffusionShape.wgsl),
    ]);
    this.kernels = { candidate, fallback, edges, diffusion };
  }

  /** Allocates what the passes on these patches need. Those on earlier patches are then void. */
  cover(patches: GpuPatches): void {
    const { buffers, launches, design } = this;
    patches.blocks.forEach((block, k) => {
      if (launches[k]?.block === block) return;
      launches[k]?.release();
      launches[k] = new Launch(buffers, block, candidateRing(design));
    });
    const bytes = Math.max(...patches.blocks.map((block) => patches.stateBytes(block)));
    this.textures = texturesFor(buffers, this.texels > 0 ? 2 + Number(!!this.diffusionShape) : 0, bytes, this.textures);
  }

  /** With texels, the texture that holds nothing from one pass to the next. */
  get spareTexture(): GPUTexture | undefined {
    return this.textures.at(1);
  }

  /** The stages of a step must run in order, since a single block leaves its start in the texture. */
  passes(patches: GpuPatches, copies: Roles, shared: StageBuffers): Pass[] {
    const { design } = this;
    const { candidate, fallback, diffusion } = this.kernels;
    this.cover(patches);
    const isFirst = copies.input === copies.start;
    const [ofStart, ofInput] = [this.textures.at(0), this.textures.at(isFirst ? 0 : 1)];
    const ofDiffused = this.textures[2];
    const [firstDiffused, lastDiffused] = diffusionPlanes(design);
    const residualBytes = this.hasResiduals ? 4 * residualWords(design.size) : 0;
    const planes = Number(!!fallback) + Number(design.hasObstacles) + (design.isTransported ? TRANSPORT_WORDS : 0);
    return patches.blocks.flatMap((block, k) => {
      const { span, regions, bindings } = this.launches[k];
      const buffers = this.bind(patches, k, copies, shared);
      const bound = { ...buffers, ...(ofStart && { start: ofStart, input: ofInput!, diffused: ofDiffused }) };
      const stateBytes = patches.stateBytes(block);
      const bytes = (isFirst ? 2 : 3) * (stateBytes + residualBytes * block.slots) + 4 * planes * block.slots;
      const diffusedBytes = 4 * (lastDiffused - firstDiffused) * block.slots;
      const shapeOf = ({ workgroups }: CandidateShape): Workgroups => workgroups(span, block.patches.length);
      const proposing = candidate.pass(bound, shapeOf(this.shape), bytes + diffusedBytes);
      const leading = diffusion?.pass(bound, shapeOf(this.diffusionShape!), stateBytes + diffusedBytes) ?? proposing;
      return [
        afterCopies(leading, stateBytes, [
          [buffers.input, ofInput],
          [buffers.start, isFirst || patches.blocks.length === 1 ? undefined : ofStart],
        ]),
        ...(diffusion ? [afterCopies(proposing, stateBytes, [[buffers.output, ofDiffused]])] : []),
        ...(fallback ? [fallback.pass(bound, regions, bindings.alerts.size)] : []),
      ];
    });
  }

  /** These follow `passes`, with constrained transport. */
  transportPasses(patches: GpuPatches, copies: Roles, shared: StageBuffers): Pass[] {
    const { kernels, spareTexture: texture } = this;
    if (!kernels.edges) return [];
    const planes = TRANSPORT_WORDS + (this.hasResiduals ? new Set(Object.values(copies)).size : 0);
    return patches.blocks.map((block, k) => {
      const buffers = this.bind(patches, k, copies, shared);
      const bound = { ...buffers, ...(texture && { start: texture, input: texture, diffused: texture }) };
      const stateBytes = patches.stateBytes(block);
      // It reads every node, and writes all but the corners.
      const bytes = 1.75 * stateBytes + 4 * planes * block.slots;
      const pass = kernels.edges!.pass(bound, patchWorkgroups(block, 0, this.edgeRows), bytes);
      return afterCopies(pass, stateBytes, [[buffers.output, texture]]);
    });
  }

  private bind(patches: GpuPatches, k: number, copies: Roles, shared: StageBuffers): Record<string, GPUBuffer> {
    const [start, input, output] = [copies.start, copies.input, copies.output].map((copy) => patches.states[copy][k]);
    const [words, descriptors] = [patches.words[k], patches.descriptors[k]];
    const report = patches.blocks[k].overlap
      ? (this.unheard ??= this.buffers.create('report', shared.report.size))
      : shared.report;
    return { ...shared, ...this.launches[k].bindings, report, start, input, output, words, patches: descriptors };
  }
}
