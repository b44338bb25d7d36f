import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { excessOf, slackOf, type Slack } from '../../../numerics/limiting/range-test.js';
import { isSmoothCell } from '../../../numerics/limiting/smooth-cell.js';
import type { Lattice } from '../../../storage/line/lattice.js';

const SLACK: Slack = { relaxation: 1e-3, plateau: 1e-4 };

/** The tests of Abgrall (2023), section 3.3, for the candidates of one cell. */
export class Detector {
  private readonly admissibility: Admissibility;
  /** The monitored quantities, four to a node: of the unknowns, and of their parabolas with Simpson's means. */
  private readonly old: Float64Array;
  private readonly parabolas: Float64Array;
  private readonly probe = new Float64Array(4);

  /** `watched` holds the indices of the monitored quantities that must obey a maximum principle. */
  constructor(
    private readonly lattice: Lattice,
    private readonly watched: readonly number[],
  ) {
    this.admissibility = new Admissibility(lattice.equation);
    this.old = lattice.allocate(4);
    this.parabolas = lattice.allocate(4);
  }

  prepare(centres: Float64Array): void {
    const { old, parabolas, probe } = this;
    const { equation, values, size, count } = this.lattice;
    for (let node = 0; node < count; node++) {
      equation.monitor(probe, values, node * size);
      for (let k = 0; k < 4; k++) old[4 * node + k] = parabolas[4 * node + k] = probe[k];
    }
    for (let cell = 1; cell < count; cell += 2) {
      equation.monitor(probe, centres, cell * size);
      for (let k = 0, at = 4 * cell; k < 4; k++, at++) parabolas[at] = (old[at - 4] + 4 * probe[k] + old[at + 4]) / 6;
    }
  }

  /** `candidates` holds three conserved states: the cell's new average and its proposals for its points. */
  accepts(cell: number, candidates: Float64Array): boolean {
    const { old, probe } = this;
    const { equation, size, width } = this.lattice;
    for (let at = 0; at < 3 * size; at += size) if (!this.admissibility.isAdmissible(candidates, at)) return false;
    for (const k of this.watched) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let node = cell - 3; node <= cell + 3; node++) {
        least = Math.min(least, old[4 * node + k]);
        greatest = Math.max(greatest, old[4 * node + k]);
      }
      const slack = slackOf(SLACK, least, greatest, Math.max(greatest, -least));
      if (greatest - least <= slack) continue;
      for (let at = 0; at < 3 * size; at += size) {
        equation.monitor(probe, candidates, at);
        const isInside = excessOf(probe[k], least, greatest) <= slack;
        if (!isInside && !isSmoothCell(this.parabolas, 4, k, cell, width)) return false;
      }
    }
    return true;
  }
}
