import { Admissibility } from '../../../equations/admissibility.js';
import { convexityOver, type ScalarFlux } from '../../../equations/riemann/scalar.js';
import type { Interval } from '../../../mesh/mesh.js';
import type { Candidates, Limiter } from './candidates.js';
import type { ShockSensor } from './sensor.js';

/** How far a candidate may leave the old range: a share of that range, and a share of the values themselves. */
const RELAXATION = 0.05;
const PLATEAU = 5e-4;
/** An extremum is smooth if three curvatures agree to this ratio, or are all below this share of the value. */
const AGREEMENT = 0.25;
const FLAT = 0.02;

/** A scalar may leave the range of its data by this share of it. */
const RANGE_SLACK = 1e-3;
/** Data are steep where a curvature exceeds this share of the local range. */
const STEEP = 0.1;

/** What is known of a scalar law's solution. */
export interface ScalarLimits {
  /** The range of the data, where the solution must stay in it. */
  readonly range?: Interval;
  /** The flux, if it is not convex over that range. */
  readonly bentFlux?: ScalarFlux;
}

/**
 * Tests each third-order average, and gives a cell that fails first-order fluxes and points. One pass keeps every state
 * admissible, because a cell also fails if either of its neighbours' fallbacks could harm it.
 */
export class Mood implements Limiter {
  private readonly admissibility: Admissibility;
  /** The monitored quantities of the old averages, four to a node. */
  private readonly watched: Float64Array;
  private readonly trial: Float64Array;
  private readonly probe = new Float64Array(4);
  private readonly noise = new Float64Array(4);

  constructor(
    private readonly candidates: Candidates,
    private readonly sensor: ShockSensor,
    private readonly marks: Uint8Array,
    private readonly scalar?: ScalarLimits,
  ) {
    const { lattice } = candidates;
    this.admissibility = new Admissibility(lattice.equation);
    this.watched = lattice.allocate(4);
    this.trial = new Float64Array(lattice.size);
  }

  limitFluxes(): void {
    const { watched, probe, marks } = this;
    const { lattice, fluxes, lowFluxes } = this.candidates;
    const { equation, values, size, first, last } = lattice;
    this.sensor.damp(fluxes, lowFluxes);
    for (let cell = first - 3; cell <= last + 3; cell += 2) {
      equation.monitor(probe, values, cell * size);
      for (let k = 0; k < 4; k++) watched[4 * cell + k] = probe[k];
    }
    for (let cell = first + 1; cell < last; cell += 2) marks[cell] = Number(!this.passes(cell));
    lattice.wrap(marks);
    for (let point = first; point <= last; point += 2) {
      if (!marks[point - 1] && !marks[point + 1]) continue;
      for (let at = point * size; at < (point + 1) * size; at++) fluxes[at] = lowFluxes[at];
    }
  }

  limitPoint(out: Float64Array, o: number, point: number): void {
    const isTroubled = this.marks[point - 1] || this.marks[point + 1] || !this.admissibility.isSafe(out, o);
    if (isTroubled) this.candidates.lowPoint(out, o, point);
  }

  private passes(cell: number): boolean {
    const { trial, probe } = this;
    const { lattice, fluxes, lowFluxes } = this.candidates;
    const { equation } = lattice;
    if (this.scalar?.bentFlux && this.isSteepAtBend(this.scalar.bentFlux, cell)) return false;
    if (!this.isSafeWith(cell, fluxes, fluxes)) return false;
    equation.monitor(probe, trial, 0);
    for (let k = 0; k < equation.monitored.length; k++) if (!this.isWithinBounds(cell, k, probe[k])) return false;
    if (equation.positiveCount === 0) return true;
    if (this.fluxesDiffer(cell - 1) && !this.isSafeWith(cell, lowFluxes, fluxes)) return false;
    return !this.fluxesDiffer(cell + 1) || this.isSafeWith(cell, fluxes, lowFluxes);
  }

  private fluxesDiffer(point: number): boolean {
    const { lattice, fluxes, lowFluxes } = this.candidates;
    for (let at = point * lattice.size; at < (point + 1) * lattice.size; at++)
      if (fluxes[at] !== lowFluxes[at]) return true;
    return false;
  }

  private isSafeWith(cell: number, leftFluxes: Float64Array, rightFluxes: Float64Array): boolean {
    this.candidates.average(this.trial, 0, cell, leftFluxes, rightFluxes);
    return this.admissibility.isSafe(this.trial, 0);
  }

  private isWithinBounds(cell: number, k: number, value: number): boolean {
    const { watched, noise, scalar } = this;
    const { lattice } = this.candidates;
    const at = 4 * cell + k;
    const least = Math.min(watched[at - 8], watched[at], watched[at + 8]);
    const greatest = Math.max(watched[at - 8], watched[at], watched[at + 8]);
    if (scalar?.range) {
      const [low, high] = scalar.range;
      if (Math.max(low - value, value - high) > RANGE_SLACK * (high - low)) return this.isSmooth(cell, k, 0);
    }
    const excess = Math.max(least - value, value - greatest);
    const level = Math.max(greatest, -least, scalar?.range ? scalar.range[1] - scalar.range[0] : 0);
    if (excess <= Math.max(RELAXATION * (greatest - least), PLATEAU * level)) return true;
    lattice.equation.monitorScale(noise, lattice.values, cell * lattice.size);
    return excess <= 16 * Number.EPSILON * noise[k] || this.isSmooth(cell, k, FLAT * Math.max(least, -greatest));
  }

  /** At third order, a jump across a bend of the flux may settle as a shock that breaks the entropy condition. */
  private isSteepAtBend(flux: ScalarFlux, cell: number): boolean {
    const { lattice } = this.candidates;
    const { values } = lattice;
    let least = Math.min(values[cell - 4], values[cell + 4]);
    let greatest = Math.max(values[cell - 4], values[cell + 4]);
    let sharpest = 0;
    for (let other = cell - 2; other <= cell + 2; other += 2) {
      least = Math.min(least, values[other]);
      greatest = Math.max(greatest, values[other]);
      sharpest = Math.max(sharpest, Math.abs(lattice.curvature(values, other, 1, 0)));
    }
    return sharpest > STEEP * (greatest - least) && Number.isNaN(convexityOver(flux, least, greatest, 8));
  }

  private isSmooth(cell: number, k: number, flat: number): boolean {
    const { lattice } = this.candidates;
    const before = lattice.curvature(this.watched, cell - 2, 4, k);
    const here = lattice.curvature(this.watched, cell, 4, k);
    const after = lattice.curvature(this.watched, cell + 2, 4, k);
    const sharpest = Math.max(Math.abs(before), Math.abs(here), Math.abs(after));
    const mildest = Math.max(Math.min(before, here, after), -Math.max(before, here, after));
    return mildest >= AGREEMENT * sharpest || sharpest <= flat;
  }
}
