import { z } from 'zod';
import { VESSEL } from '../../../equations/abilities.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { BOUNDARY_KINDS } from '../../../numerics/boundaries/table.js';
import type { Problem } from '../../../solver/problem.js';
import { warnBeyondCfl } from '../../checks/cfl.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { VesselSolver } from './solver.js';

/** By order: the paper's CFL number, and the linear limit with SSP-RK3. */
const CFL: Readonly<Record<number, { usual: number; limit: number }>> = {
  3: { usual: 0.4, limit: 0.409 },
  4: { usual: 0.2, limit: 0.209 },
  5: { usual: 0.1, limit: 0.13 },
};

const bloodFlow = defineScheme({
  name: 'line-blood-flow',
  type: 'semi-discrete',
  summary: 'Points and moments that keep every subcritical steady flow in a vessel',
  meshes: ['line'],
  orders: [3, 4, 5],
  limiters: ['mood', 'none'],
  boundaries: BOUNDARY_KINDS,
  features: ['source', 'vessel'],
  keys: {
    balanced: z
      .boolean()
      .default(true)
      .describe('With false, the moments ignore the local steady flow, for comparison.'),
  },
  refuses: (equation) =>
    VESSEL.of(equation) ? undefined : 'on a line, orders 4 and 5 and the key balanced are for blood flow',
  defaults: (_problem: Problem<LineMesh>, { order }) => ({ cfl: (CFL[Number(order)] ?? CFL[3]).usual }),
  check: (_problem, { cfl, order }, warn) => warnBeyondCfl(cfl, CFL[order].limit, `order ${order}`, warn),
  memory: ({ mesh }, { order }) => 8 * mesh.edges.length * (13 * order + 16),
  reference: (problem, options) => new VesselSolver(problem, options),
});

export const schemes: SchemeDefinition[] = [bloodFlow];
