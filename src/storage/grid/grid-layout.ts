import type { Site } from '../../equations/equation.js';
import { cellSize, gridLine, type CartesianMesh } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';
import { cutIntoStrips, isPeriodic, type Block, type CellLayout, type Place } from './layout.js';

/** A node of the cell that lies (di, dj) from another. `slot` is its kind. */
export interface Unknown {
  readonly di: number;
  readonly dj: number;
  readonly slot: number;
}

/** The places of the nodes of a uniform grid, and their offsets in an array that holds it as one patch. */
export class GridLayout {
  readonly mesh: CartesianMesh;
  readonly nx: number;
  readonly ny: number;
  readonly spacing: readonly [number, number];
  readonly periodic: readonly [boolean, boolean];
  /** The numbers in a state. */
  readonly size: number;
  readonly block: Block;
  private readonly origin: number;
  private readonly pitch: number;

  constructor(
    problem: Problem<CartesianMesh>,
    readonly cell: CellLayout,
  ) {
    const { mesh, equation } = problem;
    this.mesh = mesh;
    [this.nx, this.ny] = mesh.cells;
    this.spacing = cellSize(mesh);
    this.periodic = [isPeriodic(problem, 0), isPeriodic(problem, 1)];
    this.size = equation.size;
    [this.block] = cutIntoStrips(problem, Infinity, cell);
    [{ origin: this.origin, pitch: this.pitch }] = this.block.patches;
  }

  /** The numbers in all planes. */
  get length(): number {
    return this.cell.places.length * this.block.slots * this.size;
  }

  /** The offset of a node's first number. */
  at(i: number, j: number, kind = 0): number {
    return (kind * this.block.slots + this.origin + j * this.pitch + i) * this.size;
  }

  /** What leads from the offset of a cell's average to that of an unknown. */
  offset({ di, dj, slot }: Unknown): number {
    return this.at(di, dj, slot) - this.at(0, 0);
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
}
