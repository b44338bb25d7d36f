import { formulationsOf, type VariableSet } from '../../../equations/formulations/table.js';
import { SIMPSON } from '../../../math/quadrature.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import type { Problem } from '../../../solver/problem.js';
import { LatticeSolver } from '../../../storage/line/lattice-solver.js';
import { Data, fixedPoint, projector, rungeKutta, type Evolution } from './evolution.js';
import { Reconstruction } from './reconstruction.js';

export const EVOLUTIONS = {
  'entropy-fix': (data) => fixedPoint(data, true),
  'fixed-point': (data) => fixedPoint(data, false),
  'runge-kutta-fix': (data, alpha) => rungeKutta(data, true, alpha),
  'runge-kutta': (data, alpha) => rungeKutta(data, false, alpha),
  projector,
} satisfies Record<string, (data: Data, alpha: number) => Evolution>;

export interface OneStepOptions {
  readonly cfl: number;
  readonly limiter: string;
  readonly evolution: keyof typeof EVOLUTIONS;
  readonly variables: VariableSet;
  readonly alpha: number;
}

/** One-step Active Flux: points follow characteristics to the middle and the end of a step, and give Simpson's flux. */
export class OneStepSolver extends LatticeSolver {
  private readonly reconstruction: Reconstruction;
  private readonly evolve: Evolution;
  private readonly fluxes = this.lattice.allocate();
  private readonly flux = new Float64Array(this.equation.size);

  constructor(problem: Problem<LineMesh>, { cfl, limiter, evolution, variables, alpha }: OneStepOptions) {
    super(problem, cfl);
    this.reconstruction = new Reconstruction(this.lattice, limiter);
    const data = new Data(this.lattice, formulationsOf(this.equation)[variables]!, this.reconstruction);
    this.evolve = EVOLUTIONS[evolution](data, alpha);
  }

  protected attempt(time: number, dt: number): Attempt {
    const { lattice, equation, next, fluxes, flux } = this;
    const { size, first, last } = lattice;
    lattice.fill(this.state, time);
    this.reconstruction.prepare(this.marks);
    fluxes.fill(0);
    next.set(this.state);
    SIMPSON.nodes.forEach((share, q) => {
      if (share > 0) this.evolvePoints(time, share * dt);
      for (let point = first; point <= last; point += 2) {
        equation.flux(flux, 0, next, (point - first) * size, 1, 0, lattice.siteOf(point, time + share * dt));
        for (let k = 0; k < size; k++) fluxes[point * size + k] += SIMPSON.weights[q] * flux[k];
      }
    });
    for (let cell = first + 1; cell < last; cell += 2)
      lattice.advanceAverage(next, (cell - first) * size, cell, fluxes, dt);
    return this.withRate({ fault: this.findFault(next), limited: this.countMarks() }, time + dt);
  }

  private evolvePoints(time: number, span: number): void {
    const { size, first, last } = this.lattice;
    for (let point = first; point <= last; point += 2) this.evolve(this.next, (point - first) * size, point, span);
    this.constrain(this.next, time + span);
  }
}
