import { inverse, multiply, tabulate, type Matrix } from '../../../math/matrix.js';
import { differentiationMatrix, vandermonde } from '../../../math/polynomial.js';
import { lobatto } from '../../../math/quadrature.js';

/**
 * The polynomials of a degree r on a cell (Liu and Barsukow 2025, section 2.2). The unknowns are the two end values and
 * the moments (l + 1)·∫U·(2ξ)ˡ dξ for l ≤ r − 2; the work is done at the r + 1 Lobatto nodes.
 */
export interface Basis {
  readonly degree: number;
  /** On [0, 1]. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  readonly slopes: Matrix;
  /** Row l weighs nodal values into moment l, and its volume term (3.11) from nodal fluxes. */
  readonly toMoments: Matrix;
  readonly fluxWeights: Matrix;
  /** Nodal values from the left value, the right value and the moments. */
  readonly toNodes: Matrix;
  /** By degree d from 2 to r: maps nodal values to those of the polynomial that shares ends and moments up to d − 2. */
  readonly truncations: readonly Matrix[];
}

export const momentWeight = (moment: number, node: number): number => (moment + 1) * (2 * node - 1) ** moment;

export function makeBasis(degree: number): Basis {
  const { nodes, weights } = lobatto(degree + 1);
  const toMoments = tabulate(degree - 1, degree + 1, (l, k) => weights[k] * momentWeight(l, nodes[k]));
  const ends = tabulate(2, degree + 1, (side, k) => Number(k === side * degree));
  const unknowns = [...ends, ...toMoments];
  const truncation = (lower: number): Matrix => {
    const kept = unknowns.slice(0, lower + 1);
    const powers = vandermonde(
      nodes.map((node) => 2 * node - 1),
      lower,
    );
    return multiply(multiply(powers, inverse(multiply(kept, powers))), kept);
  };
  return {
    degree,
    nodes,
    weights,
    slopes: differentiationMatrix(nodes),
    toMoments,
    fluxWeights: tabulate(degree - 1, degree + 1, (l, k) => (l === 0 ? 0 : 2 * (l + 1) * toMoments[l - 1][k])),
    toNodes: inverse(unknowns),
    truncations: Array.from({ length: degree + 1 }, (_, lower) => (lower < 2 ? [] : truncation(lower))),
  };
}
