import type { Formulation } from './formulation.js';

/** Completes a formulation in Riemann invariants. `carriers` names the family that carries each. */
export function invariantForm(
  carriers: readonly number[],
  parts: Pick<Formulation, 'fromConserved' | 'toConserved' | 'waveSpeeds'>,
): Formulation {
  return {
    ...parts,
    carriers,
    scaleWaves(out, _values, _i, vector, factors) {
      for (let k = 0; k < carriers.length; k++) out[k] = factors[carriers[k]] * vector[k];
    },
  };
}
