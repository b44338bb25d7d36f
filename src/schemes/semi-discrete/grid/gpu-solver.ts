import type { Gpu } from '../../../gpu/device.js';
import type { Pass } from '../../../gpu/kernel.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import { DataRange } from '../../../numerics/limiting/data-range.js';
import type { Parity } from '../../../numerics/time/clock.js';
import { GpuSolver } from '../../../numerics/time/gpu-solver.js';
import { COPIES, stagesFrom } from '../../../numerics/time/roles.js';
import type { GpuField } from '../../../solver/field.js';
import type { Piece } from '../../../solver/piece.js';
import type { Problem } from '../../../solver/problem.js';
import type { SavedRecord } from '../../../solver/solver.js';
import type { Team } from '../../../solver/team.js';
import { measureDivergence } from '../../../storage/grid/divergence.js';
import { GpuPatches, mostGpuSlots, nodeBytes } from '../../../storage/grid/gpu-patches.js';
import { GatheredPatches, gridHoldings, stripsOfRank } from '../../../storage/grid/part.js';
import type { Patches } from '../../../storage/grid/patches.js';
import { samplerFor, type Design } from './design.js';
import { describeRoles, GpuStage, residualPlanes } from './gpu-stage.js';
import { GpuGridLoads } from './loads.js';

export const wordPlanes = (design: Pick<Design, 'size' | 'isTransported' | 'diffused'>): number =>
  residualPlanes(design, COPIES)[0];

export class SemiDiscreteGridGpuSolver extends GpuSolver {
  cells = 0;
  field!: GpuField;
  protected readonly stagesPerStep = 3;
  private patches!: GpuPatches;
  /** What outputs read. */
  private whole!: Patches;
  private texture?: GPUTexture;
  private steps: readonly Pass[][] = [];

  constructor(
    gpu: Gpu,
    private readonly problem: Problem<CartesianMesh>,
    private readonly design: Design,
    cfl: number,
    private readonly team?: Team,
  ) {
    super(gpu, 'ThirdOrder', problem, cfl);
  }

  pieces(): AsyncIterable<Piece> {
    return this.whole.pieces(this.current);
  }

  diagnostics(): Promise<Record<string, number>> {
    return measureDivergence(this.whole, this.current);
  }

  save(): AsyncIterable<SavedRecord> {
    const planes = residualPlanes(this.design, this.current);
    return this.whole.save(this.current, this.team ? planes.map((_, k) => k + 1) : planes);
  }

  protected async load(records: AsyncIterable<SavedRecord>): Promise<void> {
    const wasRounded = await this.patches.load(this.current, records, residualPlanes(this.design, this.current));
    if (wasRounded) this.patches.repair(this.current, this.clock.bind());
  }

  protected async prepare(): Promise<void> {
    const { gpu, problem, design, buffers, clock } = this;
    const sizes = { copies: COPIES, wordPlanes: wordPlanes(design) };
    const blocks = stripsOfRank(problem, mostGpuSlots(gpu, problem, sizes.wordPlanes), this.team);
    const patches = await buffers.reserve(() => new GpuPatches(gpu, buffers, problem, blocks, sizes));
    this.patches = this.whole = patches;
    this.cells = patches.countCells();
    this.field = patches.field(() => this.current);
    const kernels = new GpuStage(gpu, buffers, problem, design, true);
    await buffers.reserve(() => kernels.cover(patches));
    this.texture = kernels.spareTexture;
    const compiling = Promise.all([kernels.compile(), patches.compile(undefined, kernels.texels)]);
    const initialising = this.initialise();
    await Promise.allSettled([compiling, initialising]);
    const [, range] = await Promise.all([compiling, initialising]);
    patches.repair(0, clock.bind());
    if (this.team) await this.joinTeam(this.team, range);
    const loads = (this.loads = await GpuGridLoads.of(gpu, buffers, problem, design, () => patches));
    this.steps = ([0, 1] as const).map((parity) => {
      const stages = stagesFrom(parity);
      const passes = stages.flatMap((stage) => {
        const step = clock.bind(parity, stage);
        const roles = buffers.create('roles', describeRoles(stage.roles, design, problem, range));
        return [
          ...kernels.passes(patches, stage.roles, { ...step, roles }),
          ...(loads?.stagePasses(patches, stage.roles, { ...step, roles }) ?? []),
          ...kernels.transportPasses(patches, stage.roles, { ...step, roles }),
          ...patches.ghostPasses(stage.roles.output, step),
        ];
      });
      return [...passes, ...patches.measurePasses(1 - parity, clock.bind(parity, stages.at(-1)), this.texture)];
    });
  }

  protected stepPasses(parity: Parity): readonly Pass[] {
    return this.steps[parity];
  }

  protected measurePasses(current: Parity): readonly Pass[] {
    const step = this.clock.bind();
    return [...this.patches.ghostPasses(current, step), ...this.patches.measurePasses(current, step, this.texture)];
  }

  private async joinTeam(team: Team, range: DataRange): Promise<void> {
    const { patches, design } = this;
    const bytes = nodeBytes(this.problem.equation);
    const holdings = gridHoldings(patches, bytes, residualPlanes(design, 0).length);
    range.includeTeam(team);
    const part = await this.join(team, holdings, (copy) => patches.stores(copy, residualPlanes(design, copy)));
    this.whole = new GatheredPatches(patches, part, bytes, (nodes) => patches.decode(nodes));
  }

  private async initialise(): Promise<DataRange> {
    const range = new DataRange(this.problem.equation);
    for (const nodes of this.patches.initialise(COPIES, samplerFor(this.problem, this.design))) {
      range.includeStates(nodes);
      // Lets the queue free each upload, and a page draw, before the next.
      await this.gpu.finish();
    }
    range.includeBoundaries(this.patches.boundaryTable, this.problem.endTime);
    return range;
  }
}
