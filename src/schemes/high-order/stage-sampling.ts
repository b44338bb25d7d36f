import type { Matrix } from '../../math/matrix.js';
import { lagrangeSlopes } from '../../math/polynomial.js';
import { lobatto } from '../../math/quadrature.js';
import type { ButcherTable } from '../../numerics/time/runge-kutta.js';

/**
 * How the stages of a step see a given function of time. A stage is a cruder approximation than the step, and data that
 * are exact at its time would cost the step its order (Carpenter, Gottlieb, Abarbanel and Don 1995). So each stage gets
 * what the Runge-Kutta method itself makes of the function, from samples over the step.
 */
export interface StageSampling {
  /** The times of the samples, as shares of the step. */
  readonly shares: readonly number[];
  /** By stage, the weights of the samples in the value, and in the time derivative times Δt. */
  readonly values: Matrix;
  readonly slopes: Matrix;
}

export function stageSampling({ a, c }: ButcherTable, count: number): StageSampling {
  const shares = lobatto(count).nodes;
  const slopes = c.map((share) => lagrangeSlopes(shares, share));
  const values = a.map((row) =>
    shares.map((_, k) => row.reduce((sum, weight, j) => sum + weight * slopes[j][k], Number(k === 0))),
  );
  return { shares, values, slopes };
}
