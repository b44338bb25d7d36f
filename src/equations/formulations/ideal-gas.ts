import type { Equation } from '../equation.js';
import type { Formulation } from './formulation.js';

/**
 * The Euler equations for (ρ, u, v, p), or for (s, u, v, p) with the entropy s = ln p − γ·ln ρ.
 * Abgrall (2023), sections 2 and 3.
 */
export function idealGasForm(equation: Equation, gamma: number, usesEntropy: boolean): Formulation {
  const density = (values: Float64Array, i: number): number =>
    usesEntropy ? Math.exp((Math.log(values[i + 3]) - values[i]) / gamma) : values[i];
  return {
    fromConserved(out, o, state, i) {
      equation.toPrimitive(out, o, state, i);
      if (usesEntropy) out[o] = Math.log(out[o + 3]) - gamma * Math.log(out[o]);
    },
    toConserved(out, o, values, i) {
      out[o] = density(values, i);
      for (let k = 1; k < 4; k++) out[o + k] = values[i + k];
      equation.toConserved(out, o, out, o);
    },
    waveSpeeds(out, values, i) {
      const c = Math.sqrt((gamma * values[i + 3]) / density(values, i));
      out[0] = values[i + 1] - c;
      out[1] = out[2] = values[i + 1];
      out[3] = values[i + 1] + c;
    },
    scaleWaves(out, values, i, vector, factors) {
      const rho = density(values, i);
      const squared = (gamma * values[i + 3]) / rho;
      const impedance = rho * Math.sqrt(squared);
      const backward = 0.5 * factors[0] * (vector[3] - impedance * vector[1]);
      const forward = 0.5 * factors[3] * (vector[3] + impedance * vector[1]);
      out[0] = factors[1] * vector[0] + (usesEntropy ? 0 : (backward + forward - factors[1] * vector[3]) / squared);
      out[1] = (forward - backward) / impedance;
      out[2] = factors[2] * vector[2];
      out[3] = backward + forward;
    },
    jump(out, values, a, b) {
      const u = (values[a + 1] + values[b + 1]) / 2;
      const push = values[b + 1] - values[a + 1];
      const rise = values[b + 3] - values[a + 3];
      out[0] = usesEntropy ? u * (values[b] - values[a]) : values[b] * values[b + 1] - values[a] * values[a + 1];
      out[1] = u * push + rise / Math.sqrt(density(values, a) * density(values, b));
      out[2] = u * (values[b + 2] - values[a + 2]);
      out[3] = u * rise + (gamma * (values[a + 3] + values[b + 3]) * push) / 2;
    },
  };
}
