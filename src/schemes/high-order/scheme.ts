import { z } from 'zod';
import { count } from '../../expression/keys.js';
import type { CartesianMesh } from '../../mesh/mesh.js';
import { BOUNDARY_KINDS } from '../../numerics/boundaries/table.js';
import { requireSplitting } from '../../numerics/fluxes/splittings.js';
import { integratorOfOrder } from '../../numerics/time/runge-kutta.js';
import type { Problem } from '../../solver/problem.js';
import { defineScheme, type SchemeDefinition, type SchemeOptions } from '../definition.js';
import { GridGpuSolver } from '../method-of-lines/gpu.js';
import { gridMemory } from '../method-of-lines/grid-scheme.js';
import { GridReferenceSolver } from '../method-of-lines/reference.js';
import { HighOrder, SPLITTINGS } from './discretisation.js';
import { Element, ELEMENT_KINDS } from './element.js';
import { highOrderShaders } from './gpu.js';
import { HighOrderOperator } from './operator.js';
import { STABLE_INTEGRATORS, stepLimit } from './step-limits.js';

/** The default step, as a share of the largest stable one. */
const SAFETY = 0.9;
/** The limits of single flows lie up to this far above the least, so only longer steps get a warning. */
const LENIENCE = 1.25;

const keys = {
  element: z
    .enum(ELEMENT_KINDS)
    .describe('The polynomials in a cell: the fewest that give the order, or all of its degree per axis.'),
  splitting: z.enum(SPLITTINGS).describe('How point values are upwinded: wave by wave, or by the fastest speed alone.'),
  integrator: z.enum(STABLE_INTEGRATORS).describe('The Runge-Kutta method. The default has the order of the scheme.'),
};

const discretise = (problem: Problem<CartesianMesh>, options: SchemeOptions<typeof keys>): HighOrder =>
  new HighOrder(problem, new Element(options.order, options.element), options);

export const schemes: SchemeDefinition[] = [
  defineScheme<typeof keys, CartesianMesh>({
    name: 'high-order',
    type: 'semi-discrete',
    summary: 'Active Flux of orders 3 to 7, for smooth flow',
    meshes: ['cartesian'],
    orders: [3, 4, 5, 6, 7],
    limiters: ['none'],
    boundaries: BOUNDARY_KINDS,
    features: ['source'],
    keys,
    refuses: ({ jacobianProduct }) => (jacobianProduct ? undefined : 'it needs the Jacobian of the flux'),
    defaults({ equation }, given) {
      const order = count().parse(given.order);
      const element = keys.element.catch('minimal').parse(given.element);
      const integrator = keys.integrator.catch(keys.integrator.parse(integratorOfOrder(order))).parse(given.integrator);
      const cfl = Number((SAFETY * stepLimit(order, element, integrator)).toPrecision(2));
      return { cfl, element, splitting: equation.waves ? 'jacobian' : 'llf', integrator };
    },
    check({ equation, fixedStep }, { order, element, splitting, integrator, cfl }, warn) {
      requireSplitting(equation, splitting);
      const limit = stepLimit(order, element, integrator);
      if (fixedStep !== undefined || cfl <= LENIENCE * limit) return;
      warn(
        `scheme.cfl is ${cfl}, and order ${order} with ${integrator} is stable for every flow only up to about ${limit}.`,
      );
    },
    memory: (problem, options, backend) => gridMemory(discretise(problem, options), backend),
    reference(problem, options) {
      const scheme = discretise(problem, options);
      return new GridReferenceSolver(scheme, new HighOrderOperator(scheme));
    },
    gpu(gpu, problem, options) {
      const scheme = discretise(problem, options);
      return new GridGpuSolver(gpu, 'HighOrder', scheme, highOrderShaders(scheme, gpu.kernelShape)).start();
    },
  }),
];
