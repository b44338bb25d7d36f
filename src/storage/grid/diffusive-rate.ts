import type { Problem } from '../../solver/problem.js';

/**
 * Diffusion adds this many times ν·(1/Δx² + 1/Δy²) to the rate of the waves, for averages only: the density of a
 * point may dip to almost nothing at a jump, and would stall the run. At the usual CFL number that is four fifths
 * of the longest stable step. The points on an axis diffuse faster.
 */
export function diffusiveRate({ equation, axisymmetric }: Problem): number {
  if (!equation.diffusion) return 0;
  return axisymmetric ? 2.5 : 2;
}
