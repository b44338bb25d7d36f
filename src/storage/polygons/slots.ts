import type { Layout } from './layout.js';

/** The geometry of every slot. */
export interface Slots {
  /** From the cell's centroid. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The outward normal of a midpoint's edge, as long as the edge; at a vertex, the sum of the two beside it. */
  readonly nx: Float64Array;
  readonly ny: Float64Array;
  /** With `centreWeight` at the centroid, these average a cubic over a triangle and a quadratic over a polygon. */
  readonly weights: Float64Array;
  readonly centreWeight: number;
}

/** Simpson's weight, which goes with the normal of a slot. */
export const simpson = (slot: number): number => (slot & 1 ? 2 / 3 : 1 / 6);

export function measureSlots({ mesh, offsets, next, cells, areas }: Layout): Slots {
  const [x, y, nx, ny] = Array.from({ length: 4 }, () => new Float64Array(2 * next.length));
  next.forEach((after, corner) => {
    const [vertex, middle] = [2 * corner, 2 * corner + 1];
    x[vertex] = offsets[2 * corner];
    y[vertex] = offsets[2 * corner + 1];
    x[middle] = (x[vertex] + offsets[2 * after]) / 2;
    y[middle] = (y[vertex] + offsets[2 * after + 1]) / 2;
    nx[middle] = offsets[2 * after + 1] - y[vertex];
    ny[middle] = x[vertex] - offsets[2 * after];
    nx[vertex] += nx[middle];
    ny[vertex] += ny[middle];
    nx[2 * after] += nx[middle];
    ny[2 * after] += ny[middle];
  });
  if (mesh.kind === 'triangles') {
    return { x, y, nx, ny, weights: x.map((_, slot) => (slot & 1 ? 2 / 15 : 1 / 20)), centreWeight: 9 / 20 };
  }
  // Gauss's theorem for x·f, with f homogeneous about the centroid.
  const weights = x.map(
    (_, slot) => (simpson(slot) * (x[slot] * nx[slot] + y[slot] * ny[slot])) / (4 * areas[cells[slot >> 1]]),
  );
  return { x, y, nx, ny, weights, centreWeight: 1 / 2 };
}
