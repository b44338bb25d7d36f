import { stateStride } from '../../../../shaders/equations/state.wgsl.js';
import { SOUND, TRANSPORT } from '../../../equations/abilities.js';
import { InputError } from '../../../errors.js';
import { cellCount } from '../../../mesh/geometry.js';
import type { UnstructuredMesh } from '../../../mesh/mesh.js';
import { pairPeriodic } from '../../../mesh/periodic.js';
import { WALL } from '../../../numerics/boundaries/kind.js';
import { BOUNDARY_KINDS, kindsOf } from '../../../numerics/boundaries/table.js';
import type { Problem } from '../../../solver/problem.js';
import { periodicGroups } from '../../../storage/polygons/layout.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { warnOfLargeStep } from '../large-step.js';
import { OneStepTriangleGpuSolver } from './gpu.js';
import { OneStepTriangleReferenceSolver } from './reference.js';
import { phasesOf, TriangleTables } from './tables.js';

/** A uniform flow that crosses a wall has no solution, and the scheme would blow up on it. */
function checkWalls(problem: Problem<UnstructuredMesh>): void {
  const { groups, nodes } = problem.mesh;
  const [a, b] = SOUND.of(problem.equation)?.flow ?? [0, 0];
  for (const { name, edges } of groups) {
    if (kindsOf(problem, name).some(({ role }) => role !== WALL)) continue;
    for (let k = 0; k < edges.length; k += 2) {
      const [x, y] = [0, 1].map((axis) => nodes[2 * edges[k + 1] + axis] - nodes[2 * edges[k] + axis]);
      if (Math.abs(a * y - b * x) <= 1e-3 * Math.hypot(a, b) * Math.hypot(x, y)) continue;
      throw new InputError(
        'equation.velocity crosses this wall. Walls must lie along the flow; use farfield elsewhere.',
        ['boundaries', name],
      );
    }
  }
}

const triangleOneStep: SchemeDefinition<Record<never, never>, UnstructuredMesh> = {
  name: 'one-step-triangles',
  type: 'one-step',
  summary: 'Fully discrete Active Flux on triangles, for advection, acoustics and linearised Euler',
  meshes: ['triangles'],
  orders: [3],
  limiters: ['none'],
  boundaries: BOUNDARY_KINDS,
  features: [],
  keys: {},
  defaults: () => ({ cfl: 0.45 }),
  refuses: (equation) =>
    SOUND.of(equation) || TRANSPORT.of(equation)
      ? undefined
      : 'on triangles it evolves advection, acoustics and linearised Euler only',
  check(problem, { cfl }, warn) {
    pairPeriodic(problem.mesh, periodicGroups(problem));
    checkWalls(problem);
    const rate = problem.fixedStep && new TriangleTables(problem).rate;
    warnOfLargeStep(problem, cfl, { limit: 0.5, rate }, warn);
  },
  memory(problem, _options, backend) {
    const { size } = problem.equation;
    const cells = cellCount(problem.mesh);
    // By Euler's formula there are about as many edges as vertices and cells together.
    const points = problem.mesh.nodes.length + cells;
    const states = (1 + phasesOf(problem).length) * (cells + points);
    if (backend === 'cpu') return 8 * (size * (states + 2 * points) + 32 * cells + 5 * (cells + points));
    return 4 * (stateStride(size) * states + (6 + Math.max(stateStride(size), 2)) * points + 25 * cells);
  },
  reference: (problem, { cfl }) => new OneStepTriangleReferenceSolver(new TriangleTables(problem), cfl),
  gpu: (gpu, problem, { cfl }) => new OneStepTriangleGpuSolver(gpu, new TriangleTables(problem), cfl).start(),
};

export const schemes: SchemeDefinition[] = [defineScheme(triangleOneStep)];
