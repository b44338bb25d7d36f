/** The nodes beyond each end: a cell and a point, and as many again for the curvature of that cell. */
export const GHOSTS = 4;

/** Of c², and of the largest difference to a neighbour: the excess that passes. */
const FLAT_SHARE = 1e-4;
const RANGE_SHARE = 1e-2;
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

  constructor(private readonly cells: number) {
    this.energy = new Float64Array(2 * cells + 1 + 2 * GHOSTS);
    this.discharge = new Float64Array(this.energy.length);
  }

  record(node: number, energy: number, discharge: number): void {
    this.energy[GHOSTS + node] = energy;
    this.discharge[GHOSTS + node] = discharge;
  }

  /** Fills the ghosts beyond the end with this outward normal from the nodes inside. */
  extend(normal: number, kind: string): void {
    const end = GHOSTS + (normal < 0 ? 0 : 2 * this.cells);
    for (let depth = 1; depth <= GHOSTS; depth++) {
      const ghost = end + normal * depth;
      const from = kind === 'periodic' ? ghost - normal * 2 * this.cells : kind === 'wall' ? end - normal * depth : end;
      this.energy[ghost] = this.energy[from];
      this.discharge[ghost] = kind === 'wall' ? -this.discharge[from] : this.discharge[from];
    }
  }

  /** Whether a node may change by so much. `area` and `soundSpeed` are its own; `slack` is what sources may add. */
  allows(
    node: number,
    energyChange: number,
    dischargeChange: number,
    area: number,
    soundSpeed: number,
    slack: number,
  ): boolean {
    const floor = FLAT_SHARE * soundSpeed * soundSpeed + slack;
    const impedance = soundSpeed / area;
    if (Math.abs(energyChange) + impedance * Math.abs(dischargeChange) <= floor) return true;
    // A strong wave disturbs the other quantity too, so both are allowed a share of the stronger.
    let strength = 0;
    for (let other = node - 2; other <= node + 2; other++) {
      for (let sign = -1; sign <= 1; sign += 2)
        strength = Math.max(strength, Math.abs(this.rise(node, other, sign * impedance)));
    }
    const excess = Math.max(floor, RANGE_SHARE * strength);
    for (let sign = -1; sign <= 1; sign += 2) {
      const weight = sign * impedance;
      const change = energyChange + weight * dischargeChange;
      let lowest = 0;
      let highest = 0;
      for (let other = node - 2; other <= node + 2; other++) {
        lowest = Math.min(lowest, this.rise(node, other, weight));
        highest = Math.max(highest, this.rise(node, other, weight));
      }
      const isInside = change >= lowest - excess && change <= highest + excess;
      if (!isInside && !(Number.isFinite(change) && this.isSmooth(node, weight))) return false;
    }
    return true;
  }

  private rise(from: number, to: number, weight: number): number {
    return this.carried(to, weight) - this.carried(from, weight);
  }

  private carried(node: number, weight: number): number {
    return this.energy[GHOSTS + node] + weight * this.discharge[GHOSTS + node];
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
    return (lowest > 0 && lowest > CURVATURE_RATIO * highest) || (highest < 0 && highest < CURVATURE_RATIO * lowest);
  }
}
