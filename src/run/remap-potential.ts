import type { Outline } from '../mesh/overlap.js';
import type { KnownCell } from './remap.js';

/**
 * A continuous potential Az between its values at the corners of cells. Each cell is a fan of triangles about its middle,
 * and each triangle has a quadratic, whose bends follow from the field at its corners. Whatever the potential is, the
 * fluxes that are its differences have no divergence.
 */
export class CellPotential {
  /** For the middle and then each corner: x, y, Az and its slopes along x and y. */
  private readonly nodes: Outline[];

  /** `component` is where Bx stands in a state. */
  constructor({ outline, average, corners }: KnownCell, potentials: readonly number[], component: number) {
    const slopes = (state: Float64Array): number[] => [-state[component + 1], state[component]];
    const rim = corners.map((state, n) => [outline[2 * n], outline[2 * n + 1], potentials[n], ...slopes(state)]);
    const meanOf = (value: (node: number[]) => number): number =>
      rim.reduce((sum, node) => sum + value(node), 0) / rim.length;
    const [x, y, [inX, inY]] = [meanOf((node) => node[0]), meanOf((node) => node[1]), slopes(average)];
    const middle = meanOf((node) => node[2] + ((node[3] + inX) * (x - node[0]) + (node[4] + inY) * (y - node[1])) / 2);
    this.nodes = [[x, y, middle, inX, inY], ...rim];
  }

  at(x: number, y: number): number {
    const { nodes } = this;
    const [a] = nodes;
    let [deepest, value] = [-Infinity, 0];
    for (let n = 1; n < nodes.length; n++) {
      const [b, c] = [nodes[n], nodes[(n % (nodes.length - 1)) + 1]];
      const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
      const ofB = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
      const ofC = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
      const ofA = 1 - ofB - ofC;
      if (!(Math.min(ofA, ofB, ofC) > deepest)) continue;
      deepest = Math.min(ofA, ofB, ofC);
      value =
        ofA * a[2] + ofB * b[2] + ofC * c[2] + ofA * ofB * bend(a, b) + ofB * ofC * bend(b, c) + ofC * ofA * bend(c, a);
    }
    return value;
  }
}

/** Four times what the middle of an edge lies above its chord. */
const bend = (from: Outline, to: Outline): number =>
  ((from[3] - to[3]) * (to[0] - from[0]) + (from[4] - to[4]) * (to[1] - from[1])) / 2;
