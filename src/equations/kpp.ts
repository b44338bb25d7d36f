import { kppWgsl } from '../../shaders/equations/kpp.wgsl.js';
import { defineEquation } from './definition.js';
import { diffusivityKeys } from './diffusion-keys.js';
import type { Equation } from './equation.js';
import { scalarLaw } from './scalar.js';

/** The law of Kurganov, Petrova and Popov (2007), with the flux (sin q, cos q). */
export function kpp(): Equation {
  const flux = (q: number, nx: number, ny: number): number => Math.sin(q) * nx + Math.cos(q) * ny;
  const slope = (q: number, nx: number, ny: number): number => Math.cos(q) * nx - Math.sin(q) * ny;
  // The flux is not convex, so the waves between two states can be faster than those of either.
  return { ...scalarLaw('kpp', flux, slope, kppWgsl), speed: () => 1 };
}

export const definition = defineEquation({
  type: 'kpp',
  summary: 'A scalar law whose flux (sin q, cos q) is not convex',
  keys: diffusivityKeys,
  create: kpp,
});
