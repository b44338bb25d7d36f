import { VESSEL } from '../../../equations/abilities.js';
import type { Site } from '../../../equations/equation.js';
import type { TubeLaw } from '../../../equations/tube-law.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { DRIVEN, FREE, WALL } from '../../../numerics/boundaries/kind.js';
import { Rusanov } from '../../../numerics/fluxes/rusanov.js';
import type { Problem } from '../../../solver/problem.js';
import type { LineEnd } from '../../../storage/line/ends.js';
import { cellWidths } from '../../../storage/line/line-solver.js';
import { Row } from '../../../storage/line/row.js';
import type { Basis } from './basis.js';
import { FIRST_ORDER, NodalCell } from './cell.js';
import { MomentUpdate } from './moments.js';
import { FirstOrderFace, upwindRate } from './points.js';
import { Wall, WALL_RECORD } from './wall.js';

/** The nodes beyond each end that the detector reads: a cell and a point, and as many again for that cell's curvature. */
const GHOSTS = 4;

/** A forward-Euler stage in which each cell has a degree of its own. */
export class VesselStage {
  readonly law: TubeLaw;
  readonly wall: Wall;
  readonly nodal: NodalCell;
  readonly row: Row;
  readonly ends: readonly LineEnd[];
  readonly isPeriodic: boolean;
  readonly degrees: Uint8Array;
  /** Non-zero for a point that takes the first-order update, whatever the degrees of its cells. */
  readonly firstOrderPoints: Uint8Array;
  /** The mean of E over the nodes of each cell, as last evaluated. */
  readonly meanEnergy: Float64Array;
  /** The most that `equation.source` has added to E ± c·Q/A at a point since this was reset. */
  largestForcing = 0;
  /** Per cell, the most that the wall may have added to them. Zero with balance, which cancels it in a steady flow. */
  readonly wallForcing: Float64Array;
  private readonly cells: number;
  private readonly stride: number;
  private readonly widths: Float64Array;
  private readonly moments: MomentUpdate;
  private readonly firstOrder: FirstOrderFace;
  /** Per face: the flux; and the slopes of Q and E from the left, then from the right. */
  private readonly fluxes: Float64Array;
  private readonly slopes: Float64Array;
  private readonly rate = new Float64Array(2);
  /** Per end: the rates of A and u that draw its point to the outer state. */
  private readonly pulls = new Float64Array(4);
  private readonly work = new Float64Array(4);
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    private readonly problem: Problem<LineMesh>,
    private readonly basis: Basis,
    private readonly isBalanced: boolean,
  ) {
    const { law, wall } = VESSEL.of(problem.equation)!;
    this.law = law;
    this.widths = cellWidths(problem.mesh);
    this.cells = this.widths.length;
    this.stride = 2 * basis.degree;
    this.row = new Row(problem, problem.mesh.edges, this.widths, GHOSTS, true);
    this.ends = this.row.ends;
    this.isPeriodic = this.row.isPeriodic;
    this.wall = new Wall(wall, problem.mesh.edges, basis, this.isPeriodic);
    this.nodal = new NodalCell(basis, this.wall, law, isBalanced);
    this.moments = new MomentUpdate(basis, this.wall, this.nodal, problem.source);
    this.firstOrder = new FirstOrderFace(new Rusanov(problem.equation), law, this.wall.records);
    this.degrees = new Uint8Array(this.cells).fill(basis.degree);
    this.firstOrderPoints = new Uint8Array(this.cells + 1);
    this.meanEnergy = new Float64Array(this.cells);
    this.wallForcing = new Float64Array(this.cells);
    this.fluxes = new Float64Array(2 * (this.cells + 1));
    this.slopes = new Float64Array(4 * (this.cells + 1));
  }

  /** Measures the gaps to the outer states once a step: the stages' own lag would cost an order. */
  beginStep(state: Float64Array, time: number, dt: number): void {
    this.pulls.fill(0);
    for (const end of this.ends) {
      if (end.role(time) !== DRIVEN) continue;
      const face = end.normal < 0 ? 0 : this.cells;
      const crossings = this.lawAtPoint(state, face).fastestSpeed / this.widths[face === 0 ? 0 : face - 1];
      const pull = Math.min(this.basis.degree * crossings, 1 / dt);
      this.outerPoint(0, state, end, time);
      for (let c = 0; c < 2; c++)
        this.pulls[1 + end.normal + c] = pull * (this.work[c] - state[face * this.stride + c]);
    }
  }

  /** Returns every cell to the full degree. */
  reset(): void {
    this.degrees.fill(this.basis.degree);
    this.firstOrderPoints.fill(0);
    this.largestForcing = 0;
  }

  isLimited(cell: number): boolean {
    return this.degrees[cell] < this.basis.degree || this.firstOrderPoints[cell] + this.firstOrderPoints[cell + 1] > 0;
  }

  /** The cell on one side (−1 or 1) of a face, or −1 beyond an end. */
  cellBeside(face: number, side: number): number {
    const cell = side < 0 ? face - 1 : face;
    if (cell >= 0 && cell < this.cells) return cell;
    return this.isPeriodic ? (cell + this.cells) % this.cells : -1;
  }

  lawAtPoint(unknowns: Float64Array, face: number): TubeLaw {
    const at = face * this.stride;
    return this.law.set(unknowns[at], unknowns[at] * unknowns[at + 1], this.wall.records, this.recordOf(face));
  }

  /** Of a cell's average, under its mean wall. */
  lawOfCell(unknowns: Float64Array, cell: number): TubeLaw {
    const at = cell * this.stride + 2;
    return this.law.set(unknowns[at], unknowns[at + 1], this.wall.means, cell * WALL_RECORD);
  }

  /** Writes the stage's result for the cells that are marked, and for their points. */
  advance(out: Float64Array, input: Float64Array, time: number, dt: number, marked: Uint8Array): void {
    const { cells, slopes } = this;
    for (let face = 0; face <= cells; face++) if (this.touches(face, marked)) this.findFlux(input, face, time);
    for (let cell = 0; cell < cells; cell++) if (marked[cell]) this.advanceCell(out, input, cell, time, dt);
    if (this.isPeriodic) slopes.copyWithin(0, 4 * cells, 4 * cells + 2).copyWithin(4 * cells + 2, 2, 4);
    for (let face = 0; face <= cells; face++)
      if (this.touches(face, marked)) this.advancePoint(out, input, face, time, dt);
  }

  touches(face: number, marked: Uint8Array): boolean {
    const left = this.cellBeside(face, -1);
    const right = this.cellBeside(face, 1);
    return (left >= 0 && marked[left] !== 0) || (right >= 0 && marked[right] !== 0);
  }

  private recordOf(face: number): number {
    return face * this.basis.degree * WALL_RECORD;
  }

  private isFirstOrder(face: number): boolean {
    const left = this.cellBeside(face, -1);
    const right = this.cellBeside(face, 1);
    return (left >= 0 && this.degrees[left] === FIRST_ORDER) || (right >= 0 && this.degrees[right] === FIRST_ORDER);
  }

  private findFlux(input: Float64Array, face: number, time: number): void {
    if (this.isFirstOrder(face)) {
      this.findTraces(input, face, time);
      return this.firstOrder.flux(this.fluxes, 2 * face, this.recordOf(face));
    }
    this.fluxes[2 * face] = input[face * this.stride] * input[face * this.stride + 1];
    this.fluxes[2 * face + 1] = this.lawAtPoint(input, face).momentumFlux;
  }

  private findTraces(input: Float64Array, face: number, time: number): void {
    const { nodal } = this;
    const { traces } = this.firstOrder;
    let outside = 0;
    for (let side = -1; side <= 1; side += 2) {
      const cell = this.cellBeside(face, side);
      if (cell < 0) outside = side;
      else {
        nodal.load(input, cell, FIRST_ORDER);
        traces[1 + side] = nodal.area[side < 0 ? this.basis.degree : 0];
        traces[2 + side] = nodal.discharge[0];
      }
    }
    if (outside === 0) return;
    traces.copyWithin(1 + outside, 1 - outside, 3 - outside);
    this.ends[(1 + outside) / 2].outerState(traces, 1 + outside, time);
  }

  private advanceCell(out: Float64Array, input: Float64Array, cell: number, time: number, dt: number): void {
    const { nodal, slopes, stride } = this;
    const r = this.basis.degree;
    const width = this.widths[cell];
    const at = cell * stride + 2;
    nodal.load(input, cell, this.degrees[cell]);
    for (let k = at; k < at + stride - 2; k++) out[k] = input[k];
    if (this.degrees[cell] < r) nodal.storeMoments(out, cell, 1);
    this.moments.evaluate(cell, time);
    if (!this.isBalanced) this.wallForcing[cell] = dt * this.moments.wallForcing;
    this.moments.addRates(out, at, this.fluxes, 2 * cell, dt, width);
    this.meanEnergy[cell] = nodal.moment(nodal.energy, 0);
    slopes[4 * cell + 2] = nodal.slope(nodal.discharge, 0) / width;
    slopes[4 * cell + 3] = nodal.slope(nodal.energy, 0) / width;
    slopes[4 * cell + 4] = nodal.slope(nodal.discharge, r) / width;
    slopes[4 * cell + 5] = nodal.slope(nodal.energy, r) / width;
  }

  private advancePoint(out: Float64Array, input: Float64Array, face: number, time: number, dt: number): void {
    const { rate } = this;
    const at = face * this.stride;
    rate[0] = rate[1] = 0;
    if (this.problem.source) this.addForcing(input, face, time, dt);
    const areaForcing = rate[0];
    const velocityForcing = rate[1];
    if (this.firstOrderPoints[face] || this.isFirstOrder(face)) {
      this.findTraces(input, face, time);
      rate[0] = rate[1] = 0;
      for (let side = -1; side <= 1; side += 2) {
        const cell = this.cellBeside(face, side);
        const width = this.widths[cell < 0 ? this.cellBeside(face, -side) : cell];
        this.firstOrder.addRate(rate, input[at], input[at + 1], this.recordOf(face), side, width);
      }
    } else {
      if (!this.isPeriodic && face % this.cells === 0) this.findOuterSlopes(input, face, time, dt);
      upwindRate(rate, this.lawAtPoint(input, face), input[at], this.slopes, 4 * face);
    }
    out[at] = input[at] + dt * (rate[0] + areaForcing);
    out[at + 1] = input[at + 1] + dt * (rate[1] + velocityForcing);
  }

  /** Writes the case's source term to `rate`, for A and u. */
  private addForcing(input: Float64Array, face: number, time: number, dt: number): void {
    const { rate, work, site } = this;
    const at = face * this.stride;
    this.problem.equation.toConserved(work, 0, input, at);
    site.x = this.problem.mesh.edges[face];
    site.t = time;
    this.problem.source!.evaluate(rate, 0, work, 0, site);
    rate[1] = (rate[1] - input[at + 1] * rate[0]) / input[at];
    const speed = this.lawAtPoint(input, face).fastestSpeed;
    const forcing = dt * speed * ((speed * Math.abs(rate[0])) / input[at] + Math.abs(rate[1]));
    this.largestForcing = Math.max(this.largestForcing, forcing);
  }

  /** The slopes of W beyond an end, of which only entering waves take a part. `rate` holds the source term. */
  private findOuterSlopes(input: Float64Array, face: number, time: number, dt: number): void {
    const { slopes, work } = this;
    const end = this.ends[face === 0 ? 0 : 1];
    const outer = 4 * face + 1 + end.normal;
    const inner = 4 * face + 1 - end.normal;
    const role = end.role(time);
    if (role === FREE || role === WALL) {
      slopes[outer] = role === WALL ? slopes[inner] : 0;
      slopes[outer + 1] = role === WALL ? -slopes[inner + 1] : 0;
      return;
    }
    // The point follows the outer state as that changes, and closes the gap that the step began with.
    const earlier = time >= dt / 2 && end.role(time - dt / 2) === role ? time - dt / 2 : time;
    const later = end.role(time + dt / 2) === role ? time + dt / 2 : time;
    this.outerPoint(0, input, end, earlier);
    this.outerPoint(2, input, end, later);
    for (let c = 0; c < 2; c++) {
      const drift = later > earlier ? (work[2 + c] - work[c]) / (later - earlier) : 0;
      slopes[outer + c] = this.rate[c] - drift - this.pulls[1 + end.normal + c];
    }
  }

  /** Writes the A and u beyond the point at an end to `work[at]`. */
  private outerPoint(at: number, unknowns: Float64Array, end: LineEnd, time: number): void {
    const { work } = this;
    const { equation } = this.problem;
    equation.toConserved(work, at, unknowns, end.normal < 0 ? 0 : this.cells * this.stride);
    end.outerState(work, at, time);
    equation.toPrimitive(work, at, work, at);
  }
}
