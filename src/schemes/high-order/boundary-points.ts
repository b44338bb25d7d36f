import type { Equation } from '../../equations/equation.js';
import { SITE_NAMES } from '../../expression/evaluate.js';
import { dependsOn } from '../../expression/formula.js';
import { lagrangeSlopes } from '../../math/polynomial.js';
import { gridLine, SIDES, type CartesianMesh } from '../../mesh/mesh.js';
import { BoundaryTable, type BoundarySite } from '../../numerics/boundaries/boundary-table.js';
import { DRIVEN, FREE, PERIODIC, WALL, type Role } from '../../numerics/boundaries/kind.js';
import type { Problem } from '../../solver/problem.js';
import type { GridLayout } from '../../storage/grid/grid-layout.js';
import type { Place } from '../../storage/grid/layout.js';
import type { Element } from './element.js';

function hasOddComponents(equation: Equation): boolean {
  const image = new Float64Array(equation.size);
  equation.mirror(image, 0, new Float64Array(equation.size).fill(1), 0, 0.6, 0.8);
  return image.some((value) => value !== 1);
}

/** The point values on the four sides, as sites of a boundary table: side by side, and along each in order. */
export class BoundaryPoints {
  readonly table: BoundaryTable;
  /** What a wall acts as. Where it reflects nothing, as for a scalar, it can only leave incoming waves out. */
  readonly wallRole: Role;
  /**
   * Incoming waves relax to a given state this many times faster than the fastest wave crosses a cell. More would
   * shorten the stable step. Where the inner slope serves twice, less would be unstable.
   */
  readonly relaxation: { readonly flat: number; readonly sloping: number };
  /** A wave at rest relaxes to a given state at this share of the full rate. Without it, slow inflow is unstable. */
  readonly standingShare = 0.1;
  /**
   * By side: whether the solution is flat beyond it where it has a given state, since that state is uniform and nothing
   * drives it. Knowing this slope makes the boundary robust even where the flow is far from the given state.
   */
  readonly uniformSides: readonly boolean[];

  constructor(
    private readonly problem: Problem<CartesianMesh>,
    private readonly layout: GridLayout,
    private readonly element: Element,
  ) {
    const { x, y, cells } = problem.mesh;
    const { degree, edgeNodes } = element;
    const sites = SIDES.flatMap((boundary, side): BoundarySite[] => {
      const count = cells[side < 2 ? 1 : 0];
      return Array.from({ length: degree * count + 1 }, (_, k) => {
        const along = gridLine(side < 2 ? y : x, count, Math.floor(k / degree) + edgeNodes[k % degree]);
        return side < 2 ? { boundary, x: x[side], y: along } : { boundary, x: along, y: y[side - 2] };
      });
    });
    this.table = new BoundaryTable(problem, sites);
    this.wallRole = hasOddComponents(problem.equation) ? WALL : FREE;
    const ownWeight = lagrangeSlopes(edgeNodes, 1)[degree];
    this.relaxation = { flat: ownWeight / 4, sloping: ownWeight / 2 };
    const isDriven = problem.source !== undefined || problem.equation.fluxDivergence !== undefined;
    this.uniformSides = SIDES.map((side) => {
      const formulas = problem.boundaries.get(side)!.flatMap(({ state }) => state ?? []);
      return !isDriven && !dependsOn(formulas, ...SITE_NAMES);
    });
  }

  /** −1 or 1 if a point lies on the lower or the upper boundary across an axis, and 0 otherwise. */
  outward(axis: number, i: number, j: number, place: Place): number {
    if (this.layout.first(axis, place) === 0) return 0;
    const k = axis === 0 ? i : j;
    return k < 0 ? -1 : k === this.problem.mesh.cells[axis] - 1 ? 1 : 0;
  }

  /** The site of a point that lies on a boundary across an axis. */
  site(axis: number, i: number, j: number, place: Place): number {
    const { degree } = this.element;
    const upright = degree * this.layout.ny + 1;
    const level = degree * this.layout.nx + 1;
    const first = axis === 0 ? Number(i >= 0) * upright : 2 * upright + Number(j >= 0) * level;
    return first + (axis === 0 ? j : i) * degree + this.node(axis, place);
  }

  /** Which of the nodes of an edge across an axis a point is. */
  node(axis: number, place: Place): number {
    return this.element.edgeNodes.indexOf(axis === 0 ? place.y : place.x);
  }

  /** PERIODIC for a point that lies on no boundary across the axis. */
  role(axis: number, i: number, j: number, place: Place, time: number): Role {
    if (this.outward(axis, i, j, place) === 0) return PERIODIC;
    const role = this.table.role(this.site(axis, i, j, place), time);
    return role === WALL ? this.wallRole : role;
  }

  /** Whether the solution counts as flat beyond the boundary that a point lies on. */
  isFlatBeyond(axis: number, i: number, j: number, place: Place, time: number): boolean {
    const role = this.role(axis, i, j, place, time);
    const side = 2 * axis + Number(this.outward(axis, i, j, place) > 0);
    return role === FREE || (role === DRIVEN && this.uniformSides[side]);
  }

  /** Removes any flow through a wall from a point value, so that no mass crosses there. */
  seal(state: Float64Array, at: number, i: number, j: number, place: Place, time: number): void {
    for (let axis = 0; axis < 2; axis++) {
      if (this.role(axis, i, j, place, time) !== WALL) continue;
      const outward = this.outward(axis, i, j, place);
      this.table.wallState(state, at, this.site(axis, i, j, place), time, outward * (1 - axis), outward * axis);
    }
  }
}
