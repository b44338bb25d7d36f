import { z } from 'zod';
import { interval } from '../../../expression/keys.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { BOUNDARY_KINDS } from '../../../numerics/boundaries/table.js';
import { latticeMemory } from '../../../storage/line/lattice.js';
import { warnBeyondCfl } from '../../checks/cfl.js';
import { needsWaves, requireFixedFlux } from '../../checks/line.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { PampaSolver } from './solver.js';

const keys = {
  bounds: z
    .enum(['relaxed', 'strict'])
    .default('relaxed')
    .describe('Whether a scalar may leave its range by a thousandth, which keeps third order at smooth extrema.'),
  range: interval()
    .optional()
    .describe('The bounds [least, greatest] of a scalar, where they are wider than its initial and inflow data.'),
  local: z.boolean().default(true).describe('Whether averages also obey a local maximum principle where not smooth.'),
};

const pampa = defineScheme<typeof keys, LineMesh>({
  name: 'pampa-line',
  type: 'pampa',
  summary: 'Bound-preserving PAMPA by convex blending, on a line',
  meshes: ['line'],
  orders: [3],
  limiters: ['blend', 'none'],
  boundaries: BOUNDARY_KINDS,
  features: [],
  keys,
  refuses: needsWaves,
  defaults: () => ({ cfl: 0.2 }),
  check(problem, { cfl, limiter }, warn) {
    requireFixedFlux(problem, 'pampa', ['scheme', 'type']);
    if (limiter === 'none') warnBeyondCfl(cfl, 0.409, 'pampa', warn);
    else warnBeyondCfl(cfl, 0.25, 'pampa', warn, 'keeps its bounds');
  },
  memory: (problem) => latticeMemory(problem, 7),
  reference: (problem, options) => new PampaSolver(problem, options),
});

export const schemes: SchemeDefinition[] = [pampa];
