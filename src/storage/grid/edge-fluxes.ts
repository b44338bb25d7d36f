import type { Equation } from '../../equations/equation.js';
import { cellSize } from '../../mesh/mesh.js';
import { edgeMean } from '../../numerics/constrained-transport/fields.js';
import { GHOSTS, type Patch } from './layout.js';

/** `Piece.edgeFluxes`, from whole rows of corners and of the west and the south midpoints, with the row above. */
export function edgeFluxes(
  { size, divergence }: Equation,
  { cells: [nx], pitch, grid }: Patch,
  rows: number,
  corners: ArrayLike<number>,
  [west, south]: readonly ArrayLike<number>[],
): Float64Array {
  const [dx, dy] = cellSize(grid);
  const fluxes = new Float64Array(2 * (nx + 1) * (rows + 1));
  for (let j = 0, edge = 0; j <= rows; j++) {
    for (let i = 0, at = (j * pitch + GHOSTS) * size + divergence!.component; i <= nx; i++, at += size, edge += 2) {
      if (j < rows) fluxes[edge] = dy * edgeMean(corners[at], west[at], corners[at + pitch * size]);
      if (i < nx) fluxes[edge + 1] = dx * edgeMean(corners[at + 1], south[at + 1], corners[at + 1 + size]);
    }
  }
  return fluxes;
}
