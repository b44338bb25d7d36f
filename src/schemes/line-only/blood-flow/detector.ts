import { WALL } from '../../../numerics/boundaries/kind.js';
import { excessOf, isSmoothExtremum, slackOf, type Slack } from '../../../numerics/limiting/range-test.js';
import type { Row } from '../../../storage/line/row.js';

/** The level is c², and the range is the largest difference to a neighbour. */
const SLACK: Slack = { relaxation: 1e-2, plateau: 1e-4 };
/** An extremum is smooth when the curvatures about it agree in sign and within this ratio. */
const CURVATURE_RATIO = 0.25;

/**
 * A relaxed maximum principle for E ± c·Q/A, the two quantities that the waves carry. Both are constant in a steady
 * flow whatever the wall does, so a steady flow is never limited. Nodes are points (even) and cells (odd) in turn.
 */
export class Detector {
  /** Before the stage, with ghosts. */
  private readonly energy: Float64Array;
  private readonly discharge: Float64Array;

  constructor(private readonly row: Row) {
    this.energy = row.allocate(1);
    this.discharge = row.allocate(1);
  }

  /** Nodes count from the left end. */
  record(node: number, energy: number, discharge: number): void {
    this.energy[this.row.first + node] = energy;
    this.discharge[this.row.first + node] = discharge;
  }

  /** Continues the records beyond the ends. They are no states, so a boundary adds nothing to them. */
  extend(time: number): void {
    const { row, energy, discharge } = this;
    for (let depth = 1; depth <= row.first; depth++) {
      for (const end of row.ends) {
        const ghost = row.outermost(end.normal) + end.normal * depth;
        const from = row.origin(ghost, time);
        energy[ghost] = energy[from];
        discharge[ghost] = end.role(time) === WALL ? -discharge[from] : discharge[from];
      }
    }
  }

  /** Whether a node may change by so much. `area` and `soundSpeed` are its own; `forcing` is what sources may add. */
  allows(
    node: number,
    energyChange: number,
    dischargeChange: number,
    area: number,
    soundSpeed: number,
    forcing: number,
  ): boolean {
    const level = soundSpeed * soundSpeed;
    const floor = SLACK.plateau * level + forcing;
    const impedance = soundSpeed / area;
    if (Math.abs(energyChange) + impedance * Math.abs(dischargeChange) <= floor) return true;
    // A strong wave disturbs the other quantity too, so both are allowed a share of the stronger.
    let strength = 0;
    for (let other = node - 2; other <= node + 2; other++) {
      for (let sign = -1; sign <= 1; sign += 2)
        strength = Math.max(strength, Math.abs(this.rise(node, other, sign * impedance)));
    }
    const slack = Math.max(floor, slackOf(SLACK, 0, strength, level));
    for (let sign = -1; sign <= 1; sign += 2) {
      const weight = sign * impedance;
      const change = energyChange + weight * dischargeChange;
      let lowest = 0;
      let highest = 0;
      for (let other = node - 2; other <= node + 2; other++) {
        lowest = Math.min(lowest, this.rise(node, other, weight));
        highest = Math.max(highest, this.rise(node, other, weight));
      }
      const isInside = excessOf(change, lowest, highest) <= slack;
      if (!isInside && !(Number.isFinite(change) && this.isSmooth(node, weight))) return false;
    }
    return true;
  }

  private rise(from: number, to: number, weight: number): number {
    return this.carried(to, weight) - this.carried(from, weight);
  }

  private carried(node: number, weight: number): number {
    return this.energy[this.row.first + node] + weight * this.discharge[this.row.first + node];
  }

  /** Compares the parabolas of a cell and its two neighbours, or of the four cells about a point. */
  private isSmooth(node: number, weight: number): boolean {
    const reach = node % 2 === 0 ? 3 : 2;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let cell = node - reach; cell <= node + reach; cell += 2) {
      const curvature =
        this.carried(cell - 1, weight) - 2 * this.carried(cell, weight) + this.carried(cell + 1, weight);
      lowest = Math.min(lowest, curvature);
      highest = Math.max(highest, curvature);
    }
    return lowest * highest > 0 && isSmoothExtremum(lowest, highest, CURVATURE_RATIO, 0);
  }
}
