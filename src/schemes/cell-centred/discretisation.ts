import { InputError } from '../../errors.js';
import { isConstant } from '../../expression/formula.js';
import type { CartesianMesh } from '../../mesh/mesh.js';
import { INTEGRATORS, type ButcherTable, type Integrator } from '../../numerics/time/runge-kutta.js';
import type { Problem } from '../../solver/problem.js';
import type { GridScheme } from '../../storage/grid/uniform/grid-scheme.js';
import { CENTRE, Layout } from '../../storage/grid/uniform/layout.js';
import { GhostCells } from './ghost-cells.js';

/** A scheme with one state per cell, on one problem: all that the two back ends share. */
export class CellCentred implements GridScheme {
  readonly layout: Layout;
  readonly integrator: ButcherTable;
  readonly cfl: number;
  readonly stateSlots = [{ ...CENTRE, slot: 0 }];
  readonly ghosts: GhostCells;
  /** The height of the bed at a cell's centre, above that of the first cell so that f32 keeps its differences. */
  readonly bed?: (i: number, j: number) => number;

  /** `reach` is how many cells away a cell's update reads. */
  constructor(
    readonly problem: Problem<CartesianMesh>,
    reach: number,
    settings: { readonly integrator: Integrator; readonly cfl: number },
  ) {
    const layout = (this.layout = new Layout(problem, 1, reach));
    this.integrator = INTEGRATORS[settings.integrator];
    this.cfl = settings.cfl;
    this.ghosts = new GhostCells(problem, layout);
    const { bathymetry } = problem.equation;
    if (!bathymetry || isConstant(bathymetry, 0)) return;
    const site = { x: 0, y: 0, t: 0 };
    const heightAt = (i: number, j: number): number => {
      layout.locate(site, layout.wrapped(0, i), layout.wrapped(1, j), CENTRE);
      const value = problem.bedHeight(site.x, site.y);
      if (Number.isFinite(value)) return value;
      // The formula need not make sense beyond the boundary.
      const [column, row] = [layout.nearest(0, i), layout.nearest(1, j)];
      if (column !== i || row !== j) return heightAt(column, row);
      const [x, y] = [site.x, site.y].map((place) => Number((place * problem.units.length).toPrecision(6)));
      throw new InputError(`it is ${value} at x = ${x}, y = ${y}. It must be finite.`, ['equation', 'bathymetry']);
    };
    const datum = heightAt(0, 0);
    this.bed = (i, j) => heightAt(i, j) - datum;
  }

  /** The bed under some rows and their margins, which is zero where there is none. */
  bedRows(firstRow: number, rows: number): Float64Array {
    const { margin, width } = this.layout;
    const heights = new Float64Array((rows + 2 * margin) * width);
    const { bed } = this;
    return bed ? heights.map((_, k) => bed((k % width) - margin, Math.floor(k / width) + firstRow - margin)) : heights;
  }

  /** Values at the centres, as in the paper. They are averages to second order, and match the bed's. */
  initialRow(rows: Float64Array, firstRow: number, j: number): void {
    const { layout } = this;
    const site = { x: 0, y: 0, t: 0 };
    for (let i = 0; i < layout.nx && j >= 0; i++) {
      layout.locate(site, i, j, CENTRE);
      this.problem.initial(rows, layout.at(i, j, 0, firstRow), site.x, site.y, true);
    }
  }

  /** The mean of the cells around it. */
  corner(out: Float64Array, o: number, rows: Float64Array, firstRow: number, i: number, j: number): void {
    const { layout } = this;
    out.fill(0, o, o + layout.size);
    for (let k = 0; k < 4; k++) {
      const at = layout.at(layout.nearest(0, i + (k & 1)), layout.nearest(1, j + (k >> 1)), 0, firstRow);
      for (let c = 0; c < layout.size; c++) out[o + c] += 0.25 * rows[at + c];
    }
  }
}
