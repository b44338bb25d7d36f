import type { Equation, Site } from '../../../equations/equation.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { excessOf, slackOf, type Slack } from '../../../numerics/limiting/range-test.js';
import type { Layout } from './layout.js';
import { GHOSTS } from './subcells.js';

/** The level of a variable is its size over the whole line. */
const SLACK: Slack = { relaxation: 1e-4, plateau: 1e-5 };

/** The tests (3.19) and (3.20): a new state must be admissible, and keep to the range of the old ones about it. */
export class Ranges {
  /** Per cell, and for one beyond each end: the extremes of its subcells. */
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly levels: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly admissibility: Admissibility;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    private readonly equation: Equation,
    private readonly layout: Layout,
    private readonly edges: Float64Array,
    private readonly perCell: number,
    private readonly isPeriodic: boolean,
  ) {
    this.lows = new Float64Array((edges.length + 1) * equation.size);
    this.highs = new Float64Array(this.lows.length);
    [this.levels, this.low, this.high] = [0, 1, 2].map(() => new Float64Array(equation.size));
    this.admissibility = new Admissibility(equation);
  }

  /** Takes the old subcells. The ghosts of the new ones count too, since an inflow may bring new values. */
  survey(before: Float64Array, after: Float64Array, time: number): void {
    const { lows, highs, perCell } = this;
    const { size } = this.equation;
    const cells = this.edges.length - 1;
    lows.fill(Infinity);
    highs.fill(-Infinity);
    for (let k = 0; k < before.length / size; k++) {
      const slot = Math.min(Math.max(Math.floor((k - GHOSTS) / perCell) + 1, 0), cells + 1);
      const isGhost = slot === 0 || slot > cells;
      for (let c = 0; c < size; c++) {
        const value = before[k * size + c];
        const later = isGhost ? after[k * size + c] : value;
        lows[slot * size + c] = Math.min(lows[slot * size + c], value, later);
        highs[slot * size + c] = Math.max(highs[slot * size + c], value, later);
      }
    }
    if (this.isPeriodic) {
      lows.copyWithin(0, cells * size, (cells + 1) * size).copyWithin((cells + 1) * size, size, 2 * size);
      highs.copyWithin(0, cells * size, (cells + 1) * size).copyWithin((cells + 1) * size, size, 2 * size);
    }
    this.findLevels(before, time);
  }

  acceptsSubcells(next: Float64Array, state: Float64Array, cell: number): boolean {
    const { size, stride, subcells } = this.layout;
    this.span(state, cell - 1, cell + 1, cell, cell + 1);
    for (let s = 0; s < this.perCell; s++) if (!this.accepts(next, cell * stride + subcells + s * size)) return false;
    return true;
  }

  acceptsPoint(next: Float64Array, state: Float64Array, face: number): boolean {
    this.span(state, face - 1, face, face - 1, face + 1);
    return this.accepts(next, face * this.layout.stride);
  }

  /** A variable that is still zero, such as the momentum of a gas at rest, gets its size from its flux. */
  private findLevels(before: Float64Array, time: number): void {
    const { equation, levels, low, site, lows, highs } = this;
    const { size } = equation;
    levels.fill(0);
    for (let k = 0; k < lows.length; k++) levels[k % size] = Math.max(levels[k % size], -lows[k], highs[k]);
    site.t = time;
    for (let cell = 0; cell < this.edges.length - 1; cell++) {
      const at = (GHOSTS + cell * this.perCell) * size;
      site.x = this.edges[cell];
      const speed = equation.speed(before, at, 1, 0, site);
      if (size === 1 || !(speed > 0)) continue;
      equation.flux(low, 0, before, at, 1, 0, site);
      for (let c = 0; c < size; c++) levels[c] = Math.max(levels[c], Math.abs(low[c]) / speed);
    }
  }

  /** Sets `low` and `high` to the extremes over a run of cells and a run of points. */
  private span(state: Float64Array, firstCell: number, lastCell: number, firstFace: number, lastFace: number): void {
    const { low, high, lows, highs } = this;
    const { size, stride, nodes } = this.layout;
    const cells = this.edges.length - 1;
    for (let c = 0; c < size; c++) {
      low[c] = Infinity;
      high[c] = -Infinity;
      for (let cell = firstCell; cell <= lastCell; cell++) {
        low[c] = Math.min(low[c], lows[(cell + 1) * size + c]);
        high[c] = Math.max(high[c], highs[(cell + 1) * size + c]);
      }
      for (let face = firstFace; nodes > 0 && face <= lastFace; face++) {
        const inside = this.isPeriodic ? (face + cells) % cells : Math.min(Math.max(face, 0), cells);
        low[c] = Math.min(low[c], state[inside * stride + c]);
        high[c] = Math.max(high[c], state[inside * stride + c]);
      }
    }
  }

  private accepts(values: Float64Array, at: number): boolean {
    const { low, high, levels } = this;
    for (let c = 0; c < low.length; c++) {
      if (!(excessOf(values[at + c], low[c], high[c]) <= slackOf(SLACK, low[c], high[c], levels[c]))) return false;
    }
    return this.admissibility.isAdmissible(values, at);
  }
}
