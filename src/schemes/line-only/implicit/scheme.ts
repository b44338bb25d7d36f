import { z } from 'zod';
import { InputError } from '../../../errors.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import type { Problem } from '../../../solver/problem.js';
import { warnBeyondCfl } from '../../checks/cfl.js';
import { fastestSpeed, PERIODIC_LINEAR, requireConstantWaves } from '../../checks/linear.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { CLASSICAL_FORMS, classicalStep } from './classical.js';
import { finiteVolume, modified, rungeKutta, singleStep, TABLEAUS, type ImplicitScheme } from './implicit.js';
import { ImplicitSolver, usualCourant } from './implicit-solver.js';
import { StencilSolver } from './stencil-solver.js';

const METHOD_ORDERS = {
  'single-step': [3, 4, 5],
  modified: [3, 4, 5],
  'finite-volume': [3, 4],
  'crank-nicolson': [2],
  'radau-ia': [3],
  'radau-iia': [3],
  dirk: [3],
};

type Method = keyof typeof METHOD_ORDERS;

interface ImplicitOptions {
  readonly method: Method;
  readonly order: number;
  readonly downwindSlope: string;
}

function implicitScheme({ method, order, downwindSlope }: ImplicitOptions): ImplicitScheme {
  if (method === 'single-step') return singleStep(order);
  if (method === 'modified') return modified(order, downwindSlope === 'next-cell');
  return method === 'finite-volume' ? finiteVolume(order) : rungeKutta(TABLEAUS[method]);
}

function checkImplicitKeys({ method, order, downwindSlope }: ImplicitOptions): void {
  const orders = METHOD_ORDERS[method];
  if (!orders.includes(order)) {
    throw new InputError(`${method} has order ${orders.join(', ')}, not ${order}.`, ['scheme', 'order']);
  }
  if (downwindSlope === 'next-cell' && (method !== 'modified' || order !== 5)) {
    throw new InputError('next-cell is for the method modified of order 5 alone.', ['scheme', 'downwindSlope']);
  }
}

const nodeBytes = ({ mesh, equation }: Problem<LineMesh>, perVariable: number): number =>
  16 * mesh.edges.length * equation.size * perVariable;

const classical = defineScheme({
  ...PERIODIC_LINEAR,
  name: 'classical',
  type: 'classical',
  summary: 'The original explicit Active Flux step, for linear equations',
  orders: [3],
  keys: {
    form: z
      .enum(['characteristic', 'taylor'])
      .default('characteristic')
      .describe('How points evolve: along the characteristic, or by a Taylor series in time. The two agree.'),
  },
  defaults: () => ({ cfl: 0.95 }),
  check(problem, { cfl }, warn) {
    requireConstantWaves(problem, 'classical');
    warnBeyondCfl(cfl, 1, 'classical Active Flux', warn);
  },
  memory: (problem: Problem<LineMesh>) => nodeBytes(problem, 11),
  reference: (problem, { cfl, form }) =>
    new StencilSolver(problem, cfl, (courant) => classicalStep(CLASSICAL_FORMS[form], courant)),
});

const implicit = defineScheme({
  ...PERIODIC_LINEAR,
  name: 'implicit',
  type: 'implicit',
  summary: 'Implicit Active Flux and finite volumes with long steps, for linear equations',
  orders: [3, 2, 4, 5],
  isImplicit: true,
  keys: {
    method: z
      .enum(Object.keys(METHOD_ORDERS) as [Method])
      .describe(
        'single-step and modified (MIAF) Active Flux, finite-volume, or the semi-discrete scheme with crank-nicolson, radau-ia, radau-iia or dirk.',
      ),
    downwindSlope: z
      .enum(['same-cell', 'next-cell'])
      .default('same-cell')
      .describe('For modified of order 5: whose polynomial gives the slope in the downwind cell (Case 1 or Case 2).'),
  },
  defaults(_problem, { method, order }) {
    if (method === 'crank-nicolson') return { cfl: 3, order: 2 };
    return { cfl: 3, method: order === 2 ? 'crank-nicolson' : 'single-step' };
  },
  check(problem, options, warn) {
    checkImplicitKeys(options);
    const waves = requireConstantWaves(problem, 'implicit');
    const { stableAbove } = implicitScheme(options);
    const fastest = fastestSpeed(waves);
    const courant = Number(usualCourant(problem, fastest, options.cfl).toPrecision(6));
    const limit = `${options.method} of order ${options.order} is stable only above ${stableAbove}`;
    if (courant < stableAbove) warn(`The CFL number is ${courant}, but ${limit}.`);
    else if (waves.some(({ speed }) => speed !== 0 && courant * Math.abs(speed) < stableAbove * fastest)) {
      warn(`A slow wave has a small CFL number, and ${limit}. It takes third-order Radau IIA steps.`);
    }
  },
  memory: (problem: Problem<LineMesh>) => nodeBytes(problem, 60),
  reference: (problem, options) => new ImplicitSolver(problem, options.cfl, implicitScheme(options)),
});

export const schemes: SchemeDefinition[] = [classical, implicit];
