import { defineEquation } from './definition.js';
import type { Equation, StateMap } from './equation.js';
import { invariantForm } from './formulations/invariants.js';
import { adiabaticIndex } from './gas.js';

const copy: StateMap = (out, o, state, i) => {
  out[o] = state[i];
  out[o + 1] = state[i + 1];
};

function setSpeeds(out: Float64Array, c: number): void {
  out[0] = -c;
  out[1] = out[2] = 0;
  out[3] = c;
}

/** The p-system ρ_t + u_x = 0, u_t + (ρ^γ)_x = 0. Nothing moves along y. */
export function pSystem(gamma: number): Equation {
  const celerity = (rho: number): number => Math.sqrt(gamma * Math.max(rho, 0) ** (gamma - 1));
  /** From the invariants 2ρc/(γ + 1) ∓ u. */
  const densityOf = (values: Float64Array, i: number): number =>
    (((gamma + 1) * Math.max(values[i] + values[i + 1], 0)) / (4 * Math.sqrt(gamma))) ** (2 / (gamma + 1));
  return {
    type: 'p-system',
    size: 2,
    primitives: ['rho', 'u'],
    conserved: ['rho', 'u'],
    optional: ['u'],
    vectors: {},
    parameters: { gamma },
    toConserved: copy,
    toPrimitive: copy,
    flux(out, o, state, i, nx) {
      out[o] = nx * state[i + 1];
      out[o + 1] = nx * state[i] ** gamma;
    },
    speed: (state, i, nx) => Math.abs(nx) * celerity(state[i]),
    mirror(out, o, state, i, nx) {
      out[o] = state[i];
      out[o + 1] = (1 - 2 * nx * nx) * state[i + 1];
    },
    monitored: ['rho', 'u'],
    positiveCount: 1,
    monitor: (out, state, i) => copy(out, 0, state, i),
    monitorScale(out, state, i) {
      out[0] = 0;
      out[1] = state[i] * celerity(state[i]);
    },
    jacobianProduct(out, o, state, i, vector, j, nx) {
      out[o] = nx * vector[j + 1];
      out[o + 1] = nx * celerity(state[i]) ** 2 * vector[j];
    },
    waves: {
      waveSpeeds: (out, state, i, nx) => setSpeeds(out, Math.abs(nx) * celerity(state[i])),
      scaleWaves(out, o, state, i, vector, j, nx, _ny, factors) {
        const c = nx < 0 ? -celerity(state[i]) : celerity(state[i]);
        const backward = 0.5 * (vector[j] - vector[j + 1] / c) * factors[0];
        const forward = 0.5 * (vector[j] + vector[j + 1] / c) * factors[3];
        out[o] = forward + backward;
        out[o + 1] = (forward - backward) * c;
      },
    },
    invariants: invariantForm([0, 3], {
      fromConserved(out, o, state, i) {
        const swell = (2 * state[i] * celerity(state[i])) / (gamma + 1);
        out[o] = swell - state[i + 1];
        out[o + 1] = swell + state[i + 1];
      },
      toConserved(out, o, values, i) {
        const rho = densityOf(values, i);
        out[o + 1] = (values[i + 1] - values[i]) / 2;
        out[o] = rho;
      },
      waveSpeeds: (out, values, i) => setSpeeds(out, celerity(densityOf(values, i))),
    }),
  };
}

export const definition = defineEquation({
  type: 'p-system',
  summary: 'A nonlinear wave equation along x, with the flux (u, rho^gamma)',
  keys: { gamma: adiabaticIndex(1.4) },
  create: ({ gamma }) => pSystem(gamma),
});
