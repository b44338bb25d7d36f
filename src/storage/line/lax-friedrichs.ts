import { Rusanov } from '../../numerics/fluxes/rusanov.js';
import type { Lattice } from './lattice.js';
import type { Speeds } from './speeds.js';

/** Rusanov's flux between two nodes of a lattice, from physical fluxes and speeds that are kept for a stage. */
export class LaxFriedrichs {
  /** The physical flux of each node's state. */
  readonly fluxes: Float64Array;
  private readonly rusanov: Rusanov;

  constructor(
    private readonly lattice: Lattice,
    private readonly speeds: Speeds,
  ) {
    this.fluxes = lattice.allocate();
    this.rusanov = new Rusanov(lattice.equation);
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

  /** The next call overwrites its results. */
  between(left: number, right: number, speed: number = this.speeds.between(left, right)): Rusanov {
    const { fluxes, rusanov } = this;
    const { values, size } = this.lattice;
    rusanov.ofFluxes(values, left * size, values, right * size, fluxes, left * size, fluxes, right * size, speed);
    return rusanov;
  }

  /** Writes the flux between two nodes, and returns the speed that it used. */
  flux(out: Float64Array, o: number, left: number, right: number): number {
    const { flux, speed } = this.between(left, right);
    for (let k = 0; k < flux.length; k++) out[o + k] = flux[k];
    return speed;
  }
}
