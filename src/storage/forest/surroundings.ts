import type { CartesianMesh } from '../../mesh/mesh.js';
import { BoundaryTable, type BoundarySite } from '../../numerics/boundaries/boundary-table.js';
import type { Problem } from '../../solver/problem.js';
import { listGhosts } from '../grid/ghosts.js';
import { GHOSTS, placePatch, slotCount, type Grid, type Patch } from '../grid/layout.js';
import { solidRows } from '../grid/patches.js';
import type { Square } from './tree.js';

/** Patches along a boundary are planned in runs of so many, so that the boundary table seldom changes. */
const RUN = 32;

/** What boundaries and obstacles mean to a patch that stands alone in its block. */
export interface Surrounding {
  readonly ghosts: Int32Array;
  /** Its plane SOLIDS, if any bit of that is set. */
  readonly solids?: Uint32Array;
}

const OPEN: Surrounding = { ghosts: new Int32Array() };

/** Places the squares of a tree in the domain, and remembers what it has worked out for them from regrid to regrid. */
export class Surroundings {
  readonly cells: readonly [number, number];
  readonly slotsPerPatch: number;
  private readonly grids: readonly Grid[];
  private readonly known = new Map<string, Surrounding>();
  private readonly sites: BoundarySite[] = [];
  private latestTable?: BoundaryTable;

  constructor(private readonly problem: Problem<CartesianMesh>) {
    const { x, y, cells, refine } = problem.mesh;
    this.cells = [refine!.patch, refine!.patch];
    this.slotsPerPatch = slotCount(this.cells);
    this.grids = Array.from({ length: refine!.levels + 1 }, (_, level) => {
      return { x, y, cells: [cells[0] << level, cells[1] << level] };
    });
  }

  /** It covers every patch that `of` has been asked about. */
  get table(): BoundaryTable {
    if (this.latestTable?.count !== this.sites.length) this.latestTable = new BoundaryTable(this.problem, this.sites);
    return this.latestTable;
  }

  /** A square as the patch with an index in its block. */
  place({ level, i, j }: Square, index = 0): Patch {
    const { cells, problem } = this;
    const first = [i * cells[0], j * cells[1]] as const;
    return placePatch(problem, { grid: this.grids[level], level, first, cells }, index * this.slotsPerPatch);
  }

  of(square: Square, { boundarySides }: Patch): Surrounding {
    if (boundarySides === 0 && this.problem.mesh.obstacles.length === 0) return OPEN;
    const { level, i, j } = square;
    const known = this.known.get(keyOf(square));
    if (known) return known;
    const [nx, ny] = this.grids[level].cells.map((count) => count / this.cells[0]);
    for (let k = 0; k < RUN; k++) {
      const [column, row] = [i - (i % RUN) + k, j - (j % RUN) + k];
      if (boundarySides & 0b0011 && row < ny) this.plan({ level, i, j: row });
      if (boundarySides & 0b1100 && column < nx) this.plan({ level, i: column, j });
    }
    return this.plan(square);
  }

  private plan(square: Square): Surrounding {
    const key = keyOf(square);
    if (this.known.has(key)) return this.known.get(key)!;
    const { problem } = this;
    const patch = this.place(square);
    const plane = problem.mesh.obstacles.length > 0 ? solidRows(problem, patch, -GHOSTS, patch.pitch) : undefined;
    const solids = plane?.some((bits) => bits !== 0) ? plane : undefined;
    const block = { patches: [patch], slots: this.slotsPerPatch };
    const found = solids || patch.boundarySides ? { ghosts: listGhosts(problem, block, this.sites), solids } : OPEN;
    this.known.set(key, found);
    return found;
  }
}

const keyOf = ({ level, i, j }: Square): string => `${level} ${i} ${j}`;
