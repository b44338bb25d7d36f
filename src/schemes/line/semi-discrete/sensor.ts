import { TOLERANCES } from '../../third-order/design.js';
import type { Lattice } from '../lattice.js';

const STILLNESS = TOLERANCES.stillness ** 2;

/** The shock sensor of Jameson and Ducros: Duan, Barsukow and Klingenberg (2024), section 4.3. */
export class ShockSensor {
  private readonly flow: Float64Array;
  private readonly kinks: Float64Array;
  private readonly compressions: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly strength: number,
  ) {
    this.flow = lattice.allocate(4);
    this.kinks = lattice.allocate(1);
    this.compressions = lattice.allocate(1);
  }

  /** Moves the flux at each point towards the first-order one, as far as a shock is sensed there. */
  damp(fluxes: Float64Array, lowFluxes: Float64Array): void {
    const { lattice, flow, kinks, compressions, strength } = this;
    const { equation, size, first, last } = lattice;
    if (strength === 0 || !equation.senseFlow) return;
    lattice.probeCells(flow, equation.senseFlow);
    for (let cell = first - 1; cell <= last + 1; cell += 2) {
      const at = 4 * cell;
      kinks[cell] = Math.abs(lattice.curvature(flow, cell, 4, 0)) / (flow[at - 8] + 2 * flow[at] + flow[at + 8]);
      const divergence = flow[at + 9] - flow[at - 7];
      const curl = flow[at + 10] - flow[at - 6];
      compressions[cell] =
        divergence < 0 ? -divergence / Math.sqrt(divergence * divergence + curl * curl + STILLNESS * flow[at + 3]) : 0;
    }
    for (let point = first; point <= last; point += 2) {
      const shock =
        Math.max(kinks[point - 1], kinks[point + 1]) * Math.max(compressions[point - 1], compressions[point + 1]);
      if (!(shock > 0)) continue;
      const kept = Math.exp(-strength * shock);
      for (let at = point * size; at < (point + 1) * size; at++)
        fluxes[at] = lowFluxes[at] + kept * (fluxes[at] - lowFluxes[at]);
    }
  }
}
