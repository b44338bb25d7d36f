import { positiveReal } from '../expression/keys.js';
import { barotropic } from './barotropic.js';
import { defineEquation } from './definition.js';
import type { Equation } from './equation.js';
import { adiabaticIndex } from './gas.js';

export function isentropicEuler(gamma: number, K: number): Equation {
  return {
    ...barotropic('rho', gamma, K),
    type: 'isentropic-euler',
    parameters: { gamma, K },
    rescale: ({ primitives: [density], speed }) => ({
      equation: isentropicEuler(gamma, (K * density ** (gamma - 1)) / (speed * speed)),
      primitive: [density, speed, speed],
      conserved: [density, density * speed, density * speed],
    }),
  };
}

export const definition = defineEquation({
  type: 'isentropic-euler',
  summary: 'Compressible flow whose pressure is K·rho^gamma',
  keys: {
    gamma: adiabaticIndex(1.4),
    K: positiveReal().default(1).describe('The pressure at unit density.'),
  },
  create: ({ gamma, K }) => isentropicEuler(gamma, K),
});
