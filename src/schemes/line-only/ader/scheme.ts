import { z } from 'zod';
import { NETWORK } from '../../../equations/abilities.js';
import { InputError } from '../../../errors.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { DRIVEN, FREE } from '../../../numerics/boundaries/kind.js';
import { BOUNDARY_KINDS, kindNamed, kindsWithRole } from '../../../numerics/boundaries/table.js';
import type { Problem } from '../../../solver/problem.js';
import { warnBeyondCfl } from '../../checks/cfl.js';
import { constantWaves } from '../../checks/linear.js';
import { defineScheme, type CommonOptions, type SchemeDefinition } from '../../definition.js';
import { junctionFaces } from './junctions.js';
import { AderSolver, type AderOptions } from './solver.js';
import { AderTables } from './tables.js';

/** All by degree N. The dissertation's CFL numbers, and then the limits that `activeflux spectrum` finds. */
const LISTED_CFL = [1, 0.33, 0.17, 0.1, 0.069, 0.045, 0.038];
const DG_LIMITS = [1, 0.333, 0.17, 0.103, 0.069, 0.05, 0.0377];
const ACTIVE_FLUX_LIMITS = [1, 0.382, 0.2, 0.122, 0.082];
/** For the point update by slopes, where the Rusanov flux damps a standing wave at the speed of the fastest. */
const SLOW_WAVE_LIMITS = [0.333, 0.166, 0.1, 0.066, 0.046];
const SAFETY = 0.95;

const usualCfl = (degree: number): number => Number((SAFETY * (LISTED_CFL[degree] ?? 1)).toPrecision(6));

const fluxKey = z
  .enum(['rusanov', 'roe'])
  .default('rusanov')
  .describe('The upwinding at faces. roe treats each wave by its own speed, and needs an eigen-decomposition.');

function checkFlux(problem: Problem<LineMesh>, { flux }: Pick<AderOptions, 'flux'>): void {
  if (flux !== 'roe' || problem.equation.waves || constantWaves(problem)) return;
  throw new InputError(`${problem.equation.type} has no eigen-decomposition here. Use rusanov.`, ['scheme', 'flux']);
}

const common = {
  meshes: ['line'],
  limiters: ['mood', 'none'],
  boundaries: BOUNDARY_KINDS,
  features: [],
  memory: ({ mesh, equation }: Problem<LineMesh>, { order }: CommonOptions) =>
    8 * 26 * order * equation.size * mesh.edges.length,
} as const;

const discontinuous = {
  ...common,
  type: 'ader-dg',
  orders: [4, 2, 3, 5, 6, 7],
  defaults: (_problem: Problem<LineMesh>, { order }: Record<string, unknown>) => ({ cfl: usualCfl(Number(order) - 1) }),
  reference: (problem: Problem<LineMesh>, options: CommonOptions & AderOptions) =>
    new AderSolver(problem, new AderTables(options.order - 1, false), options),
};

const warnForDg = ({ cfl, order }: CommonOptions, warn: (message: string) => void): void =>
  warnBeyondCfl(cfl, DG_LIMITS[order - 1], `ADER-DG of order ${order}`, warn);

const aderDg = defineScheme({
  ...discontinuous,
  name: 'ader-dg',
  summary: 'Discontinuous Galerkin with a space-time predictor and subcell limiting',
  keys: {
    flux: fluxKey,
    initialData: z
      .enum(['projection', 'interpolation'])
      .default('projection')
      .describe('How the initial state becomes polynomials: by L² projection, or by its values at the Gauss nodes.'),
  },
  check(problem, options, warn) {
    checkFlux(problem, options);
    warnForDg(options, warn);
  },
});

const onNetwork = defineScheme({
  ...discontinuous,
  name: 'ader-dg-network',
  summary: 'ADER-DG on the edges of a network',
  limiters: ['none'],
  boundaries: kindsWithRole(FREE, DRIVEN).filter((name) => !kindNamed(name).followsFlow),
  features: ['network'],
  keys: {},
  refuses: (equation) => (NETWORK.of(equation) ? undefined : 'it is for networks'),
  check({ equation, mesh }, options, warn) {
    junctionFaces(NETWORK.of(equation)!, mesh.edges);
    warnForDg(options, warn);
  },
});

/** Active Flux of degree N reaches the CFL number of ADER-DG of that degree only with true upwinding of a linear law. */
const isUpwindedExactly = (problem: Problem<LineMesh>, flux: unknown): boolean =>
  (problem.equation.size === 1 || flux === 'roe') && constantWaves(problem) !== undefined;

const activeFlux = defineScheme({
  ...common,
  name: 'ader',
  type: 'ader',
  summary: 'One-step Active Flux of orders 3 to 7, with the ADER predictor and subcell limiting',
  orders: [4, 3, 5, 6, 7],
  keys: {
    flux: fluxKey,
    pointUpdate: z
      .enum(['slopes', 'riemann'])
      .default('slopes')
      .describe(
        'riemann (P1) solves between the predictors at the end of the step; slopes (P2) integrates their slopes.',
      ),
    limitedPoints: z
      .enum(['mean', 'riemann'])
      .default('mean')
      .describe(
        'The points of a limited cell: the Riemann solution (L1) or the mean (L2) of the subcells beside each.',
      ),
  },
  defaults: (problem, { order, flux }) => ({
    cfl: usualCfl(Number(order) - (isUpwindedExactly(problem, flux) ? 3 : 1)),
  }),
  check(problem, options, warn) {
    checkFlux(problem, options);
    const { cfl, order, flux, pointUpdate } = options;
    const scheme = `ader of order ${order}`;
    const isDamped = problem.equation.size > 1 && flux === 'rusanov' && pointUpdate === 'slopes';
    if (!isDamped || cfl > ACTIVE_FLUX_LIMITS[order - 3])
      return warnBeyondCfl(cfl, ACTIVE_FLUX_LIMITS[order - 3], scheme, warn);
    warnBeyondCfl(cfl, SLOW_WAVE_LIMITS[order - 3], scheme, warn, 'with the Rusanov flux keeps slow waves stable');
  },
  reference: (problem, options) => new AderSolver(problem, new AderTables(options.order - 3, true), options),
});

export const schemes: SchemeDefinition[] = [aderDg, onNetwork, activeFlux];
