import type { Equation } from '../../equations/equation.js';
import { findRoot } from '../../math/roots.js';
import type { Interval, LineMesh } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';
import type { Lattice } from './lattice.js';

const TIME_SAMPLES = 4096;
/** Keeps a limited state off the edge of the admissible set. */
const MARGIN = 0.999;

/** The bounds of a scalar in solver units: the given ones, widened to hold the initial unknowns and all inflow. */
export function scalarRange(
  problem: Problem<LineMesh>,
  { ends }: Lattice,
  initial: Float64Array,
  given?: Interval,
): Interval {
  let [least, greatest] = given?.map((bound) => bound / problem.units.conserved[0]) ?? [Infinity, -Infinity];
  const include = (q: number): void => void ([least, greatest] = [Math.min(least, q), Math.max(greatest, q)]);
  initial.forEach(include);
  const state = new Float64Array(1);
  for (const end of ends) {
    for (let k = 0; k <= TIME_SAMPLES; k++) {
      const time = (k / TIME_SAMPLES) * problem.endTime;
      if (!['inflow', 'farfield'].includes(end.kind(time))) continue;
      end.given(state, 0, end.x, time);
      include(state[0]);
    }
  }
  return [least, greatest];
}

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

/**
 * Whether a quantity is smooth in a cell: each end slope of its parabola lies between the mean slope of the cell and
 * that of the neighbour on that side. The quantity of a node stands at `field[node * stride + k]`.
 */
export function isSmoothCell(
  field: Float64Array,
  stride: number,
  k: number,
  cell: number,
  width: Float64Array,
): boolean {
  const at = cell * stride + k;
  const left = field[at - stride];
  const right = field[at + stride];
  const mean = (right - left) / width[cell];
  const atLeft = (6 * (field[at] - left)) / width[cell] - 2 * mean;
  const atRight = (6 * (right - field[at])) / width[cell] - 2 * mean;
  const before = (left - field[at - 3 * stride]) / width[cell - 2];
  const after = (field[at + 3 * stride] - right) / width[cell + 2];
  return (atLeft - mean) * (atLeft - before) <= 0 && (atRight - mean) * (atRight - after) <= 0;
}
