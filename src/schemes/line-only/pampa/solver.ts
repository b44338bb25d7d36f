import type { Interval, LineMesh } from '../../../mesh/mesh.js';
import { PositiveShare, shareThatFits } from '../../../numerics/limiting/convex-shares.js';
import { scalarRange } from '../../../numerics/limiting/line-range.js';
import { isSmoothCell } from '../../../numerics/limiting/smooth-cell.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import type { Problem } from '../../../solver/problem.js';
import { LatticeSolver } from '../../../storage/line/lattice-solver.js';
import { LaxFriedrichs } from '../../../storage/line/lax-friedrichs.js';
import type { EulerStage } from '../../../storage/line/line-solver.js';

export interface PampaOptions {
  readonly cfl: number;
  readonly limiter: string;
  readonly bounds: 'relaxed' | 'strict';
  readonly range?: Interval;
  readonly local: boolean;
}

/** Bound-preserving PAMPA: Abgrall, Jiao, Liu and Wu (2025). Each flux and each half of a point's update is a blend. */
export class PampaSolver extends LatticeSolver {
  private readonly firstOrder = new LaxFriedrichs(this.lattice, this.speeds);
  private readonly positive = new PositiveShare(this.equation, 0);
  private readonly range?: Interval;
  /** At each point: the flux for the averages, and the speed and intermediate state of its first-order part. */
  private readonly fluxes = this.lattice.allocate();
  private readonly faceSpeeds = this.lattice.allocate(1);
  private readonly intermediates = this.lattice.allocate();
  private readonly intermediate = new Float64Array(this.equation.size);
  private readonly change = new Float64Array(this.equation.size);
  private readonly low = new Float64Array(this.equation.size);
  private readonly high = new Float64Array(this.equation.size);
  private readonly factors = new Float64Array(4);

  constructor(
    problem: Problem<LineMesh>,
    private readonly options: PampaOptions,
  ) {
    super(problem, options.cfl);
    if (this.equation.size > 1) return;
    const [least, greatest] = scalarRange(problem, this.state, options.range);
    const slack = options.bounds === 'strict' ? 0 : Math.max(1e-4, 1e-3 * (greatest - least));
    this.range = [least - slack, greatest + slack];
  }

  protected attempt(time: number, dt: number): Attempt {
    return this.withRate(this.rungeKutta(this.stage, time, dt), time + dt);
  }

  private readonly stage: EulerStage = (out, input, time, dt) => {
    const { lattice, fluxes, firstOrder, high } = this;
    const { width, size, first, last } = lattice;
    lattice.fill(input, time);
    firstOrder.prepare(time, 3);
    if (this.options.limiter === 'none') fluxes.set(firstOrder.fluxes);
    else this.blendFluxes();
    out.set(input);
    for (let cell = first + 1; cell < last; cell += 2)
      lattice.advanceAverage(out, (cell - first) * size, cell, fluxes, dt);
    for (let point = first; point <= last; point += 2) {
      for (let side = -1; side <= 1; side += 2) {
        this.residual(point, side, time);
        for (let k = 0; k < size; k++) out[(point - first) * size + k] -= ((2 * dt) / width[point + side]) * high[k];
      }
    }
    return this.countMarks();
  };

  private blendFluxes(): void {
    const { lattice, firstOrder, fluxes, faceSpeeds, intermediates, intermediate, change, marks } = this;
    const { size, first, last } = lattice;
    for (let point = first - 2; point <= last + 2; point += 2) {
      const { flux, middle, speed } = firstOrder.between(point - 1, point + 1);
      fluxes.set(flux, point * size);
      intermediates.set(middle, point * size);
      faceSpeeds[point] = speed;
    }
    marks.fill(0);
    for (let point = first; point <= last; point += 2) {
      const speed = Math.max(faceSpeeds[point], Number.MIN_VALUE);
      for (let k = 0, at = point * size; k < size; k++, at++) {
        intermediate[k] = intermediates[at];
        change[k] = (firstOrder.fluxes[at] - fluxes[at]) / speed;
      }
      const kept = Math.min(this.globalShare(intermediate), this.options.local ? this.localShare(point) : 1);
      for (let at = point * size; at < (point + 1) * size; at++)
        fluxes[at] += kept * (firstOrder.fluxes[at] - fluxes[at]);
      if (kept < 1 && Math.abs(change[0]) > 1e-12 * Math.abs(intermediate[0])) marks[point - 1] = marks[point + 1] = 1;
    }
  }

  /** Leaves in `high` the residual that the cell on one side sends to a point: (2.4), (2.9) and (3.7). */
  private residual(point: number, side: number, time: number): void {
    const { lattice, firstOrder, change, low, high, factors } = this;
    const { values, size } = lattice;
    const waves = this.equation.waves!;
    waves.waveSpeeds(factors, values, point * size, 1, 0, lattice.siteOf(point, time));
    for (let wave = 0; wave < 4; wave++) factors[wave] = Math.max(-side * factors[wave], 0);
    for (let k = 0, at = point * size; k < size; k++, at++) {
      change[k] = values[at + 2 * side * size] - values[at] - 3 * (values[at + side * size] - values[at]);
    }
    waves.scaleWaves(high, 0, values, point * size, change, 0, 1, 0, factors);
    if (this.options.limiter === 'none') return;

    const left = Math.min(point, point + side);
    const { flux, middle, speed } = firstOrder.between(left, left + 1);
    for (let k = 0; k < size; k++) {
      low[k] = side * (flux[k] - firstOrder.fluxes[point * size + k]);
      change[k] = (high[k] - low[k]) / Math.max(speed, Number.MIN_VALUE);
    }
    const kept = this.globalShare(middle);
    if (kept < 1) for (let k = 0; k < size; k++) high[k] = low[k] + kept * (high[k] - low[k]);
  }

  /** The share of `change` that keeps `intermediate` admissible with either sign. */
  private globalShare(intermediate: Float64Array): number {
    const { range, change } = this;
    if (!range) return this.positive.of(intermediate, change);
    return shareThatFits(Math.min(range[1] - intermediate[0], intermediate[0] - range[0]), Math.abs(change[0]));
  }

  /** Equations (3.17) and (3.18) for the first variable, unless a cell beside the point is smooth. */
  private localShare(point: number): number {
    const { intermediates, change } = this;
    const { values, width, size } = this.lattice;
    if (isSmoothCell(values, size, 0, point - 1, width) || isSmoothCell(values, size, 0, point + 1, width)) return 1;
    const at = point * size;
    const gaining = change[0] > 0 ? size : -size;
    const greatest = Math.max(values[at + gaining], intermediates[at + 2 * gaining]);
    const least = Math.min(values[at - gaining], intermediates[at - 2 * gaining]);
    return shareThatFits(Math.min(greatest - intermediates[at], intermediates[at] - least), Math.abs(change[0]));
  }
}
