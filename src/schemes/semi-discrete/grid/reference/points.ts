import { ON_AXIS, radialVelocity, Rings } from '../../../../equations/axisymmetry.js';
import { bedToWater } from '../../../../equations/carried-bed.js';
import type { Source } from '../../../../equations/source.js';
import { Admissibility } from '../../../../numerics/limiting/admissibility.js';
import type { DataRange } from '../../../../numerics/limiting/data-range.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import { AVERAGE, CORNER, SOUTH, WEST } from '../../../../storage/grid/layout.js';
import { SOLID } from '../../../../storage/grid/patches.js';
import { PointDifferences, type Line } from './differences.js';
import type { Lattice } from './lattice.js';
import { addDivergenceSources, writeLaxFriedrichs } from './llf-rows.js';

const { own, west, south, southWest } = SOLID;
const across = (next: number, solidBehind: number, solidAhead: number): Line => ({
  next,
  solidBehind,
  solidAhead,
  isAlongEdge: false,
});
const ALONG: Line = { next: CORNER, solidBehind: 0, solidAhead: 0, isAlongEdge: true };

/** The lines through each kind of point, in x and in y. */
const LINES: Readonly<Record<number, readonly Line[]>> = {
  [CORNER]: [across(SOUTH, west | southWest, own | south), across(WEST, south | southWest, own | west)],
  [WEST]: [across(AVERAGE, west, own), ALONG],
  [SOUTH]: [ALONG, across(AVERAGE, south, own)],
};

/** What a forward-Euler stage adds to point values. */
export class PointUpdate {
  private readonly inX: PointDifferences;
  private readonly inY: PointDifferences;
  private readonly admissibility: Admissibility;
  private readonly rings: Rings;
  private readonly term: Float64Array;
  private readonly candidate: Float64Array;
  private readonly values = new Float64Array(4);
  private readonly oldValues = new Float64Array(4);

  constructor(
    private readonly lattice: Lattice,
    private readonly range: DataRange,
    private readonly source?: Source,
  ) {
    this.inX = new PointDifferences(lattice, 0, source);
    this.inY = new PointDifferences(lattice, 1, source);
    this.rings = new Rings(lattice.equation);
    this.admissibility = new Admissibility(lattice.equation);
    [this.term, this.candidate] = [0, 1].map(() => new Float64Array(lattice.equation.size));
  }

  /** Writes the third-order changes of the first `count` points of a kind in row j. */
  highRow(out: Float64Array, kind: number, j: number, count: number): void {
    const { lattice } = this;
    const { design } = lattice;
    const first = lattice.slotOf(0, j);
    const isSwept = design.splitting === 'llf';
    if (isSwept) writeLaxFriedrichs(out, lattice, kind, LINES[kind], first, count);
    if (isSwept && design.divergenceOnPoints)
      addDivergenceSources(out, lattice, kind, LINES[kind], first, count, this.term);
    const hasMore =
      design.addsFluxDivergence ||
      design.bounds ||
      design.hasSource ||
      lattice.diffused ||
      design.tracers ||
      design.isAxisymmetric ||
      design.hasBed;
    if (isSwept && !hasMore && !design.hasObstacles && !design.tiltsImages) return;
    for (let i = 0, o = 0; i < count; i++, o += design.size) {
      const isTilted =
        (design.tiltsImages || design.riverSides !== 0) &&
        (lattice.boundarySide(0, i) !== 0 || lattice.boundarySide(1, j) !== 0);
      const isDone = isSwept && lattice.solidsAt(first + i) === 0 && !isTilted;
      if (isDone && !hasMore) continue;
      this.select(kind, i, j);
      if (!isDone) this.transport(out, o, true);
      if (!isDone && design.divergenceOnPoints) this.addDivergenceSource(out, o, true);
      this.addHighTerms(out, o);
    }
  }

  lowChange(out: Float64Array, kind: number, i: number, j: number): void {
    this.select(kind, i, j);
    this.transport(out, 0, false);
    if (this.lattice.design.divergenceOnPoints) this.addDivergenceSource(out, 0, false);
    if (this.lattice.design.isAxisymmetric) this.addSpreading(out, 0, false);
    if (this.source) this.addSource(out, 0, this.source);
    this.addDiffusion(out, 0);
  }

  /** Whether the change at `changes[o]` will not do for the point of a kind in a slot. */
  needsHelp(changes: Float64Array, o: number, kind: number, slot: number): boolean {
    const { candidate, values, oldValues, lattice } = this;
    const { equation, design, nodes, task } = lattice;
    const at = (kind * task.slots + slot) * design.size;
    for (let k = 0; k < design.size; k++) candidate[k] = nodes[at + k] + changes[o + k];
    if (!this.admissibility.isSafe(candidate, 0) || lattice.outruns(candidate, 0, slot)) return true;
    if (design.limiter !== 'blend') return false;
    equation.monitor(values, candidate, 0);
    equation.monitor(oldValues, nodes, at);
    for (let k = 0; k < design.positiveCount; k++) if (values[k] < THRESHOLDS.pointDrop * oldValues[k]) return true;
    return false;
  }

  private select(kind: number, i: number, j: number): void {
    this.inX.select(kind, LINES[kind][0], i, j);
    this.inY.select(kind, LINES[kind][1], i, j);
  }

  private transport(out: Float64Array, o: number, isHigh: boolean): void {
    const { ratios, design } = this.lattice;
    const inX = isHigh ? this.inX.high() : this.inX.low();
    const inY = isHigh ? this.inY.high() : this.inY.low();
    for (let k = 0; k < design.size; k++) out[o + k] = -ratios[0] * inX[k] - ratios[1] * inY[k];
  }

  private addHighTerms(out: Float64Array, o: number): void {
    const { lattice, term } = this;
    const { design, task, nodes } = lattice;
    this.addDiffusion(out, o);
    if (design.addsFluxDivergence) {
      lattice.equation.fluxDivergence!(term, 0, nodes, this.inX.at, this.inX.siteOf(0));
      for (let k = 0; k < design.size; k++) out[o + k] -= task.dt * term[k];
    }
    if (design.bounds) this.keepBounds(out, o, nodes[this.inX.at]);
    if (design.hasBed) {
      // The splitting has damped the bed too. That belongs to the depth, since it is the surface that should be smooth.
      bedToWater(out, o, nodes, this.inX.at, lattice.equation.bed!);
      out[o + 1] += lattice.ratios[0] * this.inX.stillDifference();
      out[o + 2] += lattice.ratios[1] * this.inY.stillDifference();
    }
    if (design.isAxisymmetric) this.addSpreading(out, o, true);
    if (this.source) this.addSource(out, o, this.source);
    this.inX.addWallWave(out, o);
    this.inY.addWallWave(out, o);
    lattice.tracerBounds?.boundPoint(out, o, nodes, this.inX.at, task.dt, this.source && term);
  }

  private addDivergenceSource(out: Float64Array, o: number, isHigh: boolean): void {
    const { term, inX, inY } = this;
    const { ratios, equation, nodes } = this.lattice;
    const divergence = ratios[0] * inX.field(isHigh) + ratios[1] * inY.field(isHigh);
    equation.divergence!.divergenceSource(term, 0, nodes, inX.at);
    for (let k = 0; k < term.length; k++) out[o + k] -= divergence * term[k];
  }

  /** On the axis v/y is the slope of v. */
  private addSpreading(out: Float64Array, o: number, isHigh: boolean): void {
    const { lattice, inY } = this;
    const { y } = inY.siteOf(0);
    if (y > ON_AXIS)
      return this.rings.addSpreading(
        out,
        o,
        lattice.nodes,
        inY.at,
        (lattice.task.dt * radialVelocity(lattice.nodes, inY.at)) / y,
      );
    const states = inY.gather();
    const [near, far] = [3, 4].map((n) => radialVelocity(states, n * lattice.design.size));
    this.rings.addSpreading(out, o, lattice.nodes, inY.at, lattice.ratios[1] * (isHigh ? 4 * near - far : far));
  }

  private addDiffusion(out: Float64Array, o: number): void {
    const { diffused, design } = this.lattice;
    for (let k = 0; diffused && k < design.size; k++) out[o + k] += diffused.changes[this.inX.at + k];
  }

  private addSource(out: Float64Array, o: number, source: Source): void {
    const { lattice, term, inX } = this;
    source.evaluate(term, 0, lattice.nodes, inX.at, inX.siteOf(0));
    for (let k = 0; k < term.length; k++) out[o + k] += lattice.task.dt * term[k];
  }

  private keepBounds(out: Float64Array, o: number, value: number): void {
    let { lowest, highest } = this.range;
    if (this.lattice.design.bounds === 'local') {
      const inX = this.inX.gather();
      const inY = this.inY.gather();
      lowest = Math.min(value, inX[0], inX[4], inY[0], inY[4]);
      highest = Math.max(value, inX[0], inX[4], inY[0], inY[4]);
    }
    out[o] = Math.min(Math.max(out[o], lowest - value), highest - value);
  }
}
