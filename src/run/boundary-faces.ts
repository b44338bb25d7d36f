import { cellSize, gridLine, isCartesian, SIDES, type Mesh } from '../mesh/mesh.js';
import type { GridPiece, Piece } from '../solver/piece.js';

/** An edge on a boundary, or the end of a line. */
export interface BoundaryFace {
  readonly boundary: string;
  /** One of its ends, among the points of its piece. */
  readonly point: number;
  /** Its middle, its unit normal out of the domain, and its length. */
  readonly x: number;
  readonly y: number;
  readonly nx: number;
  readonly ny: number;
  readonly length: number;
}

function* gridFaces(piece: GridPiece, side: number, place: number): Iterable<BoundaryFace> {
  const [axis, end] = [side >> 1, side & 1];
  const [across, along] = axis === 0 ? [piece.x, piece.y] : [piece.y, piece.x];
  const size = cellSize(piece);
  if (Math.abs(across[end] - place) > size[axis] / 2) return;
  const [columns] = piece.cells;
  const [depth, count] = [piece.cells[axis], piece.cells[1 - axis]];
  const swap = (normal: number, tangential: number): number[] =>
    axis === 0 ? [normal, tangential] : [tangential, normal];
  const [nx, ny] = swap(2 * end - 1, 0);
  for (let k = 0; k < count; k++) {
    const [column, row] = swap(end * (depth - 1), k);
    if (piece.solid?.[row * columns + column]) continue;
    const [i, j] = swap(end * depth, k);
    const [x, y] = swap(place, gridLine(along, count, k + 0.5));
    yield { boundary: SIDES[side], point: j * (columns + 1) + i, x, y, nx, ny, length: size[1 - axis] };
  }
}

/** The faces that a piece of a solution has on the boundaries of its mesh. */
export function* boundaryFaces(piece: Piece, mesh: Mesh): Iterable<BoundaryFace> {
  if (isCartesian(mesh)) {
    if (piece.kind !== 'grid') return;
    for (const [side, place] of [...mesh.x, ...mesh.y].entries()) yield* gridFaces(piece, side, place);
  } else if (mesh.kind === 'line') {
    if (piece.kind !== 'line') return;
    for (const [side, point] of [0, piece.edges.length - 1].entries()) {
      yield { boundary: SIDES[side], point, x: piece.edges[point], y: 0, nx: 2 * side - 1, ny: 0, length: 1 };
    }
  } else {
    const { nodes } = mesh;
    for (const { name, edges } of mesh.groups) {
      for (let k = 0; k < edges.length; k += 2) {
        const [a, b] = [2 * edges[k], 2 * edges[k + 1]];
        const [dx, dy] = [nodes[b] - nodes[a], nodes[b + 1] - nodes[a + 1]];
        const length = Math.hypot(dx, dy);
        const [x, y] = [nodes[a] + dx / 2, nodes[a + 1] + dy / 2];
        yield { boundary: name, point: edges[k], x, y, nx: dy / length, ny: -dx / length, length };
      }
    }
  }
}
