import { Admissibility } from '../../../../numerics/limiting/admissibility.js';
import type { DataRange } from '../../../../numerics/limiting/data-range.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import { INTERIOR, type Balance } from './balance.js';
import type { Lattice } from './lattice.js';
import type { CellLimiter } from './mood.js';

/** The a priori bound-preserving limiters. An edge takes the smaller weight of its two cells. */
export class Blend implements CellLimiter {
  private readonly admissibility: Admissibility;
  private readonly anchor: Float64Array;
  private readonly start: Float64Array;
  private readonly trial: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly balance: Balance,
    private readonly range: DataRange,
  ) {
    this.admissibility = new Admissibility(lattice.equation);
    [this.anchor, this.start, this.trial] = [0, 1, 2].map(() => new Float64Array(lattice.equation.size));
  }

  update(): void {}

  weigh(weights: Float64Array, slot: number, highChange: Float64Array): void {
    const { design, task } = this.lattice;
    const { trial } = this;
    const isFinite = highChange.every(Number.isFinite);
    weights.fill(Number(isFinite));
    if (!isFinite) return;
    if (design.positiveCount > 0) {
      if (
        design.hasSource ||
        design.hasDivergence ||
        design.isAxisymmetric ||
        design.hasBed ||
        design.diffused.length > 0
      )
        this.keepCellPositive(weights, slot);
      else this.keepEdgesPositive(weights);
    }
    if (design.bounds) this.keepBounds(weights, slot);
    this.balance.weightedChange(trial, weights);
    for (let k = 0; k < design.size; k++) trial[k] += task.input[slot * design.size + k];
    if (!this.admissibility.isSafe(trial, 0) || this.lattice.outruns(trial, 0, slot)) weights.fill(0);
  }

  /** The share of the cell that the first-order waves of a side sweep. */
  private sweep(side: number): number {
    return this.lattice.ratios[side >> 1] * this.balance.edges.speeds[this.balance.sides[side]];
  }

  /** Duan et al. (2024), section 4.1: each correction is spent on the state between its edge's first-order waves. */
  private keepEdgesPositive(weights: Float64Array): void {
    const { edges, sides, corrections } = this.balance;
    const { size } = this.lattice.design;
    for (let side = 0; side < 4; side++) {
      const gain = 1 / Math.max(this.sweep(side), 1e-20);
      const middle = sides[side] * size;
      for (let k = 0; k < size; k++) this.trial[k] = edges.middles[middle + k] + gain * corrections[side * size + k];
      weights[side] = this.admissibility.limitTowards(this.trial, 0, edges.middles, middle, THRESHOLDS.floorShare);
    }
  }

  /** Duan et al. (2025), sections 3.2 and 3.3: with sources only the whole first-order update is known to be positive. */
  private keepCellPositive(weights: Float64Array, slot: number): void {
    const { balance, anchor, start } = this;
    const { size } = this.lattice.design;
    for (let k = 0; k < size; k++) {
      anchor[k] = this.lattice.task.input[slot * size + k] + balance.low[k];
      start[k] = anchor[k] + balance.corrections[INTERIOR * size + k];
    }
    weights[INTERIOR] = this.admissibility.limitTowards(start, 0, anchor, 0, THRESHOLDS.floorShare);
    if (Math.min(this.kept(1, 4), this.kept(2, 4), this.kept(4, 4), this.kept(8, 4)) === 1) return;
    for (let edges = 1; edges < 16; edges++) {
      const kept = this.kept(edges, 1);
      for (let side = 0; side < 4; side++) if (edges & (1 << side)) weights[side] = Math.min(weights[side], kept);
    }
  }

  private kept(edges: number, times: number): number {
    this.balance.addEdges(this.trial, this.start, edges, times);
    return this.admissibility.limitTowards(this.trial, 0, this.start, 0, THRESHOLDS.floorShare);
  }

  private keepBounds(weights: Float64Array, slot: number): void {
    const { edges, sides, corrections } = this.balance;
    const { design, task, strides } = this.lattice;
    let { lowest, highest } = this.range;
    if (design.bounds === 'local') {
      lowest = highest = task.input[slot];
      for (let side = 0; side < 4; side++) {
        const neighbour = task.input[slot + (side & 1 ? 1 : -1) * strides[side >> 1]];
        lowest = Math.min(lowest, neighbour, edges.middles[sides[side]]);
        highest = Math.max(highest, neighbour, edges.middles[sides[side]]);
      }
    }
    for (let side = 0; side < 4; side++) {
      const middle = edges.middles[sides[side]];
      const room = this.sweep(side) * Math.max(corrections[side] > 0 ? highest - middle : middle - lowest, 0);
      if (Math.abs(corrections[side]) > room)
        weights[side] = Math.min(weights[side], room / Math.abs(corrections[side]));
    }
  }
}
