import { gridLine } from '../../mesh/mesh.js';
import { forEachCell } from '../../run/cells.js';
import type { Piece } from '../../schemes/piece.js';

const [LINE, TRIANGLE, POLYGON, QUAD] = [3, 5, 7, 9];

/** A piece as VTK's unstructured grids have it, without obstacles and the corners inside them. */
export interface CellList {
  /** Where the cells and the corners that are kept stand in the piece's arrays. */
  readonly cells: readonly number[];
  readonly corners: readonly number[];
  readonly coordinates: Float64Array;
  readonly connectivity: Int32Array;
  readonly offsets: Int32Array;
  readonly types: Uint8Array;
}

function cornersOf(piece: Piece, cell: number): Iterable<number> {
  if (piece.kind === 'line') return [cell, cell + 1];
  if (piece.kind === 'polygons') return piece.cellNodes.subarray(piece.cellStarts[cell], piece.cellStarts[cell + 1]);
  const [nx] = piece.cells;
  const first = cell + Math.floor(cell / nx);
  return [first, first + 1, first + nx + 2, first + nx + 1];
}

function placeOf(piece: Piece, corner: number): [number, number] {
  if (piece.kind === 'line') return [piece.edges[corner], 0];
  if (piece.kind === 'polygons') return [piece.nodes[2 * corner], piece.nodes[2 * corner + 1]];
  const [nx, ny] = piece.cells;
  return [gridLine(piece.x, nx, corner % (nx + 1)), gridLine(piece.y, ny, Math.floor(corner / (nx + 1)))];
}

export function listCells(piece: Piece, cornerCount: number): CellList {
  const [cells, corners, connectivity, offsets, types] = Array.from({ length: 5 }, (): number[] => []);
  const renumbered = new Int32Array(cornerCount).fill(-1);
  forEachCell(piece, (cell) => {
    for (const corner of cornersOf(piece, cell)) {
      if (renumbered[corner] < 0) renumbered[corner] = corners.push(corner) - 1;
      connectivity.push(renumbered[corner]);
    }
    const count = connectivity.length - (offsets.at(-1) ?? 0);
    types.push(piece.kind === 'grid' ? QUAD : count === 2 ? LINE : count === 3 ? TRIANGLE : POLYGON);
    offsets.push(connectivity.length);
    cells.push(cell);
  });
  const coordinates = new Float64Array(3 * corners.length);
  corners.forEach((corner, k) => coordinates.set(placeOf(piece, corner), 3 * k));
  return {
    cells,
    corners,
    coordinates,
    connectivity: Int32Array.from(connectivity),
    offsets: Int32Array.from(offsets),
    types: Uint8Array.from(types),
  };
}
