import type { Site } from '../../../equations/equation.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { ReferenceSolver, type Attempt } from '../../../numerics/time/reference-solver.js';
import { RungeKutta } from '../../../numerics/time/runge-kutta.js';
import type { GridPiece } from '../../../solver/piece.js';
import type { SavedRecord } from '../../../solver/solver.js';
import type { GridScheme } from './grid-scheme.js';
import { loadRows, PieceReader, saveRows, writeInitialState, type RowStore } from './rows.js';

/** Where a stage stands: its number, its time, and the step that it belongs to. */
export interface StageTime {
  stage: number;
  time: number;
  stepStart: number;
  dt: number;
}

/** The discretisation in space, in f64. */
export interface GridOperator {
  /** Writes the time derivative of every unknown. It may fill the margins of `state`. */
  slope(out: Float64Array, state: Float64Array, when: StageTime): void;
  /** Imposes conditions on the result of a stage. */
  constrain?(state: Float64Array, when: StageTime): void;
  /** The wave speed of a state over the cell width: the step is cfl over the largest. */
  rate(state: Float64Array, at: number, site: Site): number;
  /** The largest rate of the states beyond the boundaries. */
  outerRate?(time: number): number;
}

/** The f64 solver of every scheme on a uniform grid. */
export class GridReferenceSolver extends ReferenceSolver {
  readonly cells: number;
  private accepted: Float64Array;
  private trial: Float64Array;
  private readonly method: RungeKutta;
  private readonly admissibility: Admissibility;
  private readonly site: Site = { x: 0, y: 0, t: 0 };
  private readonly when: StageTime = { stage: 0, time: 0, stepStart: 0, dt: 0 };
  private readonly store: RowStore;
  private readonly reader: PieceReader;

  constructor(
    private readonly scheme: GridScheme,
    private readonly operator: GridOperator,
  ) {
    super(scheme.problem, scheme.cfl);
    const { layout } = scheme;
    this.reader = new PieceReader(scheme);
    this.cells = layout.nx * layout.ny;
    this.accepted = new Float64Array(layout.length);
    this.trial = new Float64Array(layout.length);
    this.method = new RungeKutta(scheme.integrator, layout.length);
    this.admissibility = new Admissibility(scheme.problem.equation);
    const rowStart = (j: number): number => layout.at(-layout.margin, j);
    this.store = {
      read: async (first, count) => this.accepted.slice(rowStart(first), rowStart(first + count)),
      write: (first, rows) => this.accepted.set(rows, rowStart(first)),
    };
    writeInitialState(this.store, scheme);
  }

  pieces(): AsyncIterable<GridPiece> {
    return this.reader.pieces(this.store, this.progress.time);
  }

  takeWarnings(): string[] {
    return this.reader.warnings.take();
  }

  save(): AsyncIterable<SavedRecord> {
    return saveRows(this.store, this.scheme.layout, Float64Array);
  }

  protected load(records: AsyncIterable<SavedRecord>): Promise<void> {
    return loadRows(this.store, this.scheme.layout, records);
  }

  protected measure(time: number): number {
    return this.inspect(this.accepted, time).rate ?? Infinity;
  }

  protected attempt(time: number, dt: number): Attempt {
    this.when.stepStart = time;
    this.when.dt = dt;
    this.method.step(this.trial, this.accepted, time, dt, this.slope, this.constrain);
    let outcome = this.inspect(this.trial, time + dt);
    if (!outcome.fault) return outcome;
    // Later stages spread a fault and turn it into NaN, so go back for the stage that made it.
    this.method.step(this.trial, this.accepted, time, dt, this.slope, (state, stageEnd) => {
      this.constrain(state);
      outcome = this.inspect(state, stageEnd);
      return !outcome.fault;
    });
    return outcome;
  }

  protected accept(): void {
    [this.accepted, this.trial] = [this.trial, this.accepted];
  }

  private readonly slope = (out: Float64Array, state: Float64Array, time: number, stage: number): void => {
    this.when.stage = stage;
    this.when.time = time;
    this.operator.slope(out, state, this.when);
  };

  private readonly constrain = (state: Float64Array): boolean => {
    this.operator.constrain?.(state, this.when);
    return true;
  };

  private inspect(state: Float64Array, time: number): Attempt {
    const { site, operator } = this;
    const { layout, stateSlots } = this.scheme;
    let rate = operator.outerRate?.(time) ?? 0;
    site.t = time;
    for (const place of stateSlots) {
      for (let j = layout.first(1, place); j < layout.ny; j++) {
        for (let i = layout.first(0, place); i < layout.nx; i++) {
          const at = layout.at(i, j, place.slot);
          layout.locate(site, i, j, place);
          if (!this.admissibility.isAdmissible(state, at)) {
            return { limited: 0, fault: { state: state.slice(at, at + layout.size), x: site.x, y: site.y } };
          }
          rate = Math.max(rate, operator.rate(state, at, site));
        }
      }
    }
    return { limited: 0, rate };
  }
}
