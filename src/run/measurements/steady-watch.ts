import type { Case } from '../../case/check.js';
import { dependsOn } from '../../expression/formula.js';
import { cellCount } from '../../mesh/geometry.js';
import type { Piece } from '../../solver/piece.js';
import type { Problem } from '../../solver/problem.js';
import type { Budget, Solver } from '../../solver/solver.js';
import type { SavedTable } from './table.js';

/** The least number of steps between two looks at the flow, once it has started. */
const WINDOW = 100;
const SAVED = 'steady/';
const FIGURES = ['time', 'steps', 'largest', 'residual'] as const;

/** Whether a boundary or a source may yet disturb a flow that stands still. */
function isDriven({ boundaries, source }: Problem): boolean {
  const rules = [...boundaries.values()].flat();
  return dependsOn(
    [...rules.flatMap(({ where, state = [] }) => [where ?? [], state].flat()), ...(source?.formulas ?? [])],
    't',
  );
}

const keyOf = (piece: Piece): string => (piece.kind === 'grid' ? `${piece.x} ${piece.y}` : piece.kind);

/**
 * Follows the residual: the mean change of the conserved averages between two looks, over the time between them, as a
 * share of the largest so far. Looks go by the count of steps, so that neither batches nor outputs change them.
 */
export class SteadyWatch {
  private figures: Record<(typeof FIGURES)[number], number> = { time: 0, steps: 0, largest: 0, residual: 1 };
  /** The averages at the last look, by piece. */
  private seen = new Map<string, Float64Array>();
  private readonly window: number;
  private isEndTold = false;

  constructor(
    private readonly checked: Case,
    private readonly solver: Solver,
    private readonly stepper: Pick<Solver, 'advance'>,
  ) {
    this.window = Math.max(WINDOW, Math.round(Math.sqrt(cellCount(checked.problem.mesh))));
  }

  get residual(): number {
    return this.figures.residual;
  }

  /** Without `time.steady` there is nothing to converge to. */
  get isConverged(): boolean {
    return this.residual <= (this.checked.description.time.steady ?? -1);
  }

  /** At steps 1, 2, 4 and so on, which catch the first shock of the start, and then once in each window. */
  private get nextLook(): number {
    const { steps } = this.figures;
    return steps + Math.min(Math.max(steps, 1), this.window - (steps % this.window));
  }

  /** `Solver.advance`, with stops to look. It returns after a look that finds the flow steady. */
  async advance(target: number, { steps = Infinity, seconds = Infinity }: Budget = {}): Promise<void> {
    const { solver } = this;
    const [deadline, lastStep] = [performance.now() + 1000 * seconds, solver.progress.steps + steps];
    do {
      const budget = {
        steps: Math.min(lastStep, this.nextLook) - solver.progress.steps,
        seconds: (deadline - performance.now()) / 1000,
      };
      await this.stepper.advance(target, budget);
      if (solver.progress.steps < this.nextLook) return;
      await this.look();
    } while (!this.isConverged && performance.now() < deadline);
  }

  takeWarnings(): string[] {
    const { description, problem } = this.checked;
    const { steady, end } = description.time;
    if (!steady || this.isConverged || this.isEndTold || this.solver.progress.time < problem.endTime) return [];
    this.isEndTold = true;
    const local = description.scheme.localSteps
      ? ' With local steps, the result is not the flow at that time either.'
      : '';
    return [
      `The run has not converged: at time.end = ${end} its residual is ${this.residual.toExponential(1)}, and time.steady ` +
        `asks for ${steady.toExponential()}.${local} Resume it with a later end, unless the history shows that the flow does not settle.`,
    ];
  }

  private async look(): Promise<void> {
    const { solver, figures, seen: before } = this;
    const { time, steps } = solver.progress;
    let [change, size] = [0, 0];
    let count = 0;
    this.seen = new Map();
    for await (const piece of solver.pieces()) {
      const [{ averages }, earlier] = [piece, before.get(keyOf(piece))];
      this.seen.set(keyOf(piece), averages);
      if (!earlier) continue;
      for (let k = 0; k < averages.length; k++) {
        change += Math.abs(averages[k] - earlier[k]);
        size += Math.abs(averages[k]);
      }
      count += averages.length;
    }
    this.figures = { ...figures, time, steps };
    if (count === 0) return;
    const rate = change / count / (time - figures.time);
    const largest = Math.max(figures.largest, rate);
    // A flow that starts steady has no residual to fall from.
    const rounding = (solver.backend === 'gpu' ? 2 ** -24 : 2 ** -50) * size;
    const isStill = change <= rounding && steps >= this.window && !isDriven(this.checked.problem);
    this.figures = { time, steps, largest, residual: isStill ? 0 : largest > 0 ? rate / largest : 1 };
  }

  save(): SavedTable[] {
    return [
      { name: SAVED, columns: FIGURES, values: Float64Array.from(FIGURES, (name) => this.figures[name]) },
      ...Array.from(this.seen, ([key, values]) => ({ name: SAVED + key, columns: ['average'], values })),
    ];
  }

  /** Call it when the solver is in its first state, or has been put in that of a checkpoint with these tables. */
  async start(saved: readonly SavedTable[] = []): Promise<void> {
    const [first, ...pieces] = saved.filter(({ name }) => name.startsWith(SAVED));
    this.seen = new Map(pieces.map(({ name, values }) => [name.slice(SAVED.length), values]));
    if (first) FIGURES.forEach((name, k) => (this.figures[name] = first.values[k]));
    else await this.look();
  }
}
