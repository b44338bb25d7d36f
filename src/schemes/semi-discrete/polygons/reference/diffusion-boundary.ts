import { ON_AXIS } from '../../../../equations/axisymmetry.js';
import type { Diffusion } from '../../../../equations/diffusion.js';
import { WALL } from '../../../../numerics/boundaries/kind.js';
import { SETTINGS } from '../settings.js';
import type { BoundaryPoint, Side } from './boundary.js';
import { vectors, type Context } from './context.js';

/**
 * What diffuses through a boundary. Where a variable is held, that is what the cells send there. Elsewhere it is nothing
 * at a wall, and at an open side the flux of a flow that goes on unchanged.
 * WGSL: shaders/schemes/semi-discrete/polygons/diffusion-boundary.wgsl.ts.
 */
export class DiffusionBoundary {
  private readonly term: Float64Array;
  private readonly rest: Float64Array;
  private readonly slopes: Float64Array;

  /** `values` holds the diffused variables of every unknown. */
  constructor(
    private readonly context: Context,
    private readonly diffusion: Diffusion,
    private readonly values: Float64Array,
  ) {
    const { size } = context.pointwise.equation;
    [this.term, this.rest] = vectors(2, size);
    this.slopes = new Float64Array(2 * size);
  }

  /** Keeps the part of an outflow at a point that the boundary takes up. */
  keepHeldPart(outflow: Float64Array, point: number, { site, x, y }: Pick<Side, 'site' | 'x' | 'y'>): void {
    const { tables, pointwise, walls } = this.context;
    const { boundary } = tables;
    const { t } = pointwise.site;
    if (boundary.givesWholeState(site, t)) return;
    if (boundary.role(site, t) !== WALL) return void outflow.fill(0);
    if (!boundary.holdsFlow(site, t)) return walls.oddPartAt(outflow, 0, site, x, y);
    const { velocity, field, energy } = this.diffusion.parts;
    const i = point * outflow.length;
    let [work, poynting] = [0, 0];
    for (const k of velocity) work += this.values[i + k] * outflow[k];
    for (let k = field; field >= 0 && k < field + 3; k++) poynting += this.values[i + k] * outflow[k];
    const power = boundary.holdsTemperature(site, t) ? outflow[energy] - poynting : work;
    for (let k = 0; k < outflow.length; k++) if (!velocity.includes(k)) outflow[k] = 0;
    outflow[energy] = power;
  }

  /** Turns what the cells send to a point of a side into what leaves there. `along` is −1, 0 or 1 from its start to its end. */
  letThrough(outflow: Float64Array, side: Side, along: number): void {
    const { tables, pointwise } = this.context;
    const { values, slopes } = this;
    const size = outflow.length;
    const point = [side.start, side.middle, side.end][along + 1];
    const { t } = pointwise.site;
    if (tables.boundary.role(side.site, t) === WALL || tables.boundary.givesWholeState(side.site, t))
      return this.keepHeldPart(outflow, point, side);
    for (let k = 0; k < size; k++) {
      // The slope at the point itself would be unstable on short edges.
      const slope = values[side.end * size + k] - values[side.start * size + k];
      slopes[k] = -slope * side.y;
      slopes[size + k] = slope * side.x;
    }
    const weight = along === 0 ? 2 / 3 : 1 / 6;
    const [nx, ny] = [weight * side.x, weight * side.y];
    const coefficients = this.diffusion.coefficientsAt(values, point * size, pointwise.site);
    // The slopes are times the side's length, and so is v/y. On the axis that is taken at the midpoint.
    const { places } = tables.layout;
    const ring = places[2 * point + 1] > ON_AXIS ? point : side.middle;
    const widening = tables.problem.axisymmetric ? (side.length * values[ring * size + 2]) / places[2 * ring + 1] : 0;
    this.diffusion.fluxWith(outflow, 0, coefficients, values, point * size, slopes, 0, nx, ny, widening);
  }

  /** Shares what the cells send to a vertex between its two sides. `arriving` and `leaving` start as estimates of that. */
  shareAtVertex(arriving: Float64Array, leaving: Float64Array, sent: Float64Array, place: BoundaryPoint): void {
    const { term, rest } = this;
    this.letThrough(arriving, place.before, 1);
    this.letThrough(leaving, place.after, -1);
    for (let k = 0; k < rest.length; k++) rest[k] = sent[k] - arriving[k] - leaving[k];
    // Two sides that hold the same variable get half each.
    for (let round = 0; round < 3; round++) {
      const outflow = round === 1 ? leaving : arriving;
      for (let k = 0; k < rest.length; k++) term[k] = round === 0 ? rest[k] / 2 : rest[k];
      this.keepHeldPart(term, place.point, round === 1 ? place.after : place.before);
      for (let k = 0; k < rest.length; k++) {
        outflow[k] += term[k];
        rest[k] -= term[k];
      }
    }
  }

  /** Waves bring in only a part of a given state. Diffusion draws a point towards all of it. */
  addPull(rates: Float64Array, state: Float64Array, { point, before, after }: BoundaryPoint): void {
    const { tables, pointwise } = this.context;
    const { term } = this;
    const { site } = pointwise;
    const side = [after, before].find((each) => tables.boundary.givesWholeState(each.site, site.t));
    if (!side) return;
    const i = point * term.length;
    const rate = SETTINGS.dataPull * tables.sharpness![point] * this.diffusion.largestDiffusivity(this.values, i, site);
    tables.boundary.givenState(term, 0, side.site, site.t);
    for (let k = 0; k < term.length; k++) rates[i + k] += rate * (term[k] - state[i + k]);
  }

  /**
   * Moves a point of a no-slip wall to its held state, for a time `step`. Where the cells are far too coarse for a
   * boundary layer it goes only part of the way: a point that is held without friction behind it would amplify sound.
   */
  hold(state: Float64Array, place: BoundaryPoint, t: number, step: number): void {
    const { tables, pointwise } = this.context;
    const { term: held } = this;
    const { point, before, after } = place;
    if (!tables.boundary.holdsFlow(before.site, t) && !tables.boundary.holdsFlow(after.site, t)) return;
    const i = point * held.length;
    pointwise.moveTo(point);
    const spreading = tables.sharpness![point] * this.diffusion.largestDiffusivity(this.values, i, pointwise.site);
    const crossing = pointwise.fastestSpeed(state, i) / after.inradius;
    const share =
      step * spreading * spreading < SETTINGS.holdOnset ** 2 * crossing
        ? (step * (spreading / SETTINGS.holdOnset) ** 2) / crossing
        : 1;
    for (let k = 0; k < held.length; k++) held[k] = state[i + k];
    this.makeHeld(held, place, t);
    for (let k = 0; k < held.length; k++) state[i + k] = held[k] + (1 - share) * (state[i + k] - held[k]);
  }

  private makeHeld(state: Float64Array, { before, after }: BoundaryPoint, t: number): void {
    const { boundary } = this.context.tables;
    const isEnclosed = boundary.role(before.site, t) === WALL && boundary.role(after.site, t) === WALL;
    const isSharp = before.x * after.x + before.y * after.y < SETTINGS.cornerCosine;
    const x = before.x * after.length + after.x * before.length;
    const y = before.y * after.length + after.y * before.length;
    for (const side of [before, after]) {
      const [nx, ny] = isEnclosed && !isSharp ? [x / Math.hypot(x, y), y / Math.hypot(x, y)] : [side.x, side.y];
      boundary.heldState(state, 0, side.site, t, nx, ny);
    }
    if (!isEnclosed || !isSharp) return;
    // In a corner, gas that moved with one wall would pass through the other.
    const { toDiffused, fromDiffused, parts } = this.diffusion;
    toDiffused(state, 0, state, 0);
    state[parts.velocity[0]] = state[parts.velocity[1]] = 0;
    fromDiffused(state, 0, state, 0);
  }
}
