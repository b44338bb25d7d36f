import type { Gpu } from '../../../gpu/device.js';
import { submitPasses, type Pass } from '../../../gpu/kernel.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { Parity } from '../../../numerics/time/clock.js';
import { GpuSolver } from '../../../numerics/time/gpu-solver.js';
import type { GridField } from '../../../solver/field.js';
import type { GridPiece } from '../../../solver/piece.js';
import type { Problem } from '../../../solver/problem.js';
import type { Budget, SavedRecord } from '../../../solver/solver.js';
import type { StepBuffers } from '../../grid/gpu-patches.js';
import { timingOf } from '../forest.js';
import type { AdaptiveMethod, GpuStepper } from '../method.js';
import { GpuForest } from './forest.js';

export class AdaptiveGpuSolver extends GpuSolver {
  field!: GridField;
  private forest!: GpuForest;
  private stepper!: GpuStepper;
  /** By parity, for the present tree. */
  private steps: Pass[][] = [];

  constructor(
    gpu: Gpu,
    private readonly problem: Problem<CartesianMesh>,
    private readonly method: AdaptiveMethod,
  ) {
    super(
      gpu,
      'Adaptive',
      timingOf(() => this.forest, problem),
      method.cfl,
    );
  }

  get cells(): number {
    return this.forest.cells;
  }

  protected get stagesPerStep(): number {
    return this.stepper.stagesPerStep;
  }

  override async advance(target: number, budget?: Budget): Promise<void> {
    const { forest } = this;
    try {
      await forest.regridder.advance(this, target, budget, {
        // A regrid may use up the time. Any time at all gets stretched over the read-back that a step costs anyway.
        step: ({ steps, seconds }) => super.advance(target, { steps, seconds: Math.max(seconds!, Number.MIN_VALUE) }),
        regrid: async () => {
          if (!(await forest.regrid(this.current))) return;
          this.steps = [];
          this.settle();
          this.remeasure();
        },
      });
    } finally {
      forest.regridder.warnings.add(await this.stepper.warning?.());
    }
  }

  pieces(): AsyncIterable<GridPiece> {
    return this.forest.patches.pieces(this.current);
  }

  async diagnostics(): Promise<Record<string, number>> {
    return { ...(await this.method.diagnostics(this.forest.patches, this.current)), ...this.forest.measures() };
  }

  takeWarnings(): string[] {
    return this.forest.regridder.warnings.take();
  }

  save(): AsyncIterable<SavedRecord> {
    return this.forest.save(this.current);
  }

  protected async prepare(): Promise<void> {
    const { gpu, buffers, clock, problem, method } = this;
    this.forest = new GpuForest(gpu, buffers, clock, problem, method);
    const work = [method.gpu(this.forest), this.forest.start()] as const;
    await Promise.allSettled(work);
    [this.stepper] = await Promise.all(work);
    this.loads = this.stepper.loads;
    this.settle();
    this.field = this.forest.field(() => this.current);
  }

  protected async load(records: AsyncIterable<SavedRecord>): Promise<void> {
    this.steps = [];
    if (await this.forest.load(this.current, records)) this.forest.patches.repair(this.current, this.clock.bind());
  }

  protected stepPasses(parity: Parity): readonly Pass[] {
    return (this.steps[parity] ??= [
      ...this.stepper.passes(parity),
      ...this.ratePasses(1 - parity, this.clock.bind(parity, { weight: 1, start: 0, end: 1 })),
    ]);
  }

  protected measurePasses(current: Parity): readonly Pass[] {
    const step = this.clock.bind();
    return [...this.forest.ghostPasses(current, step), ...this.ratePasses(current, step)];
  }

  private settle(): void {
    const { current, clock } = this;
    const passes = this.stepper.settlePasses?.(current);
    if (passes) submitPasses(this.gpu, [...this.forest.ghostPasses(current, clock.bind()), ...passes]);
  }

  private ratePasses(copy: number, step: StepBuffers): Pass[] {
    return [...this.forest.patches.measurePasses(copy, step), ...(this.stepper.leastRatePasses?.(step) ?? [])];
  }
}
