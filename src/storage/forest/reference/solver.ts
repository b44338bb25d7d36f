import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { Polynomials } from '../../../numerics/gauges/spots.js';
import { ReferenceSolver, type Attempt } from '../../../numerics/time/reference-solver.js';
import type { GridPiece } from '../../../solver/piece.js';
import type { Problem } from '../../../solver/problem.js';
import type { Budget, SavedRecord } from '../../../solver/solver.js';
import { patchPolynomials } from '../../grid/polynomials.js';
import { timingOf } from '../forest.js';
import type { AdaptiveMethod, ReferenceStepper } from '../method.js';
import { ReferenceForest } from './forest.js';

export class AdaptiveReferenceSolver extends ReferenceSolver {
  private readonly forest: ReferenceForest;
  private readonly stepper: ReferenceStepper;
  private current = 0;

  constructor(
    problem: Problem<CartesianMesh>,
    private readonly method: AdaptiveMethod,
  ) {
    const forest = new ReferenceForest(problem, method);
    super(
      timingOf(() => forest, problem),
      method.cfl,
    );
    this.forest = forest;
    this.stepper = method.reference(forest);
    this.loads = this.stepper.loads;
    this.settle();
  }

  get cells(): number {
    return this.forest.cells;
  }

  override async advance(target: number, budget?: Budget): Promise<void> {
    const { forest } = this;
    try {
      await forest.regridder.advance(this, target, budget, {
        step: (stretch) => super.advance(target, stretch),
        regrid: () => {
          if (!forest.regrid(this.current, this.progress.time)) return;
          this.settle();
          this.remeasure();
        },
      });
    } finally {
      forest.regridder.warnings.add(this.stepper.warning?.());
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

  protected load(records: AsyncIterable<SavedRecord>): Promise<void> {
    return this.forest.restore(this.current, this.progress.time, records);
  }

  protected polynomials(): Polynomials {
    return patchPolynomials(this.forest.patches, this.current);
  }

  protected measure(time: number): number {
    return Math.max(this.forest.patches.measure(this.current, time).rate, this.stepper.leastRate?.() ?? 0);
  }

  protected attempt(time: number, dt: number): Attempt {
    const outcome = this.stepper.attempt(this.current, time, dt);
    if (outcome.fault) {
      this.forest.registers.clear();
      return outcome;
    }
    const { rate, fault } = this.forest.patches.measure(1 - this.current, time + dt);
    return { ...outcome, fault, rate: Math.max(rate, this.stepper.leastRate?.() ?? 0) };
  }

  protected accept(): void {
    this.current = 1 - this.current;
  }

  private settle(): void {
    const { progress, current } = this;
    const added = this.stepper.settle?.(current);
    if (!added) return;
    this.forest.fillGhosts(current, progress.time);
    this.progress = { ...progress, addedEnergy: progress.addedEnergy.map((amount, k) => amount + added[k]) };
  }
}
