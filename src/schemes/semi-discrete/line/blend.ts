import type { Interval } from '../../../mesh/mesh.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { PositiveShare, shareThatFits } from '../../../numerics/limiting/convex-shares.js';
import { THRESHOLDS } from '../../../numerics/limiting/thresholds.js';
import type { Candidates, Limiter } from './candidates.js';
import type { FluxDamper } from './sensor.js';

/** Convex limiting of fluxes and points: Duan, Barsukow and Klingenberg (2024), section 4. */
abstract class Blend implements Limiter {
  private readonly change: Float64Array;

  constructor(
    protected readonly candidates: Candidates,
    private readonly damper: FluxDamper,
    protected readonly marks: Uint8Array,
  ) {
    this.change = new Float64Array(candidates.lattice.size);
  }

  /** How much of `change` the left cell may lose and the right cell gain, both starting from `middle`. */
  protected abstract share(middle: Float64Array, change: Float64Array, point: number): number;
  abstract limitPoint(out: Float64Array, o: number, point: number): void;

  limitFluxes(): void {
    const { change, marks } = this;
    const { lattice, firstOrder, fluxes, lowFluxes, lowSpeeds } = this.candidates;
    const { size } = lattice;
    marks.fill(0);
    for (let point = lattice.first; point <= lattice.last; point += 2) {
      const speed = Math.max(lowSpeeds[point], Number.MIN_VALUE);
      const at = point * size;
      const { middle } = firstOrder.between(point - 1, point + 1, lowSpeeds[point]);
      for (let k = 0; k < size; k++) change[k] = (fluxes[at + k] - lowFluxes[at + k]) / speed;
      const kept = this.share(middle, change, point);
      if (kept === 1) continue;
      for (let k = at; k < at + size; k++) fluxes[k] = lowFluxes[k] + kept * (fluxes[k] - lowFluxes[k]);
      marks[point - 1] = marks[point + 1] = 1;
    }
    this.damper.damp(fluxes, lowFluxes);
  }
}

/** Keeps the positive quantities of a system positive. */
export class PositiveBlend extends Blend {
  private readonly positive = new PositiveShare(this.candidates.lattice.equation, THRESHOLDS.floorShare);
  private readonly admissibility = new Admissibility(this.candidates.lattice.equation);
  private readonly low = new Float64Array(this.candidates.lattice.size);

  protected share(middle: Float64Array, change: Float64Array, point: number): number {
    const { low: trial, candidates } = this;
    const kept = this.positive.of(middle, change);
    for (let sign = -1; sign <= 1; sign += 2) {
      for (let k = 0; k < trial.length; k++) trial[k] = middle[k] + sign * kept * change[k];
      if (candidates.outruns(trial, 0, point)) return 0;
    }
    return kept;
  }

  limitPoint(out: Float64Array, o: number, point: number): void {
    this.candidates.lowPoint(this.low, 0, point);
    this.admissibility.limitTowards(out, o, this.low, 0, THRESHOLDS.floorShare);
    if (this.candidates.outruns(out, o, point)) out.set(this.low, o);
  }
}

/** Keeps a scalar within `range`, or without one within the values of each node's first-order stencil. */
export class ScalarBlend extends Blend {
  constructor(
    candidates: Candidates,
    damper: FluxDamper,
    marks: Uint8Array,
    private readonly range?: Interval,
  ) {
    super(candidates, damper, marks);
  }

  protected share([middle]: Float64Array, [change]: Float64Array, point: number): number {
    const gaining = change > 0 ? point + 1 : point - 1;
    const room = Math.min(this.greatest(gaining) - middle, middle - this.least(2 * point - gaining));
    return change === 0 ? 1 : shareThatFits(room, Math.abs(change));
  }

  limitPoint(out: Float64Array, o: number, point: number): void {
    out[o] = Math.min(Math.max(out[o], this.least(point)), this.greatest(point));
  }

  private least(node: number): number {
    const { values } = this.candidates.lattice;
    return this.range?.[0] ?? Math.min(values[node - 2], values[node], values[node + 2]);
  }

  private greatest(node: number): number {
    const { values } = this.candidates.lattice;
    return this.range?.[1] ?? Math.max(values[node - 2], values[node], values[node + 2]);
  }
}
