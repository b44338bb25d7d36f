import type { Lattice } from './lattice.js';

const SAMPLES = 32;

/** Bounds on the wave speed at the nodes of a lattice, and in the Riemann problem between any two. */
export class Speeds {
  readonly atNodes: Float64Array;
  private readonly isScalar: boolean;
  private readonly probe = new Float64Array(1);
  private readonly slope = new Float64Array(4);
  private time = 0;

  constructor(private readonly lattice: Lattice) {
    this.atNodes = lattice.allocate(1);
    this.isScalar = lattice.size === 1 && lattice.equation.waves !== undefined;
  }

  /** Measures the nodes up to `reach` beyond each end. */
  measure(time: number, reach: number): void {
    const { lattice, atNodes } = this;
    this.time = time;
    for (let node = lattice.first - reach; node <= lattice.last + reach; node++) {
      atNodes[node] = this.of(lattice.values, node);
    }
  }

  /** As the step size sees it: for a scalar the slope of the flux, which may lie far below the equation's own bound. */
  of(states: Float64Array, node: number): number {
    const { lattice } = this;
    if (this.isScalar) return this.scalarSpeed(states[node], node);
    return lattice.equation.speed(states, node * lattice.size, 1, 0, lattice.siteOf(node, this.time));
  }

  between(left: number, right: number): number {
    const { values, size, equation } = this.lattice;
    let speed = Math.max(this.atNodes[left], this.atNodes[right]);
    if (equation.divergence) return speed + equation.divergence.jumpSpeed(values, left * size, values, right * size);
    if (!this.isScalar || values[left] === values[right]) return speed;
    // A flux that is not convex may be steepest between the two states.
    const jump = values[right] - values[left];
    const inner = Math.max(
      this.scalarSpeed(values[left] + 0.1 * jump, left),
      this.scalarSpeed(values[left] + 0.5 * jump, left),
      this.scalarSpeed(values[left] + 0.9 * jump, left),
    );
    if (inner <= speed) return speed;
    for (let k = 1; k < SAMPLES; k++)
      speed = Math.max(speed, this.scalarSpeed(values[left] + (k / SAMPLES) * jump, left));
    return speed;
  }

  private scalarSpeed(q: number, node: number): number {
    const { lattice, probe, slope } = this;
    probe[0] = q;
    lattice.equation.waves!.waveSpeeds(slope, probe, 0, 1, 0, lattice.siteOf(node, this.time));
    return Math.abs(slope[0]);
  }
}
