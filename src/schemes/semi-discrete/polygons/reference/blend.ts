import { NONE } from '../../../../mesh/edges.js';
import { isBounded } from '../discretisation.js';
import { SETTINGS } from '../settings.js';
import { outrunsCells, vectors, type Context, type StageData } from './context.js';
import type { Fluxes } from './fluxes.js';

/** The convex limiter of Abgrall, Boscheri and Liu (2025), §3.3. WGSL: shaders/schemes/semi-discrete/polygons/blend.wgsl.ts. */
export class Blend {
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly residual: Float64Array;
  private readonly term: Float64Array;
  private readonly shocks: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly fluxes: Fluxes,
  ) {
    const { layout, problem } = context.tables;
    [this.low, this.high, this.residual, this.term] = vectors(4, problem.equation.size);
    this.shocks = new Float64Array(layout.cellCount);
  }

  /** Blends every flux with Rusanov's, so that the states on both sides of its edge stay within bounds. */
  limitFluxes({ input }: StageData): void {
    const { tables, lowOrder } = this.context;
    const { edgeCorners, twins, cells } = tables.layout;
    const { fluxes, shocks } = this;
    shocks.set(lowOrder);
    for (let edge = 0; edge < edgeCorners.length; edge++) {
      const left = edgeCorners[edge];
      const right = twins[left] === NONE ? left : twins[left];
      const ratio = 1 / Math.max(fluxes.findLow(input, edge), 1e-30);
      const kept = Math.min(this.keptBySide(input, edge, left, ratio), this.keptBySide(input, edge, right, ratio));
      fluxes.mixLow(edge, Math.max(1 - kept, shocks[cells[left]], shocks[cells[right]]));
      if (kept < 1) lowOrder[cells[left]] = lowOrder[cells[right]] = 1;
    }
  }

  /** Blends the change of a point with the first-order one, if it is out of bounds from the point's own state. */
  limitPoint({ input, changes, dt }: StageData, point: number): void {
    const { low, high, residual } = this;
    const i = point * low.length;
    for (let k = 0; k < low.length; k++) {
      low[k] = input[i + k];
      high[k] = input[i + k] + changes[i + k];
    }
    this.context.pointwise.moveTo(point);
    const isTooFast = outrunsCells(this.context, high, input, point);
    if (!isTooFast && this.keptShare() === 1) return;
    const step = this.findLowResidual(input, point, this.context.tables.stepOf(point, dt));
    for (let k = 0; k < low.length; k++) {
      low[k] = input[i + k] - step * residual[k];
      high[k] = input[i + k] + changes[i + k];
    }
    const kept = isTooFast ? 0 : this.keptShare();
    if (kept === 1) return;
    for (let k = 0; k < low.length; k++) changes[i + k] = kept * changes[i + k] - (1 - kept) * step * residual[k];
  }

  private keptBySide(state: Float64Array, edge: number, corner: number, ratio: number): number {
    const { fluxes } = this;
    fluxes.sideState(this.low, state, corner, fluxes.low, 0, ratio);
    fluxes.sideState(this.high, state, corner, fluxes.values, edge * fluxes.low.length, ratio);
    return this.keptShare();
  }

  /** How much of the way from `low` to `high` stays within bounds. */
  private keptShare(): number {
    const { tables, pointwise, range } = this.context;
    const { low, high } = this;
    if (!isBounded(tables.problem)) return pointwise.admissibility.limitTowards(high, 0, low, 0, SETTINGS.blendShare);
    const allowed = Math.min(Math.max(high[0], range.lowest), range.highest);
    const excess = Math.abs(high[0] - allowed);
    return excess > 0 ? 1 - excess / Math.max(Math.abs(high[0] - low[0]), excess) : 1;
  }

  /**
   * Sums the Rusanov residuals (17)-(18) of the triangles between a point, its neighbours and the centroids. It returns
   * the step over the point's area, cut to the largest that keeps the update convex.
   */
  private findLowResidual(state: Float64Array, point: number, dt: number): number {
    const { tables, pointwise } = this.context;
    const { mesh, cells, slotPoints } = tables.layout;
    const { x, y } = tables.slots;
    const { residual } = this;
    const { size } = pointwise.equation;
    const i = point * size;
    let area = 0;
    let viscosities = 0;
    residual.fill(0);
    for (let n = this.context.pointSlots.starts[point]; n < this.context.pointSlots.starts[point + 1]; n++) {
      const slot = this.context.pointSlots.items[n];
      const cell = cells[slot >> 1];
      const first = 2 * mesh.cellStarts[cell];
      const last = 2 * mesh.cellStarts[cell + 1] - 1;
      for (let turn = -1; turn <= 1; turn += 2) {
        const other = slot + turn < first ? last : slot + turn > last ? first : slot + turn;
        const j = slotPoints[other] * size;
        const dx = x[other] - x[slot];
        const dy = y[other] - y[slot];
        const speed = Math.max(
          pointwise.fastestSpeed(state, i),
          pointwise.fastestSpeed(state, j),
          pointwise.fastestSpeed(state, cell * size),
        );
        viscosities += this.addExchange(state, i, j, -turn * y[slot], turn * x[slot], speed);
        viscosities += this.addExchange(state, i, cell * size, -turn * dy, turn * dx, speed);
        area += (turn * (x[slot] * dy - y[slot] * dx)) / 6;
      }
    }
    return Math.min(dt / area, 1 / Math.max(2 * viscosities, 1e-30));
  }

  /** Adds what a point exchanges with another corner of a triangle, given that corner's normal. */
  private addExchange(state: Float64Array, i: number, j: number, nx: number, ny: number, speed: number): number {
    const { equation, site } = this.context.pointwise;
    const { residual, term, high } = this;
    const length = Math.sqrt(nx * nx + ny * ny);
    equation.flux(term, 0, state, j, nx / length, ny / length, site);
    equation.flux(high, 0, state, i, nx / length, ny / length, site);
    for (let k = 0; k < residual.length; k++)
      residual[k] += (length / 6) * (term[k] - high[k] - speed * (state[j + k] - state[i + k]));
    return (length * speed) / 6;
  }
}
