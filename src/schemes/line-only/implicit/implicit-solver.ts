import type { LineMesh } from '../../../mesh/mesh.js';
import type { Problem } from '../../../solver/problem.js';
import type { Budget } from '../../../solver/solver.js';
import { fastestSpeed } from '../../checks/linear.js';
import type { ImplicitScheme } from './implicit.js';
import type { Stencil } from './stencil.js';
import { StencilSolver } from './stencil-solver.js';

/** At their lower limit some steps are singular. */
const MARGIN = 1.001;

/** The Courant number of the fastest wave in a step of the usual size. */
export function usualCourant({ fixedStep, mesh: { edges } }: Problem<LineMesh>, speed: number, cfl: number): number {
  return fixedStep === undefined ? cfl : (fixedStep * speed * (edges.length - 1)) / (edges.at(-1)! - edges[0]);
}

/**
 * Most implicit schemes are unstable for short steps. So steps stretch to reach a target in equal strides, and a wave
 * that still moves too little takes the safe step, unless the case itself asks for a step below the limit.
 */
export class ImplicitSolver extends StencilSolver {
  private target = Infinity;
  private safeBelow: number;

  constructor(
    problem: Problem<LineMesh>,
    private readonly nominalCfl: number,
    private readonly scheme: ImplicitScheme,
  ) {
    super(problem, nominalCfl, scheme.step);
    const usual = usualCourant(problem, fastestSpeed(this.waves), nominalCfl);
    this.safeBelow = Math.min(MARGIN * scheme.stableAbove, usual * (1 - 1e-5));
  }

  override async advance(target: number, budget?: Budget): Promise<void> {
    this.target = target;
    await super.advance(target, budget);
  }

  /** Shows the scheme's own step at every size. */
  override amplify(out: Float64Array, input: Float64Array, dt: number): void {
    const { safeBelow } = this;
    this.safeBelow = 0;
    this.forgetFactors();
    super.amplify(out, input, dt);
    this.safeBelow = safeBelow;
    this.forgetFactors();
  }

  protected override measure(): number {
    const rate = super.measure();
    const strides = ((this.target - this.progress.time) * rate) / this.nominalCfl;
    return strides > 1 && strides < Infinity ? (rate * Math.floor(strides + 1e-6)) / strides : rate;
  }

  protected override stepAt(courant: number): Stencil {
    if (courant < this.safeBelow) return this.scheme.safeStep(courant);
    try {
      return super.stepAt(courant);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      // The fit in time is singular at this Courant number. An empty step is singular too, and gets vetoed.
      return [[], []];
    }
  }
}
