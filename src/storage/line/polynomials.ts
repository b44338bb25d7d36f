import { tileFrames, type Polynomials } from '../../numerics/gauges/spots.js';

/** Each cell of a line as a tile, one unit wide about y = 0. */
export const lineFrames = (edges: Float64Array): Float64Array =>
  tileFrames(Array.from(edges.subarray(1), (end, k) => ({ x: [edges[k], end], y: [-0.5, 0.5], cells: [1, 1] })));

/** The parabolas that have the cells' averages and the point values at their ends. */
export function linePolynomials(
  frames: Float64Array,
  { averages, points }: { readonly averages: Float64Array; readonly points: Float64Array },
): Polynomials {
  return {
    kind: 'grid',
    frames,
    average: (out, { element }) => out.set(averages.subarray(element * out.length, (element + 1) * out.length)),
    value(out, { element, a }) {
      for (let k = 0, at = element * out.length; k < out.length; k++, at++) {
        const [left, right] = [points[at] - averages[at], points[at + out.length] - averages[at]];
        out[k] = averages[at] + (1 - a) * (1 - 3 * a) * left + a * (3 * a - 2) * right;
      }
    },
  };
}
