import type { Equation } from './equation.js';

/** A point lies on the axis if its radius is below this share of the domain. */
export const ON_AXIS = 1e-7;

/**
 * What a gas gains when y is the distance from an axis (docs/methods/axisymmetry.md). A ring obeys
 * ∂U/∂t + ∂F/∂x + (1/y)·∂(yG)/∂y = (0, 0, p/y, 0), and a point ∂U/∂t + ∂F/∂x + ∂G/∂y = −(v/y)·(U + (0, 0, 0, p)).
 * The twins are in shaders/equations/axisymmetry.wgsl.ts.
 */
export class Rings {
  private readonly values = new Float64Array(4);

  constructor(private readonly equation: Equation) {}

  pressure(state: Float64Array, i: number): number {
    this.equation.monitor(this.values, state, i);
    return this.values[1];
  }

  /** Adds what a point loses while its ring widens by a share. WGSL: `spreading(state)`, times that share. */
  addSpreading(out: Float64Array, o: number, state: Float64Array, i: number, share: number): void {
    for (let k = 0; k < this.equation.size; k++) out[o + k] -= share * state[i + k];
    out[o + 3] -= share * this.pressure(state, i);
  }
}

export const radialVelocity = (state: Float64Array, i: number): number => state[i + 2] / state[i];
