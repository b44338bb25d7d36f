import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { convexityOver, type ScalarFlux } from '../../../equations/riemann/scalar.js';
import { CONTACT, ContactBounds, hasContacts } from '../../../numerics/limiting/contacts.js';
import { TOLERANCES } from '../grid/design.js';
import type { Candidates, Limiter } from './candidates.js';
import type { ShockSensor } from './sensor.js';

/** What a strict maximum principle lets pass, as a share of the data's level. */
const STRICT_SLACK = 1e-9;
/** Data are steep where a curvature exceeds this share of their range nearby. */
const STEEP = 0.1;

/** The marks of a cell. */
const [FIRST_ORDER, BOUNDED] = [1, 2];

/** What the limiter knows of the solution beforehand. */
export interface Foresight {
  /** The largest magnitude in the data among the monitored quantities that may change sign. */
  readonly level: number;
  /** Whether the solution is a scalar that gains no new extrema at all. */
  readonly isStrict: boolean;
  /** The flux of a scalar, if it is not convex over the range of the data. */
  readonly bentFlux?: ScalarFlux;
}

/**
 * Tests each third-order average, and gives a cell that fails first-order fluxes and points. One pass keeps every state
 * admissible, because a cell also fails if the fallback of either neighbour could harm it.
 */
export class Mood implements Limiter {
  private readonly admissibility: Admissibility;
  /** The monitored quantities of the old averages, four to a node. */
  private readonly watched: Float64Array;
  private readonly trial: Float64Array;
  private readonly mixture: Float64Array;
  private readonly probe = new Float64Array(4);
  private readonly noise = new Float64Array(4);
  private readonly bounds?: ContactBounds;
  /** At each point, the share of the third-order flux that contacts allow. */
  private readonly shares: Float64Array;

  constructor(
    private readonly candidates: Candidates,
    private readonly sensor: ShockSensor,
    private readonly marks: Uint8Array,
    private readonly foresight: Foresight,
  ) {
    const { lattice } = candidates;
    this.admissibility = new Admissibility(lattice.equation);
    this.watched = lattice.allocate(4);
    this.bounds = hasContacts(lattice.equation) ? new ContactBounds(lattice.equation) : undefined;
    this.shares = lattice.allocate(1);
    this.trial = new Float64Array(lattice.size);
    this.mixture = new Float64Array(lattice.size);
  }

  limitFluxes(): void {
    const { marks, shares } = this;
    const { lattice, fluxes, lowFluxes } = this.candidates;
    const { size, first, last } = lattice;
    this.sensor.damp(fluxes, lowFluxes);
    lattice.probeCells(this.watched, lattice.equation.monitor);
    shares.fill(1);
    for (let cell = first + 1; cell < last; cell += 2) {
      const isAtContact = this.boundContact(cell);
      marks[cell] = this.passes(cell, isAtContact) ? marks[cell] : FIRST_ORDER;
    }
    lattice.wrap(marks);
    if (lattice.isPeriodic) shares[first] = shares[last] = Math.min(shares[first], shares[last]);
    for (let point = first; point <= last; point += 2) {
      const share = this.touchesFirstOrder(point) ? 0 : shares[point];
      for (let at = point * size; at < (point + 1) * size && share < 1; at++)
        fluxes[at] = share > 0 ? lowFluxes[at] + share * (fluxes[at] - lowFluxes[at]) : lowFluxes[at];
    }
  }

  limitPoint(out: Float64Array, o: number, point: number): void {
    const isTroubled = this.touchesFirstOrder(point) || !this.admissibility.isSafe(out, o);
    if (isTroubled || this.candidates.outruns(out, o, point)) this.candidates.lowPoint(out, o, point);
  }

  private touchesFirstOrder(point: number): boolean {
    return this.marks[point - 1] === FIRST_ORDER || this.marks[point + 1] === FIRST_ORDER;
  }

  /** If a cell is at a contact, cuts the shares of its two points so that its density stays in range. */
  private boundContact(cell: number): boolean {
    const { bounds, shares, marks } = this;
    const { lattice, fluxes, lowFluxes, dt } = this.candidates;
    const { values, size } = lattice;
    marks[cell] = 0;
    if (!bounds) return false;
    const ratio = dt / lattice.width[cell];
    const [left, right] = [(cell - 1) * size, (cell + 1) * size];
    const corrections = [ratio * (fluxes[left] - lowFluxes[left]), ratio * (lowFluxes[right] - fluxes[right])];
    const density = values[cell * size];
    bounds.clear();
    for (const correction of corrections) bounds.addCorrection(correction);
    for (let other = cell - 2; other <= cell + 2; other += 2) bounds.include(values, other * size);
    if (!bounds.isAtContact(density, !this.isSmooth(cell, 0, CONTACT.flatness * density))) return false;
    corrections.forEach((correction, side) => {
      const share = bounds.contactShare(correction, density + ratio * (lowFluxes[left] - lowFluxes[right]));
      shares[cell - 1 + 2 * side] = Math.min(shares[cell - 1 + 2 * side], share);
      if (share < 1) marks[cell] = BOUNDED;
    });
    return true;
  }

  private passes(cell: number, isAtContact: boolean): boolean {
    const { trial, candidates } = this;
    const { equation } = candidates.lattice;
    const { bentFlux } = this.foresight;
    if (bentFlux && this.isSteepAtBend(bentFlux, cell)) return false;
    candidates.average(trial, 0, cell);
    equation.monitorScale(this.noise, trial, 0);
    if (!this.isSafe(trial) || candidates.outruns(trial, 0, cell)) return false;
    for (let k = Number(isAtContact); k < equation.monitored.length; k++) if (!this.keepsRange(cell, k)) return false;
    return equation.positiveCount === 0 || (this.survivesFallback(cell, -1) && this.survivesFallback(cell, 1));
  }

  /** Whether the candidate stays safe if the flux on one side falls to first order. */
  private survivesFallback(cell: number, side: number): boolean {
    const { trial, mixture } = this;
    const { lattice, fluxes, lowFluxes, dt } = this.candidates;
    const { size } = lattice;
    const ratio = (side * dt) / lattice.width[cell];
    let differs = false;
    for (let k = 0, at = (cell + side) * size; k < size; k++, at++) {
      mixture[k] = trial[k] + ratio * (fluxes[at] - lowFluxes[at]);
      differs ||= mixture[k] !== trial[k];
    }
    return !differs || this.isSafe(mixture);
  }

  /** `Admissibility.isSafe` with the candidate's rounding noise, which leaves the monitored quantities in `probe`. */
  private isSafe(state: Float64Array): boolean {
    const { probe, noise } = this;
    const { equation, size } = this.candidates.lattice;
    let sum = 0;
    for (let k = 0; k < size; k++) sum += state[k];
    equation.monitor(probe, state, 0);
    for (let k = 0; k < equation.positiveCount; k++) if (!(probe[k] > 4 * Number.EPSILON * noise[k])) return false;
    return Number.isFinite(sum);
  }

  /** Whether monitored quantity k of the candidate, in `probe`, stays near the old range or is a smooth extremum. */
  private keepsRange(cell: number, k: number): boolean {
    const { watched, noise, probe, foresight } = this;
    const { lattice } = this.candidates;
    const at = 4 * cell + k;
    const least = Math.min(watched[at - 8], watched[at], watched[at + 8]);
    const greatest = Math.max(watched[at - 8], watched[at], watched[at + 8]);
    const excess = Math.max(least - probe[k], probe[k] - greatest);
    if (excess <= 0) return true;
    if (foresight.isStrict) return excess <= STRICT_SLACK * foresight.level || this.isSmooth(cell, k, 0);

    const { relaxation, plateau, flatness } = TOLERANCES;
    const isPositive = k < lattice.equation.positiveCount;
    const level = isPositive ? greatest : Math.max(greatest, -least, foresight.level);
    if (excess <= Math.max(relaxation * (greatest - least), plateau * level)) return true;
    return excess <= 16 * Number.EPSILON * noise[k] || this.isSmooth(cell, k, flatness * (isPositive ? least : level));
  }

  private isSmooth(cell: number, k: number, flat: number): boolean {
    const { lattice } = this.candidates;
    const before = lattice.curvature(this.watched, cell - 2, 4, k);
    const here = lattice.curvature(this.watched, cell, 4, k);
    const after = lattice.curvature(this.watched, cell + 2, 4, k);
    const sharpest = Math.max(Math.abs(before), Math.abs(here), Math.abs(after));
    const mildest = Math.max(Math.min(before, here, after), -Math.max(before, here, after));
    return mildest >= TOLERANCES.curvatureRatio * sharpest || sharpest <= flat;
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
}
