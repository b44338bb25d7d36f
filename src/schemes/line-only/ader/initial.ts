import { lagrangeValues } from '../../../math/polynomial.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import type { Problem } from '../../../solver/problem.js';
import { CELL_RULE } from '../../../storage/line/line-solver.js';
import type { Layout } from './layout.js';
import type { AderTables } from './tables.js';

/** The L² projection, which interpolation would trail by up to an order. Subcells get the state's own means. */
export function projectInitialState(
  state: Float64Array,
  problem: Problem<LineMesh>,
  tables: AderTables,
  layout: Layout,
): void {
  const { edges } = problem.mesh;
  const { size, stride, nodes, subcells } = layout;
  const sample = new Float64Array(size);
  for (let s = 0; s < tables.subcells; s++) {
    for (const [q, weight] of CELL_RULE.weights.entries()) {
      const xi = (s + CELL_RULE.nodes[q]) / tables.subcells;
      const shares = lagrangeValues(tables.rule.nodes, xi).map(
        (value, node) => (value * weight) / (tables.subcells * tables.rule.weights[node]),
      );
      for (let cell = 0; cell < edges.length - 1; cell++) {
        problem.initial(sample, 0, edges[cell] + xi * (edges[cell + 1] - edges[cell]), 0);
        for (let k = 0; k < size; k++) {
          shares.forEach((share, node) => (state[cell * stride + nodes + node * size + k] += share * sample[k]));
          if (stride > subcells) state[cell * stride + subcells + s * size + k] += weight * sample[k];
        }
      }
    }
  }
  if (tables.hasPoints) edges.forEach((x, face) => problem.initial(state, face * stride, x, 0));
}

/** For a scheme without points. */
export function interpolateInitialState(
  state: Float64Array,
  problem: Problem<LineMesh>,
  tables: AderTables,
  layout: Layout,
): void {
  const { edges } = problem.mesh;
  const { size, stride, subcells } = layout;
  for (let cell = 0; cell < edges.length - 1; cell++) {
    tables.rule.nodes.forEach((xi, node) => {
      problem.initial(state, cell * stride + node * size, edges[cell] + xi * (edges[cell + 1] - edges[cell]), 0);
    });
    if (stride > subcells) tables.toSubcells.apply(state, cell * stride + subcells, state, cell * stride, size);
  }
}
