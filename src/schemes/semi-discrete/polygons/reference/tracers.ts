import { radialVelocity } from '../../../../equations/axisymmetry.js';
import { spareMass, type TracerBounds } from '../../../../numerics/limiting/tracer-bounds.js';
import { NONE } from '../../../../mesh/edges.js';
import type { Context, StageData } from './context.js';
import type { Fluxes } from './fluxes.js';

/** Keeps the bounds of tracers. WGSL: shaders/schemes/semi-discrete/polygons/tracers.wgsl.ts. */
export class Tracers {
  private readonly rates: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly fluxes: Fluxes,
    private readonly bounds: TracerBounds,
  ) {
    this.rates = new Float64Array(context.pointwise.equation.size);
  }

  /** Each side may drain a cell by its share of the perimeter. On a boundary the midpoint stands for the cell beyond. */
  boundFluxes({ input, dt }: StageData): void {
    const { fluxes, bounds } = this;
    const { values, low, normals } = fluxes;
    const { edgeCorners, twins, cells, firstMiddle } = this.context.tables.layout;
    const { size } = this.context.pointwise.equation;
    edgeCorners.forEach((corner, edge) => {
      const isOuter = twins[corner] === NONE;
      const [left, right] = [cells[corner], cells[isOuter ? corner : twins[corner]]];
      const [at, beyond] = [edge * low.length, size * (isOuter ? firstMiddle + edge : right)];
      const [nx, ny] = [normals[3 * edge], normals[3 * edge + 1]];
      const spareLeft = spareMass(input, left * size, nx, ny, this.reachOf(input, corner, dt));
      const spareRight = spareMass(input, beyond, -nx, -ny, this.reachOf(input, isOuter ? corner : twins[corner], dt));
      if (values[at] > spareLeft || values[at] < -spareRight) {
        fluxes.findLow(input, edge);
        fluxes.mixLow(edge, 1 - bounds.massShare(values[at], low[0], spareLeft, spareRight));
      }
      bounds.boundFlux(values, at, input, left * size, input, beyond, spareLeft, spareRight);
    });
  }

  boundPoint({ input, changes, dt }: StageData, point: number): void {
    const { tables, pointwise } = this.context;
    const { source } = tables.problem;
    const at = point * this.rates.length;
    pointwise.moveTo(point);
    source?.evaluate(this.rates, 0, input, at, pointwise.site);
    this.bounds.boundPoint(changes, at, input, at, tables.stepOf(point, dt), source && this.rates);
  }

  /** A ring has less to spare while it widens, and through a side that is large for it. */
  private reachOf(state: Float64Array, corner: number, dt: number): number {
    const { tables } = this.context;
    const cell = tables.layout.cells[corner];
    const step = tables.stepOf(cell, dt);
    const reach = tables.layout.inradii[cell] / (2 * step);
    if (!tables.problem.axisymmetric) return reach;
    const widening =
      (step * Math.max(radialVelocity(state, cell * this.rates.length), 0)) / tables.layout.places[2 * cell + 1];
    return (reach * (1 - widening)) / Math.max(this.fluxes.ringWeight(corner), 1);
  }
}
