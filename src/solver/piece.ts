import type { Box, Polygons } from '../mesh/mesh.js';

/**
 * A solution comes in pieces, so that no host array need hold all of it. Values stand `size` to a state:
 * conserved and in solver units from a `Solver`, primitive and in the case's units from a `Simulation`.
 */
interface Values {
  readonly averages: Float64Array;
  /** The point values at the corners of the cells. */
  readonly points: Float64Array;
  /** Per cell, non-zero where the limiter acted in the last stage. */
  readonly limited?: Uint8Array;
  /**
   * The magnetic flux through the edges, if the scheme has midpoints. A grid has two numbers to a corner: along x through
   * the edge above it, and along y through the one to its right. Polygons have the outward flux of each edge.
   */
  readonly edgeFluxes?: Float64Array;
  /** Az at the corners, where it was asked for. */
  readonly potential?: Float64Array;
}

/** A rectangle of cells, row by row from the bottom. It has (nx + 1)·(ny + 1) corners. */
export interface GridPiece extends Values, Box {
  readonly kind: 'grid';
  readonly cells: readonly [number, number];
  /** The number of refinements, on an adaptive mesh. */
  readonly level?: number;
  /** Per cell, non-zero inside an obstacle. */
  readonly solid?: Uint8Array;
}

export interface PolygonPiece extends Values, Polygons {
  readonly kind: 'polygons';
}

export interface LinePiece extends Values {
  readonly kind: 'line';
  readonly edges: Float64Array;
}

export type Piece = GridPiece | PolygonPiece | LinePiece;
