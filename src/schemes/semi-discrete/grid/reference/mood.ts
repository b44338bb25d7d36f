import type { DataRange } from '../../../../numerics/limiting/data-range.js';
import { Mood } from '../../../../numerics/limiting/mood.js';
import { INTERIOR, type Balance } from './balance.js';
import type { Lattice } from './lattice.js';

/** Decides how much of each of its corrections a cell can take. */
export interface CellLimiter {
  /** Called once per stage and patch. */
  update(): void;
  /** Writes the weights of the cell that the balance is of, given its change with every correction. */
  weigh(weights: Float64Array, slot: number, highChange: Float64Array): void;
}

/** The source terms of a cell take the share that MOOD gives the cell as a whole. */
export class MoodLimiter implements CellLimiter {
  readonly mood: Mood;

  constructor(
    private readonly lattice: Lattice,
    private readonly balance: Balance,
    range: DataRange,
  ) {
    this.mood = new Mood(lattice.equation, lattice, range, lattice.mostSlots, undefined, lattice.design.isGentle);
  }

  update(): void {
    const { lattice } = this;
    this.mood.watch(lattice.firstSlot, lattice.endSlot);
  }

  weigh(weights: Float64Array, slot: number, highChange: Float64Array): void {
    weights[INTERIOR] = this.mood.weigh(weights, slot, this.balance, highChange);
  }
}
