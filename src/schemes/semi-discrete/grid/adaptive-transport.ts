import { pullKernel } from '../../../../shaders/schemes/semi-discrete/grid/transport-edges.wgsl.js';
import {
  levelSiblingsKernel,
  shareCornersKernel,
  twistFromFiner,
} from '../../../../shaders/storage/forest/edge-fields.wgsl.js';
import { linkFunctions } from '../../../../shaders/storage/forest/links.wgsl.js';
import { Kernel, type Pass } from '../../../gpu/kernel.js';
import { COPIES, type Roles } from '../../../numerics/time/roles.js';
import type { Fault } from '../../../solver/solver.js';
import { ALL_LEVELS } from '../../../storage/forest/forest.js';
import type { GpuForest } from '../../../storage/forest/gpu/forest.js';
import { REGISTER_BINDINGS } from '../../../storage/forest/gpu/kernels.js';
import { ForestEdgeFields } from '../../../storage/forest/reference/edge-fields.js';
import type { ReferenceForest } from '../../../storage/forest/reference/forest.js';
import { transportWork, type TransportWork } from '../../../storage/grid/edge-fields.js';
import { patchWorkgroups, type StepBuffers } from '../../../storage/grid/gpu-patches.js';
import { slotCount } from '../../../storage/grid/layout.js';
import type { Design } from './design.js';
import { STAGE_BINDINGS, stagePrelude, type GpuStage } from './gpu-stage.js';
import type { StageTask } from './reference/lattice.js';

/** Constrained transport on an adaptive grid. The finest leaf at a corner decides its electric field for all. */
export class ReferenceForestTransport {
  readonly edges: ForestEdgeFields;
  private readonly work: TransportWork[] = [];

  constructor(private readonly forest: ReferenceForest) {
    this.edges = new ForestEdgeFields(forest.problem.equation, forest.side);
  }

  workOf(leaf: number): TransportWork {
    return (this.work[leaf] ??= transportWork(slotCount([this.forest.side, this.forest.side])));
  }

  /** Ends a stage that every leaf has taken, once its fluxes are corrected. */
  finish(tasks: readonly StageTask[]): Fault | undefined {
    const { edges, work } = this;
    const { links } = this.forest.arrangement;
    const outputs = tasks.map(({ output }) => output);
    const electrics = work.map(({ electric }) => electric);
    tasks.forEach((task, leaf) => {
      edges.shareCorners(outputs, electrics, links, leaf);
      edges.advance(task, electrics[leaf]);
    });
    const faults = tasks.map((task, leaf) =>
      edges.pull(task, task.output, work[leaf].spareHeats, edges.twistFromFiner(outputs, links, leaf)),
    );
    return faults.find(Boolean);
  }

  settle(copy: number): Float64Array {
    const { edges } = this;
    const { patches, arrangement } = this.forest;
    const states = patches.states[copy];
    edges.addedEnergy.fill(0);
    for (const [leaf, patch, slots] of patches.eachPatch()) {
      const place = { patch, slots, words: patches.words[leaf] };
      edges.levelSiblings(place, states[leaf]);
      edges.pull(place, states[leaf], undefined, edges.twistFromFiner(states, arrangement.links, leaf));
    }
    return edges.addedEnergy;
  }
}

type Step = StepBuffers & { roles: GPUBuffer };

/** The same on the GPU. */
export class GpuForestTransport {
  private constructor(
    private readonly forest: GpuForest,
    private readonly stage: GpuStage,
    private readonly kernels: Record<'share' | 'level' | 'pull', Kernel>,
  ) {}

  static async compile(forest: GpuForest, design: Design, stage: GpuStage): Promise<GpuForestTransport> {
    const head = stagePrelude(forest.problem, design, false) + linkFunctions(forest.side);
    const bindings = { ...STAGE_BINDINGS, links: REGISTER_BINDINGS.links };
    const compile = (name: string, code: string): Promise<Kernel> =>
      Kernel.compile(forest.gpu, `Adaptive.${name}`, bindings, head + code);
    const [share, level, pull] = await Promise.all([
      compile('shareCorners', shareCornersKernel),
      compile('levelSiblings', levelSiblingsKernel),
      compile('pull', pullKernel(design, false, twistFromFiner)),
    ]);
    return new GpuForestTransport(forest, stage, { share, level, pull });
  }

  passes(copies: Roles, step: Step): Pass[] {
    const { forest, stage } = this;
    const buffers = this.bind(copies, step);
    return [
      ...forest.leafPasses(this.kernels.share, buffers, ALL_LEVELS, 4 * forest.side, 8 * forest.side),
      ...stage.transportPasses(forest.patches, copies, step),
      this.pullPass(buffers),
    ];
  }

  /** The words of a new tree are zero, so no cell has heat to spare. */
  settlePasses(copy: number, step: Step): Pass[] {
    const { forest } = this;
    const other = (copy + 1) % COPIES;
    const buffers = this.bind({ start: other, input: other, output: copy }, step);
    return [
      ...forest.leafPasses(this.kernels.level, buffers, ALL_LEVELS, forest.side ** 2 / 4, 0),
      this.pullPass(buffers),
    ];
  }

  private bind(copies: Roles, step: Step): Record<string, GPUBuffer> {
    const { states, words } = this.forest.patches;
    const [start, input, output] = [copies.start, copies.input, copies.output].map((copy) => states[copy][0]);
    return { ...step, start, input, output, words: words[0] };
  }

  private pullPass(buffers: Record<string, GPUBuffer>): Pass {
    const { forest } = this;
    const [pass] = forest.leafPasses(this.kernels.pull, buffers, ALL_LEVELS, 1, 5 * forest.side ** 2);
    return { ...pass, workgroups: patchWorkgroups(forest.patches.blocks[0], 0) };
  }
}
