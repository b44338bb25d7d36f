import type { Formulation } from '../../../equations/formulations/formulation.js';
import { formulationsOf, type VariableSet } from '../../../equations/formulations/table.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import { SSP_METHODS, type SspMethod, type StageArrays } from '../../../numerics/time/stage.js';
import type { Problem } from '../../../solver/problem.js';
import { LatticeSolver } from '../../../storage/line/lattice-solver.js';
import { LaxFriedrichs } from '../../../storage/line/lax-friedrichs.js';
import type { EulerStage } from '../../../storage/line/line-solver.js';
import { Detector } from './detector.js';
import { HalfUpdates } from './half-updates.js';

export interface MixedOptions {
  readonly cfl: number;
  readonly limiter: string;
  readonly variables: VariableSet;
  readonly cascade: readonly number[];
  readonly watch: readonly string[];
  readonly integrator: SspMethod;
}

/**
 * Conserved averages with point values in other variables, and a MOOD cascade: Abgrall (2023). Points are stored as
 * conserved states, but advanced and combined in their own variables. A cell's mark counts the levels it has dropped.
 */
export class MixedVariablesSolver extends LatticeSolver {
  private readonly form: Formulation;
  private readonly halves: HalfUpdates;
  private readonly detector: Detector;
  private readonly firstOrder = new LaxFriedrichs(this.lattice, this.speeds);
  private readonly fluxes = this.lattice.allocate();
  private readonly work = new Float64Array(3 * this.equation.size);
  /** One point in its own variables. */
  private readonly point: StageArrays;

  constructor(
    problem: Problem<LineMesh>,
    private readonly options: MixedOptions,
  ) {
    super(problem, options.cfl);
    this.form = formulationsOf(this.equation)[options.variables]!;
    const [start, input, output] = [0, 1, 2].map(() => new Float64Array(this.equation.size));
    this.point = { start, input, output };
    this.halves = new HalfUpdates(this.lattice, this.form);
    const watched = options.watch.map((name) => this.equation.monitored.indexOf(name));
    this.detector = new Detector(this.lattice, watched);
  }

  protected attempt(time: number, dt: number): Attempt {
    return this.withRate(this.rungeKutta(this.stage, time, dt, SSP_METHODS[this.options.integrator]), time + dt);
  }

  protected override combine(arrays: StageArrays, weight: number): void {
    const { form, point, stride } = this;
    super.combine(arrays, weight);
    for (let at = 0; at < arrays.output.length; at += stride) {
      form.fromConserved(point.start, 0, arrays.start, at);
      form.fromConserved(point.input, 0, arrays.input, at);
      super.combine(point, weight);
      form.toConserved(arrays.output, at, point.output, 0);
    }
  }

  private readonly stage: EulerStage = (out, input, time, dt) => {
    const { lattice, halves, marks, work } = this;
    const { size, first, last } = lattice;
    lattice.fill(input, time);
    this.firstOrder.prepare(time, 2);
    this.fluxes.set(this.firstOrder.fluxes);
    halves.prepare(dt);
    marks.fill(0);
    for (let cell = first + 1; cell < last; cell += 2) this.propose(cell);
    if (this.options.limiter !== 'none') this.cascade(dt);
    marks[first - 1] = marks[first + 1];
    marks[last + 1] = marks[last - 1];
    lattice.wrap(marks);
    this.propose(first - 1);
    this.propose(last + 1);

    for (let cell = first + 1; cell < last; cell += 2)
      lattice.advanceAverage(out, (cell - first) * size, cell, this.fluxes, dt);
    for (let point = first; point <= last; point += 2) {
      for (let k = 0, at = point * size; k < size; k++, at++)
        work[k] = (halves.proposals[at - size] + halves.proposals[at]) / 2;
      this.form.toConserved(out, (point - first) * size, work, 0);
    }
    return this.countMarks();
  };

  /** Lowers the level of every cell that fails, until none does. The last level is always accepted. */
  private cascade(dt: number): void {
    const { lattice, marks } = this;
    const { first, last, isPeriodic } = lattice;
    this.detector.prepare(this.halves.centres);
    let failed: number[] = [];
    for (let cell = first + 1; cell < last; cell += 2) if (this.fails(cell, dt)) failed.push(cell);
    while (failed.length > 0) {
      const touched = new Set(failed);
      for (const cell of failed) {
        marks[cell]++;
        this.propose(cell);
        if (this.options.cascade[marks[cell]] > 0) continue;
        for (const point of [cell - 1, cell + 1]) {
          const twin = isPeriodic && (point === first || point === last) ? first + last - point : point;
          for (const node of [point, twin]) {
            this.firstOrder.flux(this.fluxes, node * lattice.size, node - 1, node + 1);
            touched.add(node - 1).add(node + 1);
          }
        }
      }
      failed = [...touched].filter((cell) => cell > first && cell < last && this.fails(cell, dt));
    }
  }

  private fails(cell: number, dt: number): boolean {
    const { form, work, halves } = this;
    const { size } = this.lattice;
    if (this.marks[cell] === this.options.cascade.length - 1) return false;
    this.lattice.advanceAverage(work, 0, cell, this.fluxes, dt);
    form.toConserved(work, size, halves.proposals, (cell - 1) * size);
    form.toConserved(work, 2 * size, halves.proposals, cell * size);
    return !this.detector.accepts(cell, work);
  }

  private propose(cell: number): void {
    const { marks, speeds } = this;
    const level = this.options.cascade[marks[cell]];
    const speed = level === 0 ? Math.max(speeds.between(cell - 1, cell), speeds.between(cell, cell + 1)) : 0;
    this.halves.propose(cell, level, marks[cell] > 0, speed);
  }
}
