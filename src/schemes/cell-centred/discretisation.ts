import { InputError } from '../../errors.js';
import { isConstant } from '../../expression/formula.js';
import { SIDES, type CartesianMesh } from '../../mesh/mesh.js';
import { followsFlow } from '../../numerics/boundaries/table.js';
import { INTEGRATORS, type ButcherTable, type Integrator } from '../../numerics/time/runge-kutta.js';
import type { Problem } from '../../solver/problem.js';
import { GridLayout } from '../../storage/grid/grid-layout.js';
import { averageOverCell } from '../../storage/grid/initial.js';
import { CENTRE, type Block } from '../../storage/grid/layout.js';
import { CONSTANT } from '../../storage/grid/polynomials.js';
import type { GridScheme } from '../method-of-lines/grid-scheme.js';

/** A scheme with one state per cell, on one problem: all that the two back ends share. */
export class CellCentred implements GridScheme {
  readonly layout: GridLayout;
  readonly basis = CONSTANT;
  readonly integrator: ButcherTable;
  readonly cfl: number;
  readonly stateSlots = [{ ...CENTRE, slot: 0 }];
  /** The height of the bed at a cell's centre, above that of the first cell so that f32 keeps its differences. */
  readonly bed?: (i: number, j: number) => number;

  /** `reach` is how many cells away a cell's update reads. */
  constructor(
    readonly problem: Problem<CartesianMesh>,
    reach: number,
    settings: { readonly integrator: Integrator; readonly cfl: number },
  ) {
    const layout = (this.layout = new GridLayout(problem, { places: [CENTRE], ghosts: reach, outside: 'outerState' }));
    this.integrator = INTEGRATORS[settings.integrator];
    this.cfl = settings.cfl;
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

  /** The bed under each slot of a strip, which is zero where there is none. */
  bedOf({ patches: [{ first, pitch, layout }], slots }: Block): Float64Array {
    const { bed } = this;
    const { ghosts } = layout;
    const heights = new Float64Array(slots);
    if (!bed) return heights;
    // Beyond a side that follows the flow, the bed is that of the last cell.
    const [west, east, south, north] = SIDES.map((side, k) =>
      followsFlow(this.problem, side) ? (k & 1) * (this.problem.mesh.cells[k >> 1] - 1) : k & 1 ? Infinity : -Infinity,
    );
    return heights.map((_, k) => {
      const [i, j] = [(k % pitch) - ghosts, Math.floor(k / pitch) + first[1] - ghosts];
      return bed(Math.min(Math.max(i, west), east), Math.min(Math.max(j, south), north));
    });
  }

  /** Values at the centres, as in the paper. They are averages to second order, and match the bed's. */
  initialCell([values]: readonly Float64Array[], at: number, i: number, j: number): void {
    const { problem } = this;
    if (problem.initial.averageOver)
      return averageOverCell(problem, { grid: problem.mesh, first: [0, 0] }, values, at, i, j, 1);
    const site = { x: 0, y: 0, t: 0 };
    this.layout.locate(site, i, j, CENTRE);
    this.problem.initial(values, at, site.x, site.y, true);
  }
}
