import { IDEAL_GAS } from '../abilities.js';
import type { Equation, StateMap, Waves } from '../equation.js';
import type { Formulation } from './formulation.js';
import { idealGasForm } from './ideal-gas.js';

export const VARIABLE_SETS = ['primitive', 'entropy', 'invariants', 'conserved'] as const;
export type VariableSet = (typeof VARIABLE_SETS)[number];

function conservedForm({ size, flux }: Equation, waves: Waves): Formulation {
  const site = { x: 0, y: 0, t: 0 };
  const before = new Float64Array(size);
  const copy: StateMap = (out, o, state, i) => {
    for (let k = 0; k < size; k++) out[o + k] = state[i + k];
  };
  return {
    fromConserved: copy,
    toConserved: copy,
    waveSpeeds: (out, state, i) => waves.waveSpeeds(out, state, i, 1, 0, site),
    scaleWaves: (out, state, i, vector, factors) => waves.scaleWaves(out, 0, state, i, vector, 0, 1, 0, factors),
    jump(out, states, from, to) {
      flux(before, 0, states, from, 1, 0, site);
      flux(out, 0, states, to, 1, 0, site);
      for (let k = 0; k < size; k++) out[k] -= before[k];
    },
  };
}

/** The sets of variables that an equation can be written in, the most usual first. Its flux must not vary with x or t. */
export function formulationsOf(equation: Equation): Partial<Record<VariableSet, Formulation>> {
  const { invariants, waves } = equation;
  const idealGas = IDEAL_GAS.of(equation);
  return {
    ...(idealGas && {
      primitive: idealGasForm(equation, idealGas.gamma, false),
      entropy: idealGasForm(equation, idealGas.gamma, true),
    }),
    ...(waves && { conserved: conservedForm(equation, waves) }),
    ...(invariants && { invariants }),
  };
}
