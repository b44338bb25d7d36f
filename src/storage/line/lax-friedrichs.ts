import type { Lattice } from './lattice.js';
import type { Speeds } from './speeds.js';

/** The first-order scheme that limiters fall back on: local Lax-Friedrichs fluxes between two nodes of a lattice. */
export class LaxFriedrichs {
  /** The physical flux of each node's state. */
  readonly fluxes: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly speeds: Speeds,
  ) {
    this.fluxes = lattice.allocate();
  }

  /** Evaluates fluxes and speeds at the nodes up to `reach` beyond each end. */
  prepare(time: number, reach: number): void {
    const { lattice, fluxes } = this;
    const { equation, values, size } = lattice;
    this.speeds.measure(time, reach);
    for (let node = lattice.first - reach; node <= lattice.last + reach; node++) {
      equation.flux(fluxes, node * size, values, node * size, 1, 0, lattice.siteOf(node, time));
    }
  }

  /** Writes the flux between two nodes, and returns the speed that it used. */
  flux(out: Float64Array, o: number, left: number, right: number): number {
    const { fluxes } = this;
    const { values, size } = this.lattice;
    const speed = this.speeds.between(left, right);
    for (let k = 0, a = left * size, b = right * size; k < size; k++, a++, b++) {
      out[o + k] = 0.5 * (fluxes[a] + fluxes[b] - speed * (values[b] - values[a]));
    }
    return speed;
  }

  /** Writes the mean state of the Riemann fan between two nodes, which is admissible. */
  intermediate(out: Float64Array, o: number, left: number, right: number, speed: number): void {
    const { fluxes } = this;
    const { values, size } = this.lattice;
    for (let k = 0, a = left * size, b = right * size; k < size; k++, a++, b++) {
      out[o + k] = 0.5 * (values[a] + values[b] - (speed > 0 ? (fluxes[b] - fluxes[a]) / speed : 0));
    }
  }
}
