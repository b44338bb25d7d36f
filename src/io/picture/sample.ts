import type { Field } from '../../case/fields.js';
import type { Box, Interval } from '../../mesh/mesh.js';
import type { GridPiece, Piece, PolygonPiece } from '../../solver/piece.js';
import type { Problem } from '../../solver/problem.js';
import { cellValues } from './cell-values.js';
import { forEachRun } from './raster.js';

/** A rectangle of the plane and its pixels. `box` and `time` are in solver units, like the pieces. */
export interface Window {
  readonly box: Box;
  readonly width: number;
  readonly height: number;
  readonly time: number;
}

export interface Samples {
  /** In the case's units, row by row from the top; NaN where there is no cell. */
  readonly values: Float64Array;
  /** Over all cells, seen or not. */
  readonly range: Interval;
  readonly leastPositive: number;
}

const columnOf = ({ box, width }: Window, x: number): number => ((x - box.x[0]) / (box.x[1] - box.x[0])) * width;
const rowOf = ({ box, height }: Window, y: number): number => ((box.y[1] - y) / (box.y[1] - box.y[0])) * height;

function paintGrid(out: Float64Array, window: Window, piece: GridPiece, values: Float64Array): void {
  const [nx, ny] = piece.cells;
  const [left, right] = piece.x.map((x) => columnOf(window, x));
  const [bottom, top] = piece.y.map((y) => rowOf(window, y));
  const index = (share: number, count: number): number => Math.min(Math.max(Math.floor(share * count), 0), count - 1);
  // Neighbouring pieces may disagree on their common side in the last bit, so each reaches a little beyond it.
  const outline = [
    left - 1e-6,
    top - 1e-6,
    right + 1e-6,
    top - 1e-6,
    right + 1e-6,
    bottom + 1e-6,
    left - 1e-6,
    bottom + 1e-6,
  ];
  forEachRun([outline], window.width, window.height, (row, from, to) => {
    const first = nx * index((bottom - row - 0.5) / (bottom - top), ny);
    for (let column = from; column < to; column++) {
      const value = values[first + index((column + 0.5 - left) / (right - left), nx)];
      if (!Number.isNaN(value)) out[row * window.width + column] = value;
    }
  });
}

function paintPolygons(out: Float64Array, window: Window, piece: PolygonPiece, values: Float64Array): void {
  const { nodes, cellStarts, cellNodes } = piece;
  values.forEach((value, cell) => {
    const outline: number[] = [];
    for (let k = cellStarts[cell]; k < cellStarts[cell + 1]; k++) {
      outline.push(columnOf(window, nodes[2 * cellNodes[k]]), rowOf(window, nodes[2 * cellNodes[k] + 1]));
    }
    forEachRun([outline], window.width, window.height, (row, from, to) =>
      out.fill(value, row * window.width + from, row * window.width + to),
    );
  });
}

/** The value of the cell under each pixel, from the pieces of a solver in two dimensions. */
export async function sampleField(
  pieces: AsyncIterable<Piece> | Iterable<Piece>,
  problem: Problem,
  field: Field,
  window: Window,
): Promise<Samples> {
  const out = new Float64Array(window.width * window.height).fill(NaN);
  let [low, high, leastPositive] = [Infinity, -Infinity, Infinity];
  for await (const piece of pieces) {
    const values = cellValues(piece, problem, field, window.time);
    for (let cell = 0; cell < values.length; cell++) {
      const value = values[cell];
      if (value < low) low = value;
      if (value > high) high = value;
      if (value > 0 && value < leastPositive) leastPositive = value;
    }
    if (piece.kind === 'grid') paintGrid(out, window, piece, values);
    if (piece.kind === 'polygons') paintPolygons(out, window, piece, values);
  }
  return { values: out, range: [low, high], leastPositive };
}
