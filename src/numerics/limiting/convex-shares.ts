import type { Equation } from '../../equations/equation.js';
import { findRoot } from '../../math/roots.js';

/** Keeps a limited state off the edge of the admissible set. */
const MARGIN = 0.999;

/** The share of a change that fits into the room for it. */
export const shareThatFits = (room: number, change: number): number =>
  room >= change ? 1 : room > 0 ? room / change : 0;

/** How much of an antidiffusive change an admissible state can take, with either sign. */
export class PositiveShare {
  private readonly trial: Float64Array;
  private readonly values = new Float64Array(4);
  private readonly anchored = new Float64Array(4);

  /** Each positive quantity keeps at least `floor` of its value. */
  constructor(
    private readonly equation: Equation,
    private readonly floor: number,
  ) {
    this.trial = new Float64Array(equation.size);
  }

  /** The largest θ ≤ 1 for which `state ± θ·change` stays above the floor. */
  of(state: Float64Array, change: Float64Array): number {
    const { equation, anchored } = this;
    if (equation.positiveCount === 0) return 1;
    equation.monitor(anchored, state, 0);
    for (let k = 0; k < equation.positiveCount; k++) if (!(anchored[k] > 0)) return 0;
    if (this.slack(state, change, 1) > 0) return 1;
    return MARGIN * findRoot((theta) => this.slack(state, change, theta), 0, 1);
  }

  /** Positive exactly while the floors hold, because the quantities are concave. */
  private slack(state: Float64Array, change: Float64Array, theta: number): number {
    const { equation, trial, values, anchored } = this;
    let least = 1;
    for (let sign = -1; sign <= 1; sign += 2) {
      for (let k = 0; k < equation.size; k++) trial[k] = state[k] + sign * theta * change[k];
      equation.monitor(values, trial, 0);
      for (let k = 0; k < equation.positiveCount; k++) least = Math.min(least, values[k] / anchored[k]);
    }
    return least >= -1 ? least - this.floor : -1;
  }
}
