import { crossesWall } from '../../../numerics/boundaries/crossing.js';
import type { Problem } from '../../../solver/problem.js';
import type { Layout } from '../../../storage/polygons/layout.js';

/** The sine of the largest turn between two edges that is taken for a curve, not a corner. */
const MOST_TURN = 0.7;

/**
 * A field that runs along a curved wall still crosses its straight edges, by an angle below that between them. Such a
 * wall must not hold the gas, and a conductor without a normal field is a mirror. This gives the problem with those.
 */
export function withMirrorsAlongField(problem: Problem, layout: Layout): Problem {
  const { equation, initial } = problem;
  if (!equation.divergence) return problem;
  const { boundaryEdges, arrivals, edgeCorners, edgeGroups, next, offsets, places, firstMiddle, mesh } = layout;
  const tangents = [...boundaryEdges].map((edge) => {
    const [dx, dy] = [0, 1].map((k) => offsets[2 * next[edgeCorners[edge]] + k] - offsets[2 * edgeCorners[edge] + k]);
    return [dx / Math.hypot(dx, dy), dy / Math.hypot(dx, dy)];
  });
  const turns = new Float64Array(tangents.length);
  arrivals.forEach((before, index) => {
    const [[ax, ay], [bx, by]] = [tangents[before], tangents[index]];
    const turn = Math.abs(ax * by - ay * bx);
    if (turn > MOST_TURN || ax * bx + ay * by < 0) return;
    for (const side of [before, index]) turns[side] = Math.max(turns[side], turn);
  });
  const state = new Float64Array(equation.size);
  const [curved, crossed] = [new Set<string>(), new Set<string>()];
  boundaryEdges.forEach((edge, index) => {
    const { name } = mesh.groups[edgeGroups[edge]];
    if (!problem.boundaries.get(name)!.some(({ kind }) => kind === 'wall')) return;
    initial(state, 0, places[2 * (firstMiddle + edge)], places[2 * (firstMiddle + edge) + 1]);
    const [tx, ty] = tangents[index];
    if (!crossesWall(equation.divergence!, state, 0, ty, -tx) && turns[index] < 1e-6) return;
    const [bx, by] = state.subarray(equation.divergence!.component);
    (Math.abs(bx * ty - by * tx) <= 0.4 * turns[index] * Math.hypot(bx, by) ? curved : crossed).add(name);
  });
  const boundaries = new Map(problem.boundaries);
  for (const name of curved) {
    if (crossed.has(name)) continue;
    boundaries.set(
      name,
      boundaries.get(name)!.map((rule) => (rule.kind === 'wall' ? { kind: 'mirror', where: rule.where } : rule)),
    );
  }
  return { ...problem, boundaries };
}
