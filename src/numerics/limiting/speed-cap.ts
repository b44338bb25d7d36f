import type { Equation } from '../../equations/equation.js';
import type { Averages } from './averages.js';
import { THRESHOLDS } from './thresholds.js';

/** Finds states that are much faster than the averages around them. The twins are in speed-cap.wgsl.ts. */
export class SpeedCap {
  constructor(
    private readonly equation: Equation,
    private readonly averages: Averages,
  ) {}

  outruns(state: Float64Array, at: number, cell: number): boolean {
    const { states, around } = this.averages;
    let fastest = 0;
    for (let n = 0; n < around.length; n++) {
      fastest = Math.max(fastest, this.topSpeed(states, (cell + around[n]) * this.equation.size, cell));
    }
    return this.topSpeed(state, at, cell) > this.gain * fastest;
  }

  /** Gives a cell's centre value way to its average, if it outruns that. */
  tameCentre(centres: Float64Array, cell: number): void {
    const { states } = this.averages;
    const at = cell * this.equation.size;
    if (!(this.topSpeed(centres, at, cell) > this.gain * this.topSpeed(states, at, cell))) return;
    for (let k = 0; k < this.equation.size; k++) centres[at + k] = states[at + k];
  }

  private get gain(): number {
    return this.averages.strides.length === 1 ? THRESHOLDS.speedGainOnLine : THRESHOLDS.speedGain;
  }

  private topSpeed(state: Float64Array, at: number, cell: number): number {
    const { equation, averages } = this;
    const site = averages.centreOf(cell);
    const inX = equation.speed(state, at, 1, 0, site);
    return averages.strides.length === 1 ? inX : Math.max(inX, equation.speed(state, at, 0, 1, site));
  }
}
