import { describe, expect, it } from 'vitest';
import {
  INTEGRATORS,
  integratorOfOrder,
  RungeKutta,
  stabilityPolynomial,
} from '../../../src/numerics/time/runge-kutta.js';

/** The rooted trees with a number of nodes, each as the list of its subtrees. Some come more than once. */
function trees(nodes) {
  if (nodes === 1) return [[]];
  return Array.from({ length: nodes - 1 }, (_, k) => k + 1).flatMap((first) =>
    trees(first).flatMap((branch) => trees(nodes - first).map((rest) => [branch, ...rest])),
  );
}

const nodeCount = (tree) => tree.reduce((sum, branch) => sum + nodeCount(branch), 1);
const density = (tree) => tree.reduce((product, branch) => product * density(branch), nodeCount(tree));
const dot = (weights, values) => weights.reduce((sum, weight, j) => sum + weight * values[j], 0);

function elementaryWeights(a, tree) {
  const branches = tree.map((branch) => elementaryWeights(a, branch));
  return a.map((row) => branches.reduce((product, weights) => product * dot(row, weights), 1));
}

const worstDefect = ({ a, b }, order) =>
  Math.max(...trees(order).map((tree) => Math.abs(dot(b, elementaryWeights(a, tree)) - 1 / density(tree))));

describe.each(Object.entries(INTEGRATORS))('%s', (_name, table) => {
  it("meets Butcher's conditions up to its order, and no further", () => {
    for (let order = 1; order <= table.order; order++) expect(worstDefect(table, order)).toBeLessThan(1e-14);
    expect(worstDefect(table, table.order + 1)).toBeGreaterThan(1e-6);
  });

  it('multiplies the solution of a linear equation by its stability polynomial', () => {
    const result = new Float64Array(1);
    new RungeKutta(table, 1).step(result, Float64Array.of(1), 0, 0.5, (out, state) => (out[0] = -3 * state[0]));
    const expected = stabilityPolynomial(table).reduce((sum, factor, degree) => sum + factor * (-1.5) ** degree, 0);
    expect(result[0]).toBeCloseTo(expected, 13);
  });

  it('integrates a power of time below its order exactly', () => {
    const result = new Float64Array(1);
    const slope = (out, _state, time) => (out[0] = table.order * time ** (table.order - 1));
    new RungeKutta(table, 1).step(result, Float64Array.of(1), 1, 1, slope);
    expect(result[0]).toBeCloseTo(2 ** table.order, 11);
  });
});

it('has a method for every order from 1 to 7', () => {
  for (let order = 1; order <= 7; order++) expect(INTEGRATORS[integratorOfOrder(order)].order).toBe(order);
});
