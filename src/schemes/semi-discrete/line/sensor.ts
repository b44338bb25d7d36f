import { SENSED_BELOW } from '../../../solver/solver.js';
import { TOLERANCES } from '../grid/design.js';
import type { Lattice } from '../../../storage/line/lattice.js';

const STILLNESS = TOLERANCES.stillness ** 2;

/** The shock sensor of Jameson and Ducros: Duan, Barsukow and Klingenberg (2024), section 4.3. */
export class ShockSensor {
  /** The cells that it acted on in the last stage. */
  sensed = 0;
  private readonly flow: Float64Array;
  private readonly kinks: Float64Array;
  private readonly compressions: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly strength: number,
    private readonly hasSource: boolean,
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
      const level = flow[at - 8] + 2 * flow[at] + flow[at + 8];
      kinks[cell] = Math.abs(lattice.curvature(flow, cell, 4, 0)) / level;
      const divergence = flow[at + 9] - flow[at - 7];
      const curl = flow[at + 10] - flow[at - 6];
      // A force can hold a slope of the pressure with no motion, so with a source a compression must be in proportion to it.
      const stillness = STILLNESS + (this.hasSource ? ((flow[at + 8] - flow[at - 8]) / level) ** 2 : 0);
      compressions[cell] =
        divergence < 0 ? -divergence / Math.sqrt(divergence * divergence + curl * curl + stillness * flow[at + 3]) : 0;
    }
    this.sensed = 0;
    for (let point = first, before = 1; point <= last; point += 2) {
      const shock =
        Math.max(kinks[point - 1], kinks[point + 1]) * Math.max(compressions[point - 1], compressions[point + 1]);
      const kept = shock > 0 ? Math.exp(-strength * shock) : 1;
      if (point > first && Math.min(before, kept) < SENSED_BELOW) this.sensed++;
      before = kept;
      if (kept === 1) continue;
      for (let at = point * size; at < (point + 1) * size; at++)
        fluxes[at] = lowFluxes[at] + kept * (fluxes[at] - lowFluxes[at]);
    }
  }
}
