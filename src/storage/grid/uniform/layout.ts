import type { Site } from '../../../equations/equation.js';
import { cellSize, gridLine, type CartesianMesh } from '../../../mesh/mesh.js';
import type { Problem } from '../../../solver/problem.js';
import { isPeriodic } from '../layout.js';

/** A place in the unit cell. */
export interface Place {
  readonly x: number;
  readonly y: number;
}

export const CENTRE: Place = { x: 0.5, y: 0.5 };

/** A slot of the cell that lies (di, dj) from another. */
export interface Unknown {
  readonly di: number;
  readonly dj: number;
  readonly slot: number;
}

/**
 * Where the unknowns of a uniform grid stand: row by row, in a row slot by slot, and in a slot cell by cell. Slot 0 is
 * the average. A margin of cells surrounds the grid, for ghosts and for the points on the left and bottom boundaries.
 */
export class Layout {
  readonly mesh: CartesianMesh;
  readonly nx: number;
  readonly ny: number;
  readonly spacing: readonly [number, number];
  readonly periodic: readonly [boolean, boolean];
  /** The numbers in a state. */
  readonly size: number;
  readonly width: number;
  /** The states in a row. */
  readonly rowLength: number;

  constructor(
    problem: Problem<CartesianMesh>,
    readonly slots: number,
    readonly margin: number,
  ) {
    const { mesh, equation } = problem;
    this.mesh = mesh;
    [this.nx, this.ny] = mesh.cells;
    this.spacing = cellSize(mesh);
    this.periodic = [isPeriodic(problem, 0), isPeriodic(problem, 1)];
    this.size = equation.size;
    this.width = this.nx + 2 * margin;
    this.rowLength = slots * this.width;
  }

  /** The numbers in all rows. */
  get length(): number {
    return (this.ny + 2 * this.margin) * this.rowLength * this.size;
  }

  /** The offset of a state in an array of numbers whose first row is `firstRow`. */
  at(i: number, j: number, slot = 0, firstRow = -this.margin): number {
    return ((j - firstRow) * this.rowLength + slot * this.width + i + this.margin) * this.size;
  }

  /** What leads from the offset of a cell's average to that of an unknown. */
  offset({ di, dj, slot }: Unknown): number {
    return (dj * this.rowLength + slot * this.width + di) * this.size;
  }

  /** The first column or row that has a value at this place of a cell: −1 for points that reach a boundary. */
  first(axis: number, place: Place): number {
    return (axis === 0 ? place.x : place.y) === 1 && !this.periodic[axis] ? -1 : 0;
  }

  locate(site: Site, i: number, j: number, place: Place): void {
    site.x = gridLine(this.mesh.x, this.nx, i + place.x);
    site.y = gridLine(this.mesh.y, this.ny, j + place.y);
  }

  /** The column or row that another stands for. */
  wrapped(axis: number, k: number): number {
    const count = this.mesh.cells[axis];
    return this.periodic[axis] ? ((k % count) + count) % count : k;
  }

  /** The nearest column or row that is not beyond a boundary. */
  nearest(axis: number, k: number): number {
    return this.periodic[axis] ? k : Math.min(Math.max(k, 0), this.mesh.cells[axis] - 1);
  }

  /** Fills the left and right margins of some rows, if the grid is periodic there. */
  wrapColumns(rows: Float64Array): void {
    if (!this.periodic[0]) return;
    const { margin, nx, size, width } = this;
    for (let k = 0; k < 2 * margin; k++) {
      const i = k < margin ? k - margin : nx + k - margin;
      const shift = (this.wrapped(0, i) - i) * size;
      for (let at = (i + margin) * size; at < rows.length; at += width * size) {
        for (let c = 0; c < size; c++) rows[at + c] = rows[at + shift + c];
      }
    }
  }

  /** Fills all the periodic margins of a whole grid. */
  wrap(state: Float64Array): void {
    this.wrapColumns(state);
    if (!this.periodic[1]) return;
    const { margin, ny } = this;
    for (let k = 0; k < 2 * margin; k++) {
      const j = k < margin ? k - margin : ny + k - margin;
      const from = this.wrapped(1, j);
      state.copyWithin(this.at(-margin, j), this.at(-margin, from), this.at(-margin, from + 1));
    }
  }
}
