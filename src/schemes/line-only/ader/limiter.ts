import type { Site } from '../../../equations/equation.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { PERIODIC } from '../../../numerics/boundaries/kind.js';
import { hasRole } from '../../../numerics/boundaries/table.js';
import type { Problem } from '../../../solver/problem.js';
import { cellInside } from '../../../storage/line/line-solver.js';
import type { Layout } from './layout.js';
import { Ranges } from './ranges.js';
import { GHOSTS, SubcellScheme } from './subcells.js';
import type { AderTables } from './tables.js';
import type { Upwinding } from './upwinding.js';

/** A step that the limiter mends: its unknowns, its fluxes per side of each face, and how a cell follows from those. */
export interface Candidate {
  readonly state: Float64Array;
  readonly next: Float64Array;
  readonly fluxes: Float64Array;
  correctCell(cell: number): void;
}

/** MOOD on subcells (sections 2.2 and 3.2.2). Every cell's block keeps its subcells from step to step. */
export class SubcellLimiter {
  /** Before `limit`, the cells whose predictor is not admissible; after it, all that were limited. */
  readonly troubled: Uint8Array;
  private readonly replaced: Uint8Array;
  private readonly changed: Uint8Array;
  private readonly scheme: SubcellScheme;
  private readonly ranges: Ranges;
  private readonly edges: Float64Array;
  private readonly cells: number;
  private readonly isPeriodic: boolean;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  /** With `solvesPoints` (L1) a troubled cell's points are Riemann solutions between subcells, and else (L2) means. */
  constructor(
    problem: Problem<LineMesh>,
    private readonly tables: AderTables,
    private readonly layout: Layout,
    private readonly upwinding: Upwinding,
    private readonly solvesPoints: boolean,
  ) {
    const { equation, mesh } = problem;
    this.edges = mesh.edges;
    this.cells = mesh.edges.length - 1;
    this.isPeriodic = hasRole(problem, PERIODIC, 'left');
    [this.troubled, this.replaced, this.changed] = [0, 1, 2].map(() => new Uint8Array(this.cells));
    this.scheme = new SubcellScheme(problem, upwinding, tables.subcells);
    this.ranges = new Ranges(equation, layout, mesh.edges, tables.subcells, this.isPeriodic);
  }

  /** Returns how many cells it limited. */
  limit(candidate: Candidate, time: number, dt: number): number {
    const { scheme, troubled, replaced, changed, cells } = this;
    const { stride, subcells, size } = this.layout;
    const length = stride - subcells;
    for (let cell = 0; cell < cells; cell++) {
      for (let k = 0; k < length; k++)
        scheme.before[GHOSTS * size + cell * length + k] = candidate.state[cell * stride + subcells + k];
    }
    scheme.advance(time, dt);
    this.ranges.survey(scheme.before, scheme.after, time);
    this.site.t = time + dt;
    replaced.fill(0);
    changed.fill(1);
    let limited = 0;
    do {
      for (let cell = 0; cell < cells; cell++) {
        if (!troubled[cell] || replaced[cell]) continue;
        this.replaceCell(candidate, cell);
        limited++;
      }
    } while (this.findTroubled(candidate));
    return limited;
  }

  /** Completes the cells that have changed, tests them, and returns whether any is newly troubled. */
  private findTroubled(candidate: Candidate): boolean {
    const { tables, layout, ranges, troubled, replaced, changed } = this;
    const { state, next } = candidate;
    let isFound = false;
    for (let cell = 0; cell < this.cells; cell++) {
      if (!changed[cell] || replaced[cell]) continue;
      changed[cell] = 0;
      candidate.correctCell(cell);
      tables.toSubcells.apply(next, cell * layout.stride + layout.subcells, layout.gather(next, cell), 0, layout.size);
      const hasGoodPoints =
        this.acceptsPoint(candidate, cell, cell - 1) && this.acceptsPoint(candidate, cell + 1, cell + 1);
      if (hasGoodPoints && ranges.acceptsSubcells(next, state, cell)) continue;
      troubled[cell] = 1;
      isFound = true;
    }
    return isFound;
  }

  /** A point that the cell `beyond` has replaced is final. */
  private acceptsPoint({ next, state }: Candidate, face: number, beyond: number): boolean {
    return (
      !this.tables.hasPoints || this.replaced[this.wrap(beyond)] === 1 || this.ranges.acceptsPoint(next, state, face)
    );
  }

  private wrap(cell: number): number {
    return cellInside(cell, this.cells, this.isPeriodic);
  }

  private replaceCell(candidate: Candidate, cell: number): void {
    const { tables, scheme, cells } = this;
    const { stride, nodes, subcells, size } = this.layout;
    const { next } = candidate;
    const from = (GHOSTS + cell * tables.subcells) * size;
    for (let k = 0; k < stride - subcells; k++) next[cell * stride + subcells + k] = scheme.after[from + k];
    tables.fromSubcells.apply(next, cell * stride + nodes, scheme.after, from, size);
    this.replaced[cell] = this.changed[this.wrap(cell - 1)] = this.changed[this.wrap(cell + 1)] = 1;
    for (let face = cell; face <= cell + 1; face++) {
      this.replaceFace(candidate, face);
      if (this.isPeriodic && face % cells === 0) this.replaceFace(candidate, cells - face);
    }
  }

  private replaceFace({ next, fluxes }: Candidate, face: number): void {
    const { tables, scheme, site } = this;
    const { stride, size } = this.layout;
    const { after } = scheme;
    const right = (GHOSTS + face * tables.subcells) * size;
    for (let k = 0; k < size; k++)
      fluxes[2 * face * size + k] = fluxes[(2 * face + 1) * size + k] = scheme.fluxes[right + k];
    if (!tables.hasPoints) return;
    site.x = this.edges[face];
    if (this.solvesPoints) this.upwinding.state(next, face * stride, after, right - size, right, site);
    else for (let k = 0; k < size; k++) next[face * stride + k] = (after[right - size + k] + after[right + k]) / 2;
  }
}
