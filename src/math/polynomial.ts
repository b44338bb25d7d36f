import { type Matrix, tabulate } from './matrix.js';
import { gauss } from './quadrature.js';

/** The Legendre polynomials of degree 0 to `degree` at x in [−1, 1]. */
export function legendreValues(degree: number, x: number): number[] {
  const values = [1, x];
  for (let k = 2; k <= degree; k++) values.push(((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k);
  return values.slice(0, degree + 1);
}

/** The product of (x − node)/(own − node) over all nodes but `own` and `skipped`. */
function lagrangeProduct(nodes: readonly number[], own: number, x: number, skipped = own): number {
  return nodes.reduce(
    (product, node, k) => (k === own || k === skipped ? product : (product * (x - node)) / (nodes[own] - node)),
    1,
  );
}

/** The Lagrange basis of `nodes` at x: the weights that interpolate there. */
export function lagrangeValues(nodes: readonly number[], x: number): number[] {
  return nodes.map((_, own) => lagrangeProduct(nodes, own, x));
}

/** The weights that give the interpolant's slope at x. */
export function lagrangeSlopes(nodes: readonly number[], x: number): number[] {
  return nodes.map((ownNode, own) =>
    nodes.reduce((sum, node, k) => (k === own ? sum : sum + lagrangeProduct(nodes, own, x, k) / (ownNode - node)), 0),
  );
}

/** The weights that give the interpolant's mean over [from, to]. */
export function lagrangeMeans(nodes: readonly number[], from: number, to: number): number[] {
  const rule = gauss(Math.ceil(nodes.length / 2));
  return nodes.map((_, own) =>
    rule.nodes.reduce((sum, s, q) => sum + rule.weights[q] * lagrangeProduct(nodes, own, from + s * (to - from)), 0),
  );
}

/** Maps values at `nodes` to the interpolant's slopes there. */
export function differentiationMatrix(nodes: readonly number[]): Matrix {
  return nodes.map((x) => lagrangeSlopes(nodes, x));
}

/** Rows 1, x, …, x^degree for each x. */
export function vandermonde(points: readonly number[], degree: number): Matrix {
  return tabulate(points.length, degree + 1, (row, power) => points[row] ** power);
}

/** The polynomial with these coefficients, constant term first, at x. */
export function horner(coefficients: ArrayLike<number>, x: number): number {
  let value = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) value = value * x + coefficients[k];
  return value;
}
