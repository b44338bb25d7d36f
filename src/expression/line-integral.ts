import { fieldFunction, scalarFunction } from './evaluate.js';
import type { Formula } from './formula.js';
import { switchesOf } from './jumps.js';
import { LatticeField } from './lattice-field.js';

/** The flux of a field in the plane through a segment, towards the right of someone who walks from its start to its end. */
export interface FluxThrough {
  (x0: number, y0: number, x1: number, y1: number): number;
  /** A shortcut for `meansOnEdges`, which leaves NaN where it is unsure. */
  onLattice?(xs: Float64Array, ys: Float64Array, axis: number): Float64Array;
}

/** Lobatto's rule with four nodes and its Kronrod extension to seven, on [0, 1] (Gander and Gautschi 2000). */
const NODES = [-1, -Math.sqrt(2 / 3), -Math.sqrt(1 / 5), 0, Math.sqrt(1 / 5), Math.sqrt(2 / 3), 1].map(
  (x) => (1 + x) / 2,
);
const FINE = [77, 432, 625, 672, 625, 432, 77].map((weight) => weight / 2940);
const COARSE = [1, 0, 5, 0, 5, 0, 1].map((weight) => weight / 12);

/** Where the two rules agree to this share of the field, the finer one is right to rounding. */
const AGREEMENT = 1e-10;
const SHORTEST_SHARE = 2 ** -46;
/** A thin feature between the nodes is looked for down to this share of the segment. */
const SHORTEST_SEARCH = 2 ** -24;
/** Enough for several jumps. Noise would never be resolved. */
const MOST_HALVINGS = 400;

export function fluxOfPotential(potential: Formula): FluxThrough {
  const at = scalarFunction(potential);
  return (x0, y0, x1, y1) => at(x1, y1, 0) - at(x0, y0, 0);
}

/** By adaptive quadrature, to rounding also where the field jumps. */
export function fluxOfField(components: readonly Formula[]): FluxThrough {
  const [inX, inY] = components;
  if (inX.kind === 'number' && inY.kind === 'number') {
    return (x0, y0, x1, y1) => inX.value * (y1 - y0) - inY.value * (x1 - x0);
  }
  const all = [...components, ...switchesOf(components)];
  const field = fieldFunction(all);
  const values = new Float64Array(NODES.length * all.length);
  let [startX, startY, spanX, spanY, size, halvings] = [0, 0, 0, 0, 0, 0];

  /** Whether a formula that decides a jump passes through zero on the part just sampled, or comes close. */
  const mayJump = (): boolean => {
    for (let k = 2; k < all.length; k++) {
      let [least, greatest] = [Infinity, -Infinity];
      for (let at = k; at < values.length; at += all.length) {
        least = Math.min(least, values[at]);
        greatest = Math.max(greatest, values[at]);
      }
      if (Math.max(least, -greatest) < 0.1 * (greatest - least) - 1e-14) return true;
    }
    return false;
  };

  const integrate = (from: number, share: number): number => {
    let [fine, coarse] = [0, 0];
    for (let n = 0, at = 0; n < NODES.length; n++, at += all.length) {
      const along = from + share * NODES[n];
      field(values, at, startX + along * spanX, startY + along * spanY, 0);
      const across = values[at] * spanY - values[at + 1] * spanX;
      size = Math.max(size, Math.abs(values[at]) + Math.abs(values[at + 1]));
      fine += FINE[n] * across;
      coarse += COARSE[n] * across;
    }
    const isUnsure = Math.abs(fine - coarse) > AGREEMENT * size * (Math.abs(spanX) + Math.abs(spanY));
    const isOpen = isUnsure ? share > SHORTEST_SHARE : share > SHORTEST_SEARCH && mayJump();
    if (!isOpen || ++halvings > MOST_HALVINGS) return share * fine;
    return integrate(from, share / 2) + integrate(from + share / 2, share / 2);
  };

  const through: FluxThrough = (x0, y0, x1, y1) => {
    [startX, startY, spanX, spanY, size, halvings] = [x0, y0, x1 - x0, y1 - y0, 0, 0];
    return integrate(0, 1);
  };
  return all.length > 2 ? through : Object.assign(through, { onLattice: smoothMeans(components) });
}

/** For a field without jumps, the two rules on all edges at once. */
function smoothMeans(components: readonly Formula[]): FluxThrough['onLattice'] {
  const fields = components.map((component) => new LatticeField([component]));
  return (xs, ys, axis) => {
    const [values] = fields[axis].values;
    const ends = axis === 0 ? ys : xs;
    const columns = xs.length - axis;
    const [means, gaps] = [0, 1].map(() => new Float64Array(columns * (ys.length - 1 + axis)));
    NODES.forEach((node, n) => {
      const places = ends.subarray(1).map((end, k) => ends[k] + node * (end - ends[k]));
      const [fine, gap] = [FINE[n], FINE[n] - COARSE[n]];
      fields[axis].forEachRun(axis === 0 ? xs : places, axis === 0 ? places : ys, (first, count, row) => {
        for (let i = 0, at = row * columns + first; i < count; i++, at++) {
          means[at] += fine * values[i];
          gaps[at] += gap * values[i];
        }
      });
    });
    for (let at = 0; at < means.length; at++)
      if (!(Math.abs(gaps[at]) <= AGREEMENT * Math.abs(means[at]))) means[at] = NaN;
    return means;
  };
}

/** The means of a field's component along an axis over the edges of a lattice that lie across that axis, row by row. */
export function meansOnEdges(through: FluxThrough, xs: Float64Array, ys: Float64Array, axis: number): Float64Array {
  const [columns, rows] = [xs.length - axis, ys.length - 1 + axis];
  const means = through.onLattice?.(xs, ys, axis) ?? new Float64Array(columns * rows).fill(NaN);
  for (let j = 0, at = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, at++) {
      if (!Number.isNaN(means[at])) continue;
      const length = axis === 0 ? ys[j + 1] - ys[j] : xs[i + 1] - xs[i];
      means[at] = through(xs[i + axis], ys[j], xs[i], ys[j + 1 - axis]) / length;
    }
  }
  return means;
}
