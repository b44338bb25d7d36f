import { SIDES, type CartesianMesh } from '../../mesh/mesh.js';
import { BoundaryTable, type BoundarySite } from '../../numerics/boundaries/boundary-table.js';
import type { Problem } from '../../solver/problem.js';
import { CENTRE, type Layout } from '../../storage/grid/uniform/layout.js';

/** The bits that say what a ghost cell lies beyond at present: an outflow, or a wall across each axis. */
export const BEYOND = { outflow: 1, wall: [2, 4] } as const;

/** A cell beyond a boundary, or beyond two in a corner. Indices count the states of a block of rows with its margins. */
export interface Ghost {
  readonly i: number;
  readonly j: number;
  readonly index: number;
  /** The cell that an outflow copies. */
  readonly nearest: number;
  /** By axis: what leads from `nearest` to the ghost's image in a wall. */
  readonly toImage: readonly number[];
  /** By axis: its site in the boundary table, or −1 if it is beyond no boundary across that axis. */
  readonly sites: readonly number[];
}

/** The ghost cells of a grid, and the boundary rules at their centres. */
export class GhostCells {
  readonly table: BoundaryTable;
  readonly all: readonly Ghost[];
  private readonly siteNumbers = new Map<string, number[]>();

  constructor(
    problem: Problem<CartesianMesh>,
    private readonly layout: Layout,
  ) {
    const sites: BoundarySite[] = [];
    const [centre, inside] = [0, 1].map(() => ({ x: 0, y: 0, t: 0 }));
    for (const [i, j] of this.cellsBeyond(0, layout.ny)) {
      const [column, row] = [layout.wrapped(0, i), layout.wrapped(1, j)];
      layout.locate(centre, column, row, CENTRE);
      layout.locate(inside, layout.nearest(0, column), layout.nearest(1, row), CENTRE);
      const numbers = [i, j].map((k, axis) => {
        if (layout.nearest(axis, k) === k) return -1;
        const end = Number(k > 0);
        const place = axis === 0 ? { x: problem.mesh.x[end], y: inside.y } : { x: inside.x, y: problem.mesh.y[end] };
        return sites.push({ boundary: SIDES[2 * axis + end], ...place, beyond: [centre.x, centre.y] }) - 1;
      });
      this.siteNumbers.set(`${i},${j}`, numbers);
    }
    this.table = new BoundaryTable(problem, sites);
    this.all = this.ofRows(0, layout.ny);
  }

  /** The ghosts in the margins of a block of rows. */
  ofRows(firstRow: number, rows: number): Ghost[] {
    const { layout } = this;
    const indexOf = (i: number, j: number): number => layout.at(i, j, 0, firstRow - layout.margin) / layout.size;
    return Array.from(this.cellsBeyond(firstRow, rows), ([i, j]) => ({
      i,
      j,
      index: indexOf(i, j),
      nearest: indexOf(layout.wrapped(0, layout.nearest(0, i)), layout.nearest(1, j)),
      toImage: [i, j].map((k, axis) => {
        const nearest = layout.nearest(axis, k);
        const image = layout.nearest(axis, 2 * nearest - k + Math.sign(k - nearest));
        return (image - nearest) * (axis === 0 ? 1 : layout.width);
      }),
      sites: this.siteNumbers.get(`${i},${j}`)!,
    }));
  }

  private *cellsBeyond(firstRow: number, rows: number): Iterable<[number, number]> {
    const { layout } = this;
    const { margin, nx } = layout;
    for (let j = firstRow - margin; j < firstRow + rows + margin; j++) {
      const isRowBeyond = layout.nearest(1, j) !== j;
      for (let i = -margin; i < nx + margin; i = i === -1 && !isRowBeyond ? nx : i + 1) {
        if (isRowBeyond || layout.nearest(0, i) !== i) yield [i, j];
      }
    }
  }
}
