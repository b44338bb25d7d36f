import { ON_AXIS } from '../../../../equations/axisymmetry.js';
import type { Diffusion } from '../../../../equations/diffusion.js';
import { NONE } from '../../../../mesh/edges.js';
import { simpson } from '../../../../storage/polygons/slots.js';
import { SETTINGS } from '../settings.js';
import type { BoundaryPoint } from './boundary.js';
import { vectors, type Context, type StageData } from './context.js';
import { DiffusionBoundary } from './diffusion-boundary.js';
import { DiffusionCells } from './diffusion-cells.js';

/**
 * Diffusion with a lumped mass: a point owns the share of each of its cells that its quadrature weight gives it. It changes
 * by the mean of their rates and by the mismatch of their outflows. What it thereby moves from cell to cell is written as
 * fluxes through the edges, which the limiters treat like any other.
 * WGSL: shaders/schemes/semi-discrete/polygons/diffusion.wgsl.ts.
 */
export class DiffusiveTerms {
  /** Per unknown, the rate of change of a point. */
  readonly rates: Float64Array;
  /** Per edge, what leaves its first cell. */
  readonly crossings: Float64Array;
  private readonly cells: DiffusionCells;
  private readonly boundary: DiffusionBoundary;
  private readonly size: number;
  /** What the cells send to the point at hand. */
  private readonly sent: Float64Array;
  private readonly passing: Float64Array;
  private readonly leaving: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly diffusion: Diffusion,
    private readonly boundaryPoints: readonly BoundaryPoint[],
  ) {
    const { layout, problem } = context.tables;
    const size = (this.size = problem.equation.size);
    this.cells = new DiffusionCells(context, diffusion);
    this.boundary = new DiffusionBoundary(context, diffusion, this.cells.values);
    this.rates = new Float64Array(layout.unknowns * size);
    this.crossings = new Float64Array(layout.edgeCorners.length * size);
    [this.sent, this.passing, this.leaving] = vectors(3, size);
    this.slopes = new Float64Array(2 * size);
  }

  /** Finds `rates` and `crossings`. The other methods then refer to this state. */
  prepare(state: Float64Array): void {
    const { tables, pointSlots } = this.context;
    const { cellCount, firstMiddle, unknowns, isOnBoundary } = tables.layout;
    this.cells.prepare(state);
    this.crossings.fill(0);
    for (let point = cellCount; point < unknowns; point++) {
      if (isOnBoundary[point]) continue;
      this.addSent(point, this.gather(point));
      if (point < firstMiddle) this.passAround(pointSlots.items[pointSlots.starts[point]] >> 1);
      else this.passAtMiddle(point);
    }
    for (const place of this.boundaryPoints) this.prepareBoundary(state, place);
    for (let point = cellCount; point < unknowns && tables.problem.axisymmetric; point++) this.addRingRate(point);
  }

  hoopStressOf(cell: number): number {
    return this.cells.hoopStresses[cell];
  }

  /** Applies the no-slip walls to a stage's output: to every point, or wholly to those that a limiter has replaced. */
  holdWalls({ output, stage, time, dt }: StageData, isReplaced?: Uint8Array): void {
    for (const place of this.boundaryPoints) {
      if (isReplaced?.[place.point] === 0) continue;
      const step = isReplaced ? Infinity : stage.weight * this.context.tables.stepOf(place.point, dt);
      this.boundary.hold(output, place, time + stage.end * dt, step);
    }
  }

  /**
   * Adds the flux of first order, between two averages or an average and a boundary's midpoint. It returns the speed of a
   * wave that would limit the step alike.
   */
  addLowFlux(out: Float64Array, edge: number, site: number, nx: number, ny: number): number {
    const { size, slopes, passing: between, leaving: flux } = this;
    const { values } = this.cells;
    const { tables, pointwise } = this.context;
    const { layout, slots } = tables;
    const corner = layout.edgeCorners[edge];
    const twin = layout.twins[corner];
    const middle = layout.firstMiddle + edge;
    const left = layout.cells[corner] * size;
    const right = (twin === NONE ? middle : layout.cells[twin]) * size;
    const reach = (own: number): number => slots.x[2 * own + 1] * nx + slots.y[2 * own + 1] * ny;
    const distance = reach(corner) - (twin === NONE ? 0 : reach(twin));
    for (let k = 0; k < size; k++) {
      between[k] = (values[left + k] + values[right + k]) / 2;
      slopes[k] = ((values[right + k] - values[left + k]) * nx) / distance;
      slopes[size + k] = ((values[right + k] - values[left + k]) * ny) / distance;
    }
    this.diffusion.diffusiveFlux(
      flux,
      0,
      twin === NONE ? values : between,
      twin === NONE ? right : 0,
      slopes,
      0,
      nx,
      ny,
      pointwise.site,
    );
    if (twin === NONE) this.boundary.keepHeldPart(flux, middle, { site, x: nx, y: ny });
    for (let k = 0; k < size; k++) out[k] += flux[k];
    const diffusivity = Math.max(
      this.diffusion.largestDiffusivity(values, left, pointwise.site),
      this.diffusion.largestDiffusivity(values, right, pointwise.site),
    );
    return (SETTINGS.diffusiveSpeed * diffusivity) / distance;
  }

  /** η·Jz at a vertex: the mean of what its cells' outflows of B imply. */
  resistiveFieldAt(vertex: number): number {
    if (!this.diffusion.has.resistivity) return 0;
    const { tables, pointSlots } = this.context;
    const { nx, ny } = tables.slots;
    const { outflows } = this.cells;
    let [sum, mass] = [0, 0];
    for (let n = pointSlots.starts[vertex]; n < pointSlots.starts[vertex + 1]; n++) {
      const slot = pointSlots.items[n];
      const at = slot * this.size + this.diffusion.parts.field;
      const field = (outflows[at] * ny[slot] - outflows[at + 1] * nx[slot]) / (nx[slot] ** 2 + ny[slot] ** 2);
      sum += (this.massOf(slot) * field) / simpson(slot);
      mass += this.massOf(slot);
    }
    return sum / mass;
  }

  private massOf(slot: number): number {
    const { layout, slots } = this.context.tables;
    return slots.weights[slot] * layout.areas[layout.cells[slot >> 1]];
  }

  /** Writes the mean rate of a point's cells, leaves the sum of their outflows in `sent`, and returns the point's mass. */
  private gather(point: number): number {
    const { size, rates, sent, cells } = this;
    const { tables, pointSlots } = this.context;
    const i = point * size;
    let mass = 0;
    for (let k = 0; k < size; k++) sent[k] = rates[i + k] = 0;
    for (let n = pointSlots.starts[point]; n < pointSlots.starts[point + 1]; n++) {
      const slot = pointSlots.items[n];
      const share = this.massOf(slot);
      mass += share;
      for (let k = 0; k < size; k++) {
        sent[k] += cells.outflows[slot * size + k];
        rates[i + k] += share * cells.rates[tables.layout.cells[slot >> 1] * size + k];
      }
    }
    for (let k = 0; k < size; k++) rates[i + k] /= mass;
    return mass;
  }

  private addRingRate(point: number): void {
    const { size, rates, cells } = this;
    const { starts, items } = this.context.pointSlots;
    let mass = 0;
    for (let n = starts[point]; n < starts[point + 1]; n++) mass += this.massOf(items[n]);
    for (let n = starts[point]; n < starts[point + 1]; n++) {
      const share = this.massOf(items[n]) / mass;
      for (let k = 0; k < size; k++) rates[point * size + k] += share * cells.ringRates[items[n] * size + k];
    }
  }

  /** The ends of a ring's edge weigh as their radii. */
  private weightOfEnd(vertex: number, edge: number): number {
    const { layout, problem } = this.context.tables;
    if (!problem.axisymmetric) return 1;
    return layout.places[2 * vertex + 1] / Math.max(layout.places[2 * (layout.firstMiddle + edge) + 1], ON_AXIS);
  }

  private addSent(point: number, mass: number): void {
    for (let k = 0; k < this.size; k++) this.rates[point * this.size + k] += this.sent[k] / mass;
  }

  /** Adds what a slot's cell loses there, so that its share of the point changes at the point's rate. */
  private addLoss(out: Float64Array, o: number, slot: number): void {
    const { size, rates, cells } = this;
    const { layout } = this.context.tables;
    const mass = this.massOf(slot);
    const own = layout.cells[slot >> 1] * size;
    const i = layout.slotPoints[slot] * size;
    for (let k = 0; k < size; k++)
      out[o + k] += cells.outflows[slot * size + k] + mass * (cells.rates[own + k] - rates[i + k]);
  }

  private passAtMiddle(point: number): void {
    const { firstMiddle, edgeCorners } = this.context.tables.layout;
    this.addLoss(this.crossings, (point - firstMiddle) * this.size, 2 * edgeCorners[point - firstMiddle] + 1);
  }

  /** The losses of the cells around an inner vertex fix its fluxes but for a circulation, which the midpoints supply. */
  private passAround(first: number): void {
    const { size, passing, leaving: shortfall } = this;
    const { next, twins, cells } = this.context.tables.layout;
    const { outflows, rates } = this.cells;
    let count = 0;
    passing.fill(0);
    shortfall.fill(0);
    for (let corner = first; count === 0 || corner !== first; corner = next[twins[corner]], count++) {
      this.addLoss(passing, 0, 2 * corner);
      const [middle, i] = [2 * corner + 1, cells[corner] * size];
      for (let k = 0; k < size; k++)
        shortfall[k] += (outflows[middle * size + k] + this.massOf(middle) * rates[i + k]) / 4 - passing[k];
    }
    for (let k = 0; k < size; k++) passing[k] = shortfall[k] / count;
    this.passOn(first);
  }

  /** Goes round a vertex from a corner, into whose cell `passing` flows. Each cell passes that on with its own loss. */
  private passOn(first: number): void {
    const { size, passing, crossings } = this;
    const { next, twins, cornerEdges, edgeCorners, slotPoints } = this.context.tables.layout;
    let corner = first;
    do {
      this.addLoss(passing, 0, 2 * corner);
      const edge = cornerEdges[corner];
      const weight = (edgeCorners[edge] === corner ? 1 : -1) * this.weightOfEnd(slotPoints[2 * corner], edge);
      for (let k = 0; k < size; k++) crossings[edge * size + k] += weight * passing[k];
      corner = twins[corner] === NONE ? first : next[twins[corner]];
    } while (corner !== first);
  }

  private prepareBoundary(state: Float64Array, place: BoundaryPoint): void {
    const { size, sent, passing: arriving, leaving, boundary } = this;
    const { firstMiddle, edgeCorners, next } = this.context.tables.layout;
    const { point, before, after } = place;
    const mass = this.gather(point);
    this.context.pointwise.moveTo(point);
    if (before === after) {
      leaving.set(sent);
      boundary.letThrough(leaving, after, 0);
      for (let k = 0; k < size; k++) sent[k] -= leaving[k];
      this.addSent(point, mass);
      this.passAtMiddle(point);
    } else {
      const [edge, nextEdge] = [before.middle - firstMiddle, after.middle - firstMiddle];
      for (let k = 0; k < size; k++) {
        arriving[k] = this.cells.outflows[(2 * edgeCorners[edge] + 1) * size + k] / 4;
        leaving[k] = this.cells.outflows[(2 * edgeCorners[nextEdge] + 1) * size + k] / 4;
      }
      boundary.shareAtVertex(arriving, leaving, sent, place);
      for (let k = 0; k < size; k++) {
        sent[k] -= arriving[k] + leaving[k];
        this.crossings[edge * size + k] += this.weightOfEnd(point, edge) * arriving[k];
        this.passing[k] = -arriving[k];
      }
      this.addSent(point, mass);
      this.passOn(next[edgeCorners[edge]]);
    }
    boundary.addPull(this.rates, state, place);
  }
}
