import { z } from 'zod';
import { call, variable, type Formula } from '../expression/formula.js';
import { formulaText, real, type FormulaText } from '../expression/keys.js';
import type { EquationContext } from './definition.js';
import type { Equation } from './equation.js';

export const adiabaticIndex = (usual: number) =>
  real(z.number().gt(1)).default(usual).describe('Ratio of specific heats.');

export const gravityKey = z
  .tuple([formulaText, formulaText])
  .optional()
  .describe('Acceleration [gx, gy], as numbers or formulas of x, y and t.');

/** The force and the work of gravity, by conserved variable. */
export function gravitySource(
  gravity: readonly FormulaText[] | undefined,
  context: EquationContext,
): Record<string, Formula> {
  if (!gravity) return {};
  const [rhou, rhov] = gravity.map((text, k) => call('*', variable('rho'), context.formula(text, ['gravity', k])));
  return { rhou, rhov, E: call('+', call('*', rhou, variable('u')), call('*', rhov, variable('v'))) };
}

/** Raises the total energy at `state[at]` where rounding alone has consumed the internal energy. */
export function restoreEnergy(state: Float64Array, at: number, internal: number): void {
  const noise = Number.EPSILON * state[at];
  if (internal < 2 * noise && internal > -64 * noise) state[at] += 2 * noise - internal;
}

/** Limiters watch the density and the pressure, whose noise is that of the total energy at index `energy`. */
export function monitorGas(
  gamma: number,
  energy: number,
  pressure: (state: Float64Array, i: number) => number,
): Pick<Equation, 'monitored' | 'positiveCount' | 'monitor' | 'monitorScale'> {
  return {
    monitored: ['rho', 'p'],
    positiveCount: 2,
    monitor(out, state, i) {
      out[0] = state[i];
      out[1] = pressure(state, i);
    },
    monitorScale(out, state, i) {
      out[0] = 0;
      out[1] = (gamma - 1) * Math.abs(state[i + energy]);
    },
  };
}
