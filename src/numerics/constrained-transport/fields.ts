import type { Divergence, Equation } from '../../equations/equation.js';
import { THRESHOLDS } from '../limiting/thresholds.js';

/**
 * Constrained transport evolves the mean of B·n over each edge. These functions make the nodes follow it. The twins are
 * in shaders/numerics/constrained-transport/fields.wgsl.ts.
 */
export class Fields {
  /** What `pullAverage` has added to the energy per area, by its guards and by repairing rounding. The caller clears it. */
  readonly added: Float64Array = new Float64Array(2);
  private readonly law: Divergence;

  constructor(private readonly equation: Equation) {
    this.law = equation.divergence!;
  }

  normalField(state: Float64Array, i: number, nx: number, ny: number): number {
    return state[i + this.law.component] * nx + state[i + this.law.component + 1] * ny;
  }

  /** Sets the field in the plane, and keeps the pressure. */
  replaceField(state: Float64Array, i: number, bx: number, by: number): void {
    state[i + this.law.energy] += this.exchangeField(state, i, bx, by);
    this.equation.repair?.(state, i);
  }

  replaceNormalField(state: Float64Array, i: number, nx: number, ny: number, value: number): void {
    const at = i + this.law.component;
    const along = state[at + 1] * nx - state[at] * ny;
    this.replaceField(state, i, value * nx - along * ny, value * ny + along * nx);
  }

  /**
   * Gives an average the field of its edges. It keeps the total energy, unless that would cost too much of the `heat`,
   * the internal energy that the limiter has vouched for. In a strong field the heat is a small difference of large
   * terms, so there all of it is kept.
   */
  pullAverage(state: Float64Array, i: number, bx: number, by: number, heat = this.law.internalEnergy(state, i)): void {
    const { law, added } = this;
    this.exchangeField(state, i, bx, by);
    const lost = heat - law.internalEnergy(state, i);
    const magnetic = law.magneticPressure(state, i);
    const weakness = (heat - THRESHOLDS.lowBeta * magnetic) / (THRESHOLDS.lowBeta * magnetic);
    const restored = Math.max(
      weakness < 1 ? (1 - Math.max(weakness, 0)) * lost : 0,
      lost - THRESHOLDS.mostCooling * heat,
    );
    const guarded = (state[i + law.energy] += restored);
    added[0] += restored;
    this.equation.repair?.(state, i);
    added[1] += state[i + law.energy] - guarded;
  }

  /** Sets the field in the plane, and returns the magnetic energy gained. */
  private exchangeField(state: Float64Array, i: number, bx: number, by: number): number {
    const at = i + this.law.component;
    const gain = 0.5 * ((bx - state[at]) * (bx + state[at]) + (by - state[at + 1]) * (by + state[at + 1]));
    state[at] = bx;
    state[at + 1] = by;
    return gain;
  }
}

/** The mean of B·n over an edge, from its ends and its middle. */
export const edgeMean = (first: number, middle: number, last: number): number =>
  middle + (first - middle + (last - middle)) / 6;

/** The value in the middle that gives an edge a mean. */
export const midpointFor = (mean: number, first: number, last: number): number =>
  mean - 0.25 * (first - mean + (last - mean));
