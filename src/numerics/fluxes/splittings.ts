import type { Equation, Site } from '../../equations/equation.js';
import { InputError } from '../../errors.js';

/** How a point value takes each wave from the side that it comes from: Duan, Barsukow and Klingenberg (2024), 2.2. */
export const SPLITTINGS = ['llf', 'jacobian', 'steger-warming', 'van-leer-hanel'] as const;
export type Splitting = (typeof SPLITTINGS)[number];

/** Refuses a splitting that needs what the equation lacks. */
export function requireSplitting({ type, waves, tracers, splittings = {} }: Equation, splitting: string): void {
  const offered = ['llf', ...(waves ? ['jacobian'] : []), ...Object.keys(splittings)];
  if (offered.includes(splitting)) return;
  throw new InputError(
    `${type}${tracers ? ' with tracers' : ''} has no ${splitting} splitting. Choices: ${offered.join(', ')}.`,
    ['scheme', 'splitting'],
  );
}

/**
 * Writes the forward part F⁺ of the flux along a unit normal. The backward part is F⁻(n) = −F⁺(−n). Only `llf` uses the
 * speed, which must be one for a whole stencil.
 */
export type ForwardFlux = (
  out: Float64Array,
  o: number,
  state: Float64Array,
  i: number,
  nx: number,
  ny: number,
  site: Site,
  speed: number,
) => void;

/** For every splitting but `jacobian`, which splits slopes and not fluxes. */
export function forwardFlux(equation: Equation, splitting: string): ForwardFlux {
  return (
    equation.splittings?.[splitting]?.forwardFlux ??
    ((out, o, state, i, nx, ny, site, speed) => {
      equation.flux(out, o, state, i, nx, ny, site);
      for (let k = 0; k < equation.size; k++) out[o + k] = 0.5 * (out[o + k] + speed * state[i + k]);
    })
  );
}

/** Splits the flux Jacobian by the signs of its eigenvalues. The twins are in shaders/numerics/fluxes/splittings.wgsl.ts. */
export class JacobianSplitting {
  private readonly speeds = new Float64Array(4);
  private readonly factors = new Float64Array(4);
  private readonly part: Float64Array;

  constructor(private readonly equation: Equation) {
    this.part = new Float64Array(equation.size);
  }

  /** Writes J⁺·behind + J⁻·ahead, for the slopes of the state on the two sides of a point. */
  upwindProduct(
    out: Float64Array,
    state: Float64Array,
    i: number,
    behind: Float64Array,
    ahead: Float64Array,
    nx: number,
    ny: number,
    site: Site,
  ): void {
    const { speeds, factors, part } = this;
    const waves = this.equation.waves!;
    waves.waveSpeeds(speeds, state, i, nx, ny, site);
    for (let k = 0; k < 4; k++) factors[k] = Math.min(speeds[k], 0);
    waves.scaleWaves(out, 0, state, i, ahead, 0, nx, ny, factors);
    for (let k = 0; k < 4; k++) factors[k] = Math.max(speeds[k], 0);
    waves.scaleWaves(part, 0, state, i, behind, 0, nx, ny, factors);
    for (let k = 0; k < part.length; k++) out[k] += part[k];
  }

  /** Writes |J|·vector. With half the jump of the slope, that is what upwinding adds to J times its mean. */
  absoluteProduct(
    out: Float64Array,
    state: Float64Array,
    i: number,
    vector: Float64Array,
    nx: number,
    ny: number,
    site: Site,
  ): void {
    const { speeds } = this;
    const waves = this.equation.waves!;
    waves.waveSpeeds(speeds, state, i, nx, ny, site);
    for (let k = 0; k < 4; k++) speeds[k] = Math.abs(speeds[k]);
    waves.scaleWaves(out, 0, state, i, vector, 0, nx, ny, speeds);
  }
}
