import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import type { DataRange } from '../../../numerics/limiting/data-range.js';
import { Mood, type Proposal } from '../../../numerics/limiting/mood.js';
import type { Thresholds } from '../../../numerics/limiting/thresholds.js';
import type { Candidates, Limiter } from './candidates.js';
import type { FluxDamper } from './sensor.js';

/** The marks of a cell. */
const [LIMITED, FIRST_ORDER] = [1, 2];

/** Applies MOOD's shares to the fluxes of a line. A point is first order beside a cell that takes nothing. */
export class MoodLimiter implements Limiter {
  private readonly mood: Mood;
  private readonly admissibility: Admissibility;
  private readonly proposal: Proposal;
  private readonly highChange: Float64Array;
  private readonly sideShares = new Float64Array(2);
  /** At each point, the share of the third-order flux that both its cells can take. */
  private readonly shares: Float64Array;

  constructor(
    private readonly candidates: Candidates,
    private readonly damper: FluxDamper,
    private readonly marks: Uint8Array,
    data: Pick<DataRange, 'level'>,
    thresholds?: Thresholds,
  ) {
    const { lattice, averages } = candidates;
    this.mood = new Mood(lattice.equation, averages, data, lattice.count, thresholds, !!lattice.equation.divergence);
    this.admissibility = new Admissibility(lattice.equation);
    this.proposal = { low: new Float64Array(lattice.size), corrections: new Float64Array(2 * lattice.size) };
    this.highChange = new Float64Array(lattice.size);
    this.shares = lattice.allocate(1);
  }

  limitFluxes(): void {
    const { marks, shares, sideShares } = this;
    const { lattice, fluxes, lowFluxes } = this.candidates;
    const { size, first, last } = lattice;
    this.damper.damp(fluxes, lowFluxes);
    this.mood.watch(first - 3, last + 4);
    shares.fill(1);
    for (let cell = first + 1; cell < last; cell += 2) {
      this.propose(cell);
      const share = this.mood.weigh(sideShares, cell, this.proposal, this.highChange);
      marks[cell] = share === 0 ? FIRST_ORDER : Math.min(sideShares[0], sideShares[1]) < 1 ? LIMITED : 0;
      shares[cell - 1] = Math.min(shares[cell - 1], sideShares[0]);
      shares[cell + 1] = sideShares[1];
    }
    lattice.wrap(marks);
    if (lattice.isPeriodic) shares[first] = shares[last] = Math.min(shares[first], shares[last]);
    for (let point = first; point <= last; point += 2) {
      const share = shares[point];
      // A third-order flux without weight may be NaN.
      for (let at = point * size; at < (point + 1) * size && share < 1; at++)
        fluxes[at] = share > 0 ? lowFluxes[at] + share * (fluxes[at] - lowFluxes[at]) : lowFluxes[at];
    }
  }

  limitPoint(out: Float64Array, o: number, point: number): void {
    const { marks, candidates } = this;
    const isTroubled = marks[point - 1] === FIRST_ORDER || marks[point + 1] === FIRST_ORDER;
    if (isTroubled || !this.admissibility.isSafe(out, o) || candidates.outruns(out, o, point)) {
      candidates.lowPoint(out, o, point);
    }
  }

  private propose(cell: number): void {
    const { highChange, candidates } = this;
    const { low, corrections } = this.proposal;
    const { lattice, fluxes, lowFluxes, sources, dt } = candidates;
    const { size } = lattice;
    const ratio = dt / lattice.width[cell];
    for (let k = 0, at = cell * size; k < size; k++, at++) {
      low[k] = ratio * (lowFluxes[at - size] - lowFluxes[at + size]) + dt * sources[at];
      corrections[k] = ratio * (fluxes[at - size] - lowFluxes[at - size]);
      corrections[size + k] = ratio * (lowFluxes[at + size] - fluxes[at + size]);
      highChange[k] = low[k] + (corrections[k] + corrections[size + k]);
    }
  }
}
