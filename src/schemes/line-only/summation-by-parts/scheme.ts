import { z } from 'zod';
import { InputError } from '../../../errors.js';
import { positiveReal, real } from '../../../expression/keys.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import type { Problem } from '../../../solver/problem.js';
import { warnBeyondCfl } from '../../checks/cfl.js';
import { PERIODIC_LINEAR, requireConstantWaves } from '../../checks/linear.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { DIAGONAL_NORM, isSemidefinite } from './norms.js';
import { SummationByPartsSolver } from './solver.js';

const ORDERS = { upwind: 3, central: 2 };

const CFL_LIMITS = {
  'rk3-five-stage': { upwind: 0.821, central: 0.684 },
  'ssp-rk3': { upwind: 0.409, central: 0.433 },
  rk4: { upwind: 0.464, central: 0.707 },
};

const summationByParts = defineScheme({
  ...PERIODIC_LINEAR,
  name: 'summation-by-parts',
  type: 'summation-by-parts',
  summary: 'Energy-stable central and upwind Active Flux for advection, with relaxation in time',
  orders: [3, 2],
  keys: {
    operator: z
      .enum(['upwind', 'central'])
      .describe('The point update: upwind (order 3) dissipates its energy, central (order 2) conserves its own.'),
    integrator: z
      .enum(['rk3-five-stage', 'ssp-rk3', 'rk4'])
      .default('rk3-five-stage')
      .describe('The Runge-Kutta method.'),
    relaxation: z
      .boolean()
      .default(false)
      .describe('Scales each step so that time stepping neither adds nor removes energy.'),
    norm: z
      .strictObject({
        average: positiveReal().default(DIAGONAL_NORM.average).describe('The weight of an average, m_v.'),
        point: positiveReal().default(DIAGONAL_NORM.point).describe('The weight of a point, m_p.'),
        neighbour: real().default(0).describe('The coupling of neighbouring averages, m_vv.'),
      })
      .default(DIAGONAL_NORM)
      .describe('The member of the banded family that measures the central energy. The default is the diagonal one.'),
  },
  refuses: (equation) =>
    PERIODIC_LINEAR.refuses(equation) ?? (equation.size > 1 ? 'it solves a single equation, not a system' : undefined),
  defaults(_problem, { operator, order, integrator = 'rk3-five-stage' }) {
    const cfl = integrator === 'rk3-five-stage' ? 0.5 : 0.4;
    return operator === 'central' ? { cfl, order: 2 } : { cfl, operator: order === 2 ? 'central' : 'upwind' };
  },
  check(problem, { operator, order, integrator, cfl, norm }, warn) {
    requireConstantWaves(problem, 'summation-by-parts');
    if (order !== ORDERS[operator]) {
      throw new InputError(`the ${operator} operator has order ${ORDERS[operator]}.`, ['scheme', 'order']);
    }
    if (!isSemidefinite(norm)) {
      const advice = 'With neighbour 0, point must lie between 2/9 and 2/3 of average.';
      throw new InputError(`these weights give some states a negative energy. ${advice}`, ['scheme', 'norm']);
    }
    warnBeyondCfl(cfl, CFL_LIMITS[integrator][operator], `the ${operator} operator with ${integrator}`, warn);
  },
  memory: ({ mesh }: Problem<LineMesh>) => 16 * 12 * mesh.edges.length,
  reference: (problem, options) => new SummationByPartsSolver(problem, options),
});

export const schemes: SchemeDefinition[] = [summationByParts];
