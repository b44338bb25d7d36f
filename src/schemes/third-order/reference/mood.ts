import { Admissibility } from '../../../equations/admissibility.js';
import type { DataRange } from '../../data-range.js';
import type { Balance } from './balance.js';
import type { Lattice } from './lattice.js';

/** Decides how much of each of its corrections a cell can take. */
export interface CellLimiter {
  /** Called once per stage and patch. */
  update(): void;
  /** Writes the weights of the cell that the balance is of, given its change with every correction. */
  weigh(weights: Float64Array, slot: number, highChange: Float64Array): void;
}

/** One-pass MOOD: a cell takes all of its corrections or none. See docs/methods/mood.md. */
export class Mood implements CellLimiter {
  /** The monitored quantities of the averages, four to a slot. */
  private readonly monitored: Float64Array;
  private readonly admissibility: Admissibility;
  private readonly candidate: Float64Array;
  private readonly mixture: Float64Array;
  private readonly values = new Float64Array(4);
  private readonly lowValues = new Float64Array(4);
  private readonly scales = new Float64Array(4);

  constructor(
    private readonly lattice: Lattice,
    private readonly balance: Balance,
    private readonly range: DataRange,
  ) {
    this.monitored = new Float64Array(4 * lattice.mostSlots);
    this.admissibility = new Admissibility(lattice.equation);
    this.candidate = new Float64Array(lattice.equation.size);
    this.mixture = new Float64Array(lattice.equation.size);
  }

  update(): void {
    const { lattice, values } = this;
    const { equation, task } = lattice;
    const [nx, ny] = task.patch.cells;
    for (let slot = lattice.slotOf(-3, -3); slot < lattice.slotOf(nx + 3, ny + 2); slot++) {
      equation.monitor(values, task.input, slot * equation.size);
      for (let k = 0; k < 4; k++) this.monitored[4 * slot + k] = values[k];
    }
  }

  weigh(weights: Float64Array, slot: number, highChange: Float64Array): void {
    const { candidate } = this;
    const { input } = this.lattice.task;
    for (let k = 0; k < candidate.length; k++) candidate[k] = input[slot * candidate.length + k] + highChange[k];
    const weight = this.survivesNeighbours(slot) && this.keepsRange(slot) ? 1 : 0;
    for (let part = 0; part < weights.length; part++) weights[part] = weight;
  }

  private keepsRange(slot: number): boolean {
    const { monitored, values, scales, mixture, lowValues } = this;
    const { equation, design, task } = this.lattice;
    const { relaxation, plateau, flatness } = design.tolerances;
    const up = 4 * task.patch.pitch;
    equation.monitor(values, this.candidate, 0);
    if (equation.monitored.length > equation.positiveCount) {
      for (let k = 0; k < equation.size; k++) mixture[k] = task.input[slot * equation.size + k] + this.balance.low[k];
      equation.monitor(lowValues, mixture, 0);
    }
    equation.monitorScale(scales, task.input, slot * equation.size);
    for (let k = 0, at = 4 * slot; k < equation.monitored.length; k++, at++) {
      const isPositive = k < equation.positiveCount;
      // A wave's components pass through zero and grow again, as the first-order result shows.
      let least = isPositive ? monitored[at] : lowValues[k];
      let greatest = least;
      for (let row = at - up; row <= at + up; row += up) {
        for (let other = row - 4; other <= row + 4; other += 4) {
          if (monitored[other] < least) least = monitored[other];
          if (monitored[other] > greatest) greatest = monitored[other];
        }
      }
      const level = isPositive ? greatest : Math.max(greatest, -least, this.range.level);
      const trend = isPositive ? 0 : design.tolerances.trend * Math.abs(lowValues[k] - monitored[at]);
      const slack = Math.max(relaxation * (greatest - least), plateau * level, trend, 16 * Number.EPSILON * scales[k]);
      if (values[k] >= least - slack && values[k] <= greatest + slack) continue;
      const flat = flatness * (isPositive ? least : level);
      if (!this.isSmooth(at, 4, flat) || !this.isSmooth(at, up, flat)) return false;
    }
    return true;
  }

  private isSmooth(at: number, step: number, flat: number): boolean {
    const { monitored } = this;
    let least = Infinity;
    let greatest = -Infinity;
    for (let middle = at - step; middle <= at + step; middle += step) {
      const curvature = monitored[middle - step] + monitored[middle + step] - 2 * monitored[middle];
      least = Math.min(least, curvature);
      greatest = Math.max(greatest, curvature);
    }
    const { curvatureRatio } = this.lattice.design.tolerances;
    return (
      least >= curvatureRatio * greatest || greatest <= curvatureRatio * least || Math.max(greatest, -least) <= flat
    );
  }

  /** Whether the cell is safe, and stays so whichever of its edges the neighbours take down to first order. */
  private survivesNeighbours(slot: number): boolean {
    if (!this.survives(0, 0, slot)) return false;
    // Every mixture is a convex combination of the candidate and the four with one correction taken away four times.
    let side = 0;
    while (side < 4 && this.survives(1 << side, 4, slot)) side++;
    for (let edges = 1; edges < 16 && side < 4; edges++) if (!this.survives(edges, 1, slot)) return false;
    return true;
  }

  private survives(edges: number, times: number, slot: number): boolean {
    this.balance.addEdges(this.mixture, this.candidate, edges, -times);
    return this.admissibility.isSafe(this.mixture, 0) && !this.lattice.outruns(this.mixture, 0, slot);
  }
}
