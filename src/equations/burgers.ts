import { burgersWgsl } from '../../shaders/equations/scalar.wgsl.js';
import { defineEquation } from './definition.js';
import { diffusivityKeys } from './diffusion-keys.js';
import type { Equation } from './equation.js';
import { scalarLaw } from './scalar.js';

const slope = (q: number, nx: number, ny: number): number => (nx + ny) * q;

/** Burgers' equation, with the flux q²/2 along both axes. */
export function burgers(): Equation {
  return {
    ...scalarLaw('burgers', (q, nx, ny) => 0.5 * slope(q, nx, ny) * q, slope, burgersWgsl),
    rescale: ({ speed }) => ({ equation: burgers(), primitive: [speed], conserved: [speed] }),
  };
}

export const definition = defineEquation({
  type: 'burgers',
  summary: "Burgers' equation, the simplest law with shocks",
  keys: diffusivityKeys,
  create: burgers,
});
