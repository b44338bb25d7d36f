import type { Source } from '../../../equations/source.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { WALL } from '../../../numerics/boundaries/kind.js';
import { slopesAtWalls, WallSlope } from '../../../numerics/boundaries/wall-slope.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { SpeedCap } from '../../../numerics/limiting/speed-cap.js';
import { capsSpeeds, THRESHOLDS } from '../../../numerics/limiting/thresholds.js';
import type { Problem } from '../../../solver/problem.js';
import type { Lattice } from '../../../storage/line/lattice.js';
import { LaxFriedrichs } from '../../../storage/line/lax-friedrichs.js';
import type { Speeds } from '../../../storage/line/speeds.js';
import { LineAverages } from './averages.js';
import { Bed } from './bed.js';
import { pointUpdate, RECONSTRUCTIONS, type PointUpdate } from './point-update.js';

export interface CandidateOptions {
  readonly splitting: string;
  readonly reconstruction: keyof typeof RECONSTRUCTIONS;
  readonly limiter: string;
}

/** The third-order and the first-order results of one forward-Euler stage, for a limiter to choose from. */
export class Candidates {
  readonly firstOrder: LaxFriedrichs;
  readonly averages: LineAverages;
  private readonly speedCap?: SpeedCap;
  /** At each point, the flux for the averages. It starts as the third-order one, and limiters change it. */
  readonly fluxes: Float64Array;
  /** At each point, the first-order flux and its speed. */
  readonly lowFluxes: Float64Array;
  readonly lowSpeeds: Float64Array;
  /** At each node: the source at a point, or its mean over a cell. */
  readonly sources: Float64Array;
  private readonly centres: Float64Array;
  private readonly update: PointUpdate;
  private readonly admissibility: Admissibility;
  private readonly source?: Source;
  private readonly bed?: Bed;
  private readonly wallSlope?: WallSlope;
  /** At each end, how far the images in a wall are tilted. */
  private readonly tilts = [0, 0];
  private readonly isLimited: boolean;
  private readonly work: Float64Array;
  private time = 0;
  dt = 0;

  constructor(
    problem: Problem<LineMesh>,
    readonly lattice: Lattice,
    speeds: Speeds,
    { splitting, reconstruction, limiter }: CandidateOptions,
  ) {
    const firstOrder = (this.firstOrder = new LaxFriedrichs(lattice, speeds));
    const centres = (this.centres = lattice.allocate());
    this.fluxes = lattice.allocate();
    this.lowFluxes = lattice.allocate();
    this.lowSpeeds = lattice.allocate(1);
    this.sources = lattice.allocate();
    this.work = new Float64Array(5 * lattice.size);
    this.update = pointUpdate(splitting, { lattice, speeds, firstOrder, centres }, RECONSTRUCTIONS[reconstruction]);
    this.admissibility = new Admissibility(problem.equation);
    this.averages = new LineAverages(lattice);
    if (capsSpeeds(problem.equation)) this.speedCap = new SpeedCap(problem.equation, this.averages);
    this.source = problem.source;
    this.bed = Bed.of(problem, lattice);
    // A bed is mirrored along with its water, and balances the slope of that.
    if (slopesAtWalls(problem.equation, !!this.source) && !this.bed) this.wallSlope = new WallSlope(problem.equation);
    this.isLimited = limiter !== 'none';
  }

  /** Starts a stage from the states that the lattice holds. */
  prepare(time: number, dt: number): void {
    const { lattice, centres, firstOrder, lowFluxes, lowSpeeds, bed, isLimited } = this;
    const { values, size, first, last } = lattice;
    this.time = this.averages.time = time;
    this.dt = dt;
    bed?.fillGhosts(time);
    for (let cell = first - 1; cell <= last + 1; cell += 2) {
      lattice.centre(centres, cell);
      if (isLimited) this.admissibility.limitTowards(centres, cell * size, values, cell * size, THRESHOLDS.floorShare);
    }
    if (this.wallSlope) this.tiltImages(this.wallSlope);
    firstOrder.prepare(time, 3);
    this.update.prepare(time);
    this.fluxes.set(firstOrder.fluxes);
    for (let point = first - 2; point <= last + 2; point += 2) {
      lowSpeeds[point] = firstOrder.flux(lowFluxes, point * size, point - 1, point + 1);
      bed?.balanceLowFlux(lowFluxes, point, lowSpeeds[point]);
    }
    if (this.source) this.evaluateSource(this.source);
    else if (bed) this.sources.fill(0);
    for (let cell = first + 1; bed && cell < last; cell += 2) bed.addForce(this.sources, cell);
  }

  /** The new average of a cell, with the fluxes as they stand. */
  average(out: Float64Array, o: number, cell: number): void {
    const { lattice, sources, dt } = this;
    lattice.advanceAverage(out, o, cell, this.fluxes, dt);
    if (!this.source && !this.bed) return;
    for (let k = 0; k < lattice.size; k++) out[o + k] += dt * sources[cell * lattice.size + k];
  }

  highPoint(out: Float64Array, o: number, point: number): void {
    const speed = this.update.derivative(this.work, point, this.time);
    this.bed?.balanceHighPoint(this.work, point, speed);
    if (this.wallSlope) this.addWallWave(this.wallSlope, point);
    this.advancePoint(out, o, point);
  }

  /** Equations (39) to (41): no average enters. */
  lowPoint(out: Float64Array, o: number, point: number): void {
    const { work, firstOrder } = this;
    const { width, size } = this.lattice;
    const before = firstOrder.flux(work, 0, point - 2, point);
    const after = firstOrder.flux(work, size, point, point + 2);
    const span = (width[point - 1] + width[point + 1]) / 2;
    for (let k = 0; k < size; k++) work[k] = (work[size + k] - work[k]) / span;
    this.bed?.balanceLowPoint(work, point, before, after, span);
    this.advancePoint(out, o, point);
  }

  /** Whether the state of a point is much faster than the averages around both its cells, where that can happen. */
  outruns(state: Float64Array, at: number, point: number): boolean {
    const { speedCap } = this;
    return !!speedCap && speedCap.outruns(state, at, point - 1) && speedCap.outruns(state, at, point + 1);
  }

  private tiltImages(wallSlope: WallSlope): void {
    const { lattice, centres, work } = this;
    const { size } = lattice;
    for (const [side, end] of lattice.ends.entries()) {
      this.tilts[side] = 0;
      if (end.role(this.time) !== WALL) continue;
      const wall = lattice.outermost(end.normal);
      const stateAt = (offset: number): Float64Array =>
        (offset % 2 === 0 ? lattice.values : centres).subarray((wall + offset) * size, (wall + offset + 1) * size);
      for (let offset = -2; offset <= 2; offset++) work.set(stateAt(offset * end.normal), (2 + offset) * size);
      this.tilts[side] = wallSlope.tiltImages(work, 2 * size, size, 1, 0);
      for (const offset of [1, 2])
        stateAt(offset * end.normal).set(work.subarray((2 + offset) * size, (3 + offset) * size));
    }
  }

  /** `work` holds the derivative of the flux, which the source balances. */
  private addWallWave(wallSlope: WallSlope, point: number): void {
    const { lattice, work, sources } = this;
    const { size } = lattice;
    const side = [lattice.first, lattice.last].indexOf(point);
    if (!(this.tilts[side] > 0)) return;
    const site = lattice.siteOf(point, this.time);
    for (let k = 0; k < size; k++) work[k] -= sources[point * size + k];
    wallSlope.addWallWave(work, 0, lattice.values, point * size, lattice.ends[side].normal, 0, site, this.tilts[side]);
    for (let k = 0; k < size; k++) work[k] += sources[point * size + k];
  }

  private advancePoint(out: Float64Array, o: number, point: number): void {
    const { values, size } = this.lattice;
    for (let k = 0, at = point * size; k < size; k++, at++) {
      out[o + k] = values[at] - this.dt * (this.work[k] - this.sources[at]);
    }
  }

  /** Simpson's rule in each cell. */
  private evaluateSource(source: Source): void {
    const { lattice, sources, centres } = this;
    const { values, size, first, last } = lattice;
    for (let node = first; node <= last; node++) {
      const states = node % 2 === 0 ? values : centres;
      source.evaluate(sources, node * size, states, node * size, lattice.siteOf(node, this.time));
    }
    for (let cell = first + 1; cell < last; cell += 2) {
      for (let at = cell * size; at < (cell + 1) * size; at++) {
        sources[at] = (sources[at - size] + 4 * sources[at] + sources[at + size]) / 6;
      }
    }
  }
}

/** Chooses between the candidates of a stage, and marks the cells where it does not take the third-order one. */
export interface Limiter {
  limitFluxes(): void;
  /** Changes the third-order candidate of a point, at `out[o]`, if need be. It comes after `limitFluxes`. */
  limitPoint(out: Float64Array, o: number, point: number): void;
}
