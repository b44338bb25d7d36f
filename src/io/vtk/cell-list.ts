import { cornersOf, forEachCell, placeOf } from '../../run/cells.js';
import type { Piece } from '../../solver/piece.js';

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
