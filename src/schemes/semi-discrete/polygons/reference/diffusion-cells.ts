import { ON_AXIS } from '../../../../equations/axisymmetry.js';
import type { Diffusion } from '../../../../equations/diffusion.js';
import { simpson } from '../../../../storage/polygons/slots.js';
import { SETTINGS } from '../settings.js';
import { findPlainMean } from './cells.js';
import { vectors, type Context } from './context.js';

/**
 * What each cell alone makes of diffusion: the virtual-element form of Beirão da Veiga et al. (2016), with the slopes and
 * the fluxes projected onto linear functions. It is symmetric, and the same for any stretching of the cell. A linear
 * vector is held as six states: its x and y parts at the centroid, then their changes along x, then along y.
 * WGSL: shaders/schemes/semi-discrete/polygons/diffusion-cells.wgsl.ts.
 */
export class DiffusionCells {
  /** Per unknown, the diffused variables. */
  readonly values: Float64Array;
  /** Per slot, what leaves the cell there, by the cell's own flux. */
  readonly outflows: Float64Array;
  /** Per cell, the rate of change that its outflows would give the average. */
  readonly rates: Float64Array;
  /** Around an axis: per cell the mean hoop stress, and per slot what the curvature of its ring adds to the point's rate. */
  readonly hoopStresses: Float64Array;
  readonly ringRates: Float64Array;
  private readonly isAxisymmetric: boolean;
  private readonly size: number;
  /** The state's mean over the area of the cell at hand. */
  private readonly plain: Float64Array;
  private readonly slope: Float64Array;
  private readonly flux: Float64Array;
  /** The means of x², xy and y² about the centroid. */
  private readonly moments = new Float64Array(3);
  private readonly rim: Float64Array;
  private readonly mean: Float64Array;
  private readonly term: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly diffusion: Diffusion,
  ) {
    const { layout, problem } = context.tables;
    const size = (this.size = problem.equation.size);
    this.values = new Float64Array(layout.unknowns * size);
    this.outflows = new Float64Array(layout.slotPoints.length * size);
    this.rates = new Float64Array(layout.cellCount * size);
    [this.slope, this.flux] = vectors(2, 6 * size);
    this.isAxisymmetric = !!problem.axisymmetric;
    this.hoopStresses = new Float64Array(this.isAxisymmetric ? layout.cellCount : 0);
    this.ringRates = new Float64Array(this.isAxisymmetric ? this.outflows.length : 0);
    [this.plain, this.rim, this.mean, this.term] = vectors(4, size);
    this.slopes = new Float64Array(2 * size);
  }

  prepare(state: Float64Array): void {
    const { tables, pointwise } = this.context;
    const { layout } = tables;
    this.hoopStresses.fill(0);
    for (let at = 0; at < this.values.length; at += this.size) this.diffusion.toDiffused(this.values, at, state, at);
    for (let cell = 0; cell < layout.cellCount; cell++) {
      const first = 2 * layout.mesh.cellStarts[cell];
      const end = 2 * layout.mesh.cellStarts[cell + 1];
      findPlainMean(this.plain, tables, state, cell);
      if (this.isAxisymmetric)
        pointwise.admissibility.limitTowards(this.plain, 0, state, cell * this.size, SETTINGS.centreShare);
      this.findSlope(state, cell, first, end);
      this.findFlux(cell, first, end);
      for (let slot = first; slot < end && this.isAxisymmetric; slot++) this.findRingRate(cell, slot);
      this.findOutflows(cell, first, end);
    }
  }

  /** Also leaves the mean of the diffused variables in `mean`, and that of the points' states in `rim`. */
  private findSlope(state: Float64Array, cell: number, first: number, end: number): void {
    const { size, values, slope, moments, rim, mean, term, slopes: origin } = this;
    const { layout, slots } = this.context.tables;
    const { x, y, weights } = slots;
    const rimWeight = 1 - slots.centreWeight;
    for (const sums of [slope, moments, rim]) sums.fill(0);
    this.diffusion.toDiffused(origin, 0, this.plain, 0);
    mean.fill(0);
    for (let slot = first; slot < end; slot++) {
      const i = layout.slotPoints[slot] * size;
      const nx = (simpson(slot) * slots.nx[slot]) / layout.areas[cell];
      const ny = (simpson(slot) * slots.ny[slot]) / layout.areas[cell];
      moments[0] += weights[slot] * x[slot] * x[slot];
      moments[1] += weights[slot] * x[slot] * y[slot];
      moments[2] += weights[slot] * y[slot] * y[slot];
      for (let k = 0; k < size; k++) {
        const difference = values[i + k] - origin[k];
        rim[k] += (weights[slot] * state[i + k]) / rimWeight;
        mean[k] += weights[slot] * values[i + k];
        this.addMoments(slope, k, nx * difference, ny * difference, x[slot], y[slot]);
      }
    }
    // The variables of an average are not their mean. The points tell by how much, and their own mean is admissible.
    this.diffusion.toDiffused(term, 0, rim, 0);
    for (let k = 0; k < size; k++) {
      const excess = mean[k] - rimWeight * term[k];
      mean[k] = origin[k] + excess;
      slope[2 * size + k] -= excess;
      slope[5 * size + k] -= excess;
    }
    this.divideByMoments(slope);
  }

  /** Also leaves the stabilisation of each slot in `outflows`. */
  private findFlux(cell: number, first: number, end: number): void {
    const { size, values, rim, term } = this;
    const { tables, pointwise } = this.context;
    const { layout, slots } = tables;
    const isTriangles = layout.mesh.kind === 'triangles';
    this.flux.fill(0);
    for (let slot = first; slot < end; slot++) {
      // The midpoints of a triangle average a quadratic by themselves.
      const weight = isTriangles ? (slot & 1) / 3 : slots.weights[slot];
      this.outflows.fill(0, slot * size, (slot + 1) * size);
      if (weight === 0) continue;
      this.addSample(cell, values, layout.slotPoints[slot] * size, slots.x[slot], slots.y[slot], weight);
      this.stabilise(cell, slot, weight);
    }
    if (!isTriangles) {
      for (let k = 0; k < size; k++) term[k] = rim[k] + (this.plain[k] - rim[k]) / slots.centreWeight;
      pointwise.admissibility.limitTowards(term, 0, this.plain, 0, SETTINGS.centreShare);
      this.diffusion.toDiffused(rim, 0, term, 0);
      this.addSample(cell, rim, 0, 0, 0, slots.centreWeight);
    }
    this.divideByMoments(this.flux);
  }

  /** Moves the site to a place in a cell, and leaves the slopes there in `slopes`. It returns v/y around an axis, else 0. */
  private moveWithin(cell: number, values: Float64Array, i: number, x: number, y: number): number {
    const { size, slope, slopes } = this;
    const { pointwise } = this.context;
    pointwise.moveTo(cell);
    pointwise.site.x += x;
    pointwise.site.y += y;
    for (let k = 0; k < 2 * size; k++) slopes[k] = slope[k] + x * slope[2 * size + k] + y * slope[4 * size + k];
    if (!this.isAxisymmetric) return 0;
    return pointwise.site.y > ON_AXIS ? values[i + 2] / pointwise.site.y : slopes[size + 2];
  }

  /** Adds the flux at a place in the cell to the moments of the flux, and leaves the site there. */
  private addSample(cell: number, values: Float64Array, i: number, x: number, y: number, weight: number): void {
    const { size, slopes, term, flux, diffusion } = this;
    const widening = this.moveWithin(cell, values, i, x, y);
    const coefficients = diffusion.coefficientsAt(values, i, this.context.pointwise.site);
    diffusion.fluxWith(term, 0, coefficients, values, i, slopes, 0, weight, 0, widening);
    for (let k = 0; k < size; k++) this.addMoments(flux, k, term[k], 0, x, y);
    diffusion.fluxWith(term, 0, coefficients, values, i, slopes, 0, 0, weight, widening);
    for (let k = 0; k < size; k++) this.addMoments(flux, k, 0, term[k], x, y);
    if (!this.isAxisymmetric) return;
    this.hoopStresses[cell] += weight * diffusion.hoopStress(coefficients[0], slopes[1] + slopes[size + 2], widening);
  }

  /** The radial flux and the hoop stress, over the radius. On the axis that is the slope of the flux. */
  private findRingRate(cell: number, slot: number): void {
    const { size, values, slopes, term, diffusion } = this;
    const { layout, slots } = this.context.tables;
    const { site } = this.context.pointwise;
    const i = layout.slotPoints[slot] * size;
    const widening = this.moveWithin(cell, values, i, slots.x[slot], slots.y[slot]);
    const coefficients = diffusion.coefficientsAt(values, i, site);
    diffusion.fluxWith(term, 0, coefficients, values, i, slopes, 0, 0, 1, widening);
    term[2] += diffusion.hoopStress(coefficients[0], slopes[1] + slopes[size + 2], widening);
    for (let k = 0; k < size; k++)
      this.ringRates[slot * size + k] = site.y > ON_AXIS ? -term[k] / site.y : -this.flux[5 * size + k];
    if (!(site.y > ON_AXIS)) this.ringRates[slot * size + 2] = 0;
  }

  /** What the cell's quadratic misses at a slot diffuses over the distance from the centroid to that side. */
  private stabilise(cell: number, slot: number, weight: number): void {
    const { size, values, slope, slopes, flux, outflows, moments, mean } = this;
    const { layout, slots } = this.context.tables;
    const x = slots.x[slot];
    const y = slots.y[slot];
    const reach = x * slots.nx[slot] + y * slots.ny[slot];
    const nx = slots.nx[slot] / reach;
    const ny = slots.ny[slot] / reach;
    const xx = 0.5 * (x * x - moments[0]);
    const xy = 0.5 * (x * y - moments[1]);
    const yy = 0.5 * (y * y - moments[2]);
    const i = layout.slotPoints[slot] * size;
    for (let k = 0; k < size; k++) {
      const bend =
        xx * slope[2 * size + k] + xy * (slope[3 * size + k] + slope[4 * size + k]) + yy * slope[5 * size + k];
      const unseen = values[i + k] - mean[k] - x * slope[k] - y * slope[size + k] - bend;
      slopes[k] = unseen * nx;
      slopes[size + k] = unseen * ny;
    }
    const { site } = this.context.pointwise;
    this.diffusion.diffusiveFlux(outflows, slot * size, values, i, slopes, 0, weight * nx, weight * ny, site);
    for (let k = 0; k < size; k++) {
      const extra = outflows[slot * size + k];
      outflows[slot * size + k] *= layout.areas[cell];
      flux[k] -= x * extra;
      flux[size + k] -= y * extra;
      flux[2 * size + k] -= xx * extra;
      flux[3 * size + k] -= xy * extra;
      flux[4 * size + k] -= xy * extra;
      flux[5 * size + k] -= yy * extra;
    }
  }

  private findOutflows(cell: number, first: number, end: number): void {
    const { size, flux, outflows, rates } = this;
    const { layout, slots } = this.context.tables;
    rates.fill(0, cell * size, (cell + 1) * size);
    for (let slot = first; slot < end; slot++) {
      const x = slots.x[slot];
      const y = slots.y[slot];
      for (let k = 0, at = slot * size; k < size; k++, at++) {
        const inX = flux[k] + x * flux[2 * size + k] + y * flux[4 * size + k];
        const inY = flux[size + k] + x * flux[3 * size + k] + y * flux[5 * size + k];
        outflows[at] += simpson(slot) * (inX * slots.nx[slot] + inY * slots.ny[slot]);
        rates[cell * size + k] -= outflows[at] / layout.areas[cell];
      }
    }
  }

  private addMoments(vector: Float64Array, k: number, inX: number, inY: number, x: number, y: number): void {
    const { size } = this;
    vector[k] += inX;
    vector[size + k] += inY;
    vector[2 * size + k] += x * inX;
    vector[3 * size + k] += x * inY;
    vector[4 * size + k] += y * inX;
    vector[5 * size + k] += y * inY;
  }

  /** Turns the first moments of a linear vector into its changes along x and y. */
  private divideByMoments(vector: Float64Array): void {
    const { size, moments } = this;
    const determinant = moments[0] * moments[2] - moments[1] * moments[1];
    for (let k = 2 * size; k < 4 * size; k++) {
      const withX = vector[k];
      const withY = vector[k + 2 * size];
      vector[k] = (moments[2] * withX - moments[1] * withY) / determinant;
      vector[k + 2 * size] = (moments[0] * withY - moments[1] * withX) / determinant;
    }
  }
}
