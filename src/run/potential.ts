import { range } from 'd3-array';
import type { Equation } from '../equations/equation.js';
import { cellSize } from '../mesh/mesh.js';
import type { GridPiece, Piece, PolygonPiece } from '../solver/piece.js';
import { forEachCell } from './cells.js';

/** What follows from the magnetic flux through the edges of a piece, in the piece's own units. */

/** For a scheme that keeps no edge fields, the trapezoidal rule on the corners stands in. */
function edgeFluxesOf(piece: GridPiece | PolygonPiece, { size, divergence }: Equation): Float64Array {
  if (piece.edgeFluxes) return piece.edgeFluxes;
  const { points } = piece;
  const mean = (a: number, b: number, axis: number): number =>
    0.5 * (points[a * size + divergence!.component + axis] + points[b * size + divergence!.component + axis]);
  if (piece.kind === 'grid') {
    const [dx, dy] = cellSize(piece);
    return new Float64Array((2 * points.length) / size).map((_, k) =>
      k & 1 ? dx * mean(k >> 1, (k >> 1) + 1, 1) : dy * mean(k >> 1, (k >> 1) + piece.cells[0] + 1, 0),
    );
  }
  const { nodes } = piece;
  const fluxes = new Float64Array(piece.cellNodes.length);
  forEachEdge(piece, (edge, a, b) => {
    fluxes[edge] =
      mean(a, b, 0) * (nodes[2 * b + 1] - nodes[2 * a + 1]) - mean(a, b, 1) * (nodes[2 * b] - nodes[2 * a]);
  });
  return fluxes;
}

function forEachEdge(
  { cellStarts, cellNodes }: PolygonPiece,
  visit: (edge: number, from: number, to: number) => void,
): void {
  for (let cell = 0; cell < cellStarts.length - 1; cell++) {
    for (let edge = cellStarts[cell]; edge < cellStarts[cell + 1]; edge++) {
      visit(edge, cellNodes[edge], cellNodes[edge + 1 < cellStarts[cell + 1] ? edge + 1 : cellStarts[cell]]);
    }
  }
}

/** By cell, ∮B·n over its area. */
export function edgeDivergence(piece: Piece, equation: Equation): Float64Array {
  const values = new Float64Array(piece.averages.length / equation.size);
  if (piece.kind === 'line') return values;
  const fluxes = edgeFluxesOf(piece, equation);
  forEachCell(piece, (cell, _x, _y, area) => {
    if (piece.kind === 'polygons') {
      for (let edge = piece.cellStarts[cell]; edge < piece.cellStarts[cell + 1]; edge++)
        values[cell] += fluxes[edge] / area;
      return;
    }
    const [nx] = piece.cells;
    const at = 2 * (cell + Math.floor(cell / nx));
    values[cell] = (fluxes[at + 2] - fluxes[at] + (fluxes[at + 2 * (nx + 1) + 1] - fluxes[at + 1])) / area;
  });
  return values;
}

/** Spreads values over a graph from its links, each a pair of vertices and the rise from the first to the second. */
function integrate(
  count: number,
  forEachLink: (visit: (from: number, to: number, rise: number) => void) => void,
): Float64Array {
  // Each vertex knows its height above its parent, in a forest that the links join.
  const parents = Int32Array.from(range(count));
  const heights = new Float64Array(count);
  const rootOf = (vertex: number): number => {
    for (; parents[vertex] !== parents[parents[vertex]]; parents[vertex] = parents[parents[vertex]]) {
      heights[vertex] += heights[parents[vertex]];
    }
    return parents[vertex];
  };
  forEachLink((from, to, rise) => {
    const [a, b] = [rootOf(from), rootOf(to)];
    if (a === b) return;
    const gap = heights[from] + rise - heights[to];
    [parents[Math.max(a, b)], heights[Math.max(a, b)]] = a < b ? [a, gap] : [b, -gap];
  });
  for (let vertex = 0; vertex < count; vertex++) rootOf(vertex);
  return heights;
}

/** At the corners of a piece, from zero at its first. */
function localPotential(piece: GridPiece | PolygonPiece, equation: Equation): Float64Array {
  const fluxes = edgeFluxesOf(piece, equation);
  const count = piece.points.length / equation.size;
  if (piece.kind === 'polygons')
    return integrate(count, (visit) => forEachEdge(piece, (edge, a, b) => visit(a, b, fluxes[edge])));
  const width = piece.cells[0] + 1;
  const potential = new Float64Array(count);
  for (let at = 1; at < width; at++) potential[at] = potential[at - 1] - fluxes[2 * at - 1];
  for (let at = width; at < count; at++) potential[at] = potential[at - width] + fluxes[2 * (at - width)];
  return potential;
}

/** The corners of a rectangle and the middles of its sides, where it can meet the corners of others. */
function anchorsOf(piece: GridPiece, potential: Float64Array): { x: number; y: number; value: number }[] {
  const [nx, ny] = piece.cells;
  const [dx, dy] = cellSize(piece);
  return [0, ny >> 1, ny].flatMap((j) =>
    [0, nx >> 1, nx].map((i) => ({
      x: piece.x[0] + i * dx,
      y: piece.y[0] + j * dy,
      value: potential[j * (nx + 1) + i],
    })),
  );
}

/** What to add to the potential of each rectangle, so that neighbours agree. */
async function findOffsets(pieces: AsyncIterable<Piece>, equation: Equation): Promise<Float64Array> {
  const anchors: ReturnType<typeof anchorsOf>[] = [];
  let finest = Infinity;
  for await (const piece of pieces) {
    if (piece.kind !== 'grid') return new Float64Array(1);
    anchors.push(anchorsOf(piece, localPotential(piece, equation)));
    finest = Math.min(finest, ...cellSize(piece));
  }
  const [[origin]] = anchors;
  // An irrational quantum keeps the grid's lines away from where rounding tips over.
  const keyOf = (along: number): number => Math.round((Math.PI * along) / finest);
  const seen = new Map<string, { piece: number; value: number }>();
  return integrate(anchors.length, (visit) =>
    anchors.forEach((ofPiece, piece) => {
      for (const { x, y, value } of ofPiece) {
        const key = `${keyOf(x - origin.x)} ${keyOf(y - origin.y)}`;
        const other = seen.get(key);
        if (other) visit(other.piece, piece, other.value - value);
        else seen.set(key, { piece, value });
      }
    }),
  );
}

/** The pieces, each with Az at its corners. It reads them twice, and the constant in Az is arbitrary. */
export async function* withPotential<P extends Piece>(
  pieces: () => AsyncIterable<P>,
  equation: Equation,
): AsyncIterable<P> {
  const offsets = await findOffsets(pieces(), equation);
  let index = 0;
  for await (const piece of pieces()) {
    const offset = offsets[index++];
    yield piece.kind === 'line'
      ? piece
      : { ...piece, potential: localPotential(piece, equation).map((value) => value + offset) };
  }
}
