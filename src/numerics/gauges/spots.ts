import { gauss } from '../../math/quadrature.js';
import { cellSize } from '../../mesh/mesh.js';
import type { GpuField, Tile } from '../../solver/field.js';
import type { Point } from '../../solver/gauges.js';

/**
 * An element is a tile of a grid or a triangle. Its frame is its origin, the two sides of a cell that start there, and
 * its numbers of cells along them.
 */
export const FRAME_NUMBERS = 8;

export type ElementKind = GpuField['kind'];

/** The place `origin + (i + a)·first side + (j + b)·second side` of an element. */
export interface Spot {
  element: number;
  i: number;
  j: number;
  a: number;
  b: number;
}

/** A reference solver's own reconstruction of its accepted state. Its twin is `GpuField`. */
export interface Polynomials {
  readonly kind: ElementKind;
  /** Probes are found anew whenever this is another array. */
  readonly frames: Float64Array;
  isSolid?(spot: Spot): boolean;
  average(out: Float64Array, spot: Spot): void;
  value(out: Float64Array, spot: Spot): void;
}

export const tileFrames = (tiles: readonly Omit<Tile, 'level'>[]): Float64Array =>
  Float64Array.from(
    tiles.flatMap((tile) => {
      const [dx, dy] = cellSize(tile);
      return [tile.x[0], tile.y[0], dx, 0, 0, dy, ...tile.cells];
    }),
  );

/** From x and y of the three corners of each triangle. One without extent has no cells. */
export function triangleFrames(corners: ArrayLike<number>): Float64Array {
  const frames = new Float64Array((corners.length / 6) * FRAME_NUMBERS).fill(1);
  for (let from = 0, at = 0; from < corners.length; from += 6, at += FRAME_NUMBERS) {
    for (let k = 0; k < 6; k++) frames[at + k] = corners[from + k] - (k < 2 ? 0 : corners[from + (k & 1)]);
    if (frames[at + 2] === 0 && frames[at + 3] === 0) frames[at + 7] = 0;
  }
  return frames;
}

/** The element that a point lies deepest in, with that depth in cells. It is negative if the point is in none. */
export function locate(kind: ElementKind, frames: Float64Array, [x, y]: Point): Spot & { depth: number } {
  let best = { element: 0, i: 0, j: 0, a: 0, b: 0, depth: -Infinity };
  for (let at = 0; at < frames.length; at += FRAME_NUMBERS) {
    const dx = x - frames[at];
    const dy = y - frames[at + 1];
    const determinant = frames[at + 2] * frames[at + 5] - frames[at + 3] * frames[at + 4];
    const a = (dx * frames[at + 5] - dy * frames[at + 4]) / determinant;
    const b = (dy * frames[at + 2] - dx * frames[at + 3]) / determinant;
    const depth = Math.min(a, b, kind === 'grid' ? Math.min(frames[at + 6] - a, frames[at + 7] - b) : 1 - a - b);
    if (!(depth > best.depth)) continue;
    const [i, j] = [a, b].map((along, axis) => Math.max(Math.min(Math.floor(along), frames[at + 6 + axis] - 1), 0));
    best = { element: at / FRAME_NUMBERS, i, j, a: a - i, b: b - j, depth };
  }
  return best;
}

/** The places and the weights of a Gauss rule in a cell. On a triangle one side of the square shrinks to a corner. */
export function spotRule(kind: ElementKind, count: number): [a: number, b: number, weight: number][] {
  const [across, along] = [gauss(kind === 'grid' ? count : count + 1), gauss(count)];
  return across.nodes.flatMap((a, m) =>
    along.nodes.map((b, n): [number, number, number] => {
      const width = kind === 'grid' ? 1 : 1 - a;
      return [a, width * b, width * across.weights[m] * along.weights[n]];
    }),
  );
}
