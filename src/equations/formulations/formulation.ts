import type { StateMap, StateProbe } from '../equation.js';

/** An equation along x, written for other variables V as V_t + J(V)·V_x = 0. Families are numbered as in `Waves`. */
export interface Formulation {
  readonly fromConserved: StateMap;
  readonly toConserved: StateMap;
  /** Writes the speeds of the four families. */
  readonly waveSpeeds: StateProbe;
  /** Writes R·diag(factors)·R⁻¹ times `vector` to `out`, with the eigenvectors R of J at `values[i]`. */
  scaleWaves(out: Float64Array, values: Float64Array, i: number, vector: Float64Array, factors: Float64Array): void;
  /** Writes the integral of J·dV from `values[from]` to `values[to]`. Without it, J is taken at their mean. */
  jump?(out: Float64Array, values: Float64Array, from: number, to: number): void;
  /** Where J is diagonal: the family that carries each variable. */
  readonly carriers?: readonly number[];
}
