import type { LineMesh } from '../../../mesh/mesh.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import { INTEGRATORS, RungeKutta, type Integrator } from '../../../numerics/time/runge-kutta.js';
import type { Problem } from '../../../solver/problem.js';
import { LatticeSolver } from '../../../storage/line/lattice-solver.js';
import { constantWaves } from '../../checks/linear.js';
import { applyStencil, DERIVATIVES, type Stencil } from '../implicit/stencil.js';
import { centralProduct, upwindProduct, type InnerProduct, type NormWeights } from './norms.js';

export interface SummationOptions {
  readonly cfl: number;
  readonly operator: 'upwind' | 'central';
  readonly integrator: Integrator;
  readonly relaxation: boolean;
  readonly norm: NormWeights;
}

/** A factor outside this range comes from a step far beyond stability, or from rounding noise, and is not used. */
const LEAST_RELAXATION = 0.1;
const MOST_RELAXATION = 10;

/** Semi-discrete Active Flux for one advected quantity on a uniform periodic line. */
export class SummationByPartsSolver extends LatticeSolver {
  private readonly speed: number;
  private readonly derivative: Stencil;
  private readonly stepper: RungeKutta;
  private readonly central: InnerProduct;
  private readonly increment: Float64Array;

  constructor(
    problem: Problem<LineMesh>,
    private readonly options: SummationOptions,
  ) {
    super(problem, options.cfl);
    this.speed = constantWaves(problem)![0].speed;
    const upwind = this.speed > 0 ? DERIVATIVES.minus : DERIVATIVES.plus;
    this.derivative = options.operator === 'central' ? DERIVATIVES.central : upwind;
    this.stepper = new RungeKutta(INTEGRATORS[options.integrator], this.state.length);
    this.central = centralProduct(options.norm);
    this.increment = new Float64Array(this.state.length);
  }

  async diagnostics(): Promise<Record<string, number>> {
    const { state, cells } = this;
    const { length, conserved } = this.problem.units;
    const unit = this.widths[0] * length * conserved[0] ** 2;
    return {
      centralEnergy: unit * this.central(state, state, 2 * cells),
      upwindEnergy: unit * upwindProduct(state, state, 2 * cells),
    };
  }

  protected override measure(): number {
    return Math.abs(this.speed) / this.widths[0];
  }

  protected attempt(time: number, dt: number): Attempt {
    const { state, next, increment } = this;
    this.stepper.step(next, state, time, dt, this.slope);
    const factor = this.options.relaxation ? this.relaxationFactor() : 1;
    if (factor !== 1) for (let k = 0; k < next.length; k++) next[k] = state[k] + factor * dt * increment[k];
    this.constrain(next, time + factor * dt);
    return { fault: this.findFault(next), limited: 0, taken: factor * dt };
  }

  private readonly slope = (out: Float64Array, unknowns: Float64Array): void =>
    applyStencil(out, this.derivative, unknowns, 2 * this.cells, -this.speed / this.widths[0]);

  /** Ketcheson's γ = 2·Σ bᵢ⟨zᵢ, kᵢ⟩ / ⟨d, d⟩, in the operator's own norm. It leaves d in `increment`. */
  private relaxationFactor(): number {
    const { increment } = this;
    const { table, slopes } = this.stepper;
    const product = this.options.operator === 'central' ? this.central : upwindProduct;
    const count = 2 * this.cells;
    let gain = 0;
    for (let stage = 1; stage < slopes.length; stage++) {
      this.sumSlopes(table.a[stage]);
      gain += table.b[stage] * product(increment, slopes[stage], count);
    }
    this.sumSlopes(table.b);
    const factor = (2 * gain) / product(increment, increment, count);
    return factor > LEAST_RELAXATION && factor < MOST_RELAXATION ? factor : 1;
  }

  private sumSlopes(weights: readonly number[]): void {
    const { increment } = this;
    increment.fill(0);
    for (let stage = 0; stage < weights.length; stage++) {
      const slope = this.stepper.slopes[stage];
      for (let k = 0; k < increment.length; k++) increment[k] += weights[stage] * slope[k];
    }
  }
}
