import { z } from 'zod';
import { buckleyLeverettWgsl } from '../../shaders/equations/buckley-leverett.wgsl.js';
import { positiveReal, real } from '../expression/keys.js';
import { findRoot } from '../math/roots.js';
import { defineEquation } from './definition.js';
import { diffusivityKeys } from './diffusion-keys.js';
import type { Equation } from './equation.js';
import { scalarLaw } from './scalar.js';

/** Two fluids in a porous medium, with the flux velocity·M·q²/(M·q² + (1 − q)²) for the saturation q of the first. */
export function buckleyLeverett(mobility: number, velocity: readonly number[]): Equation {
  const total = (q: number): number => mobility * q * q + (1 - q) * (1 - q);
  const slope = (q: number): number => (2 * mobility * q * (1 - q)) / total(q) ** 2;
  const along = (nx: number, ny: number): number => velocity[0] * nx + velocity[1] * ny;
  const steepest = slope(findRoot((q) => q * q * (3 - 2 * q) - 1 / (mobility + 1), 0, 1));
  return {
    ...scalarLaw(
      'buckley-leverett',
      (q, nx, ny) => (along(nx, ny) * mobility * q * q) / total(q),
      (q, nx, ny) => along(nx, ny) * slope(q),
      buckleyLeverettWgsl(mobility, velocity, steepest),
    ),
    parameters: { mobility },
    // The slope vanishes at q = 0 and q = 1, so only its maximum bounds the waves between two states.
    speed: (_state, _i, nx, ny) => Math.abs(along(nx, ny)) * steepest,
    rescale: ({ speed }) => ({
      equation: buckleyLeverett(
        mobility,
        velocity.map((component) => component / speed),
      ),
      primitive: [1],
      conserved: [1],
    }),
  };
}

export const definition = defineEquation({
  type: 'buckley-leverett',
  summary: 'Two fluids in a porous medium, with a flux that is not convex',
  keys: {
    mobility: positiveReal().default(4).describe('The mobility of the fluid q, relative to the other.'),
    velocity: z.tuple([real(), real()]).default([1, 0]).describe('The velocity [a, b] of both fluids together.'),
    ...diffusivityKeys,
  },
  create: ({ mobility, velocity }) => buckleyLeverett(mobility, velocity),
});
