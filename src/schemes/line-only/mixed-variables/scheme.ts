import { z } from 'zod';
import { formulationsOf, VARIABLE_SETS } from '../../../equations/formulations/table.js';
import { InputError } from '../../../errors.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { BOUNDARY_KINDS } from '../../../numerics/boundaries/table.js';
import { SSP_METHODS, type SspMethod } from '../../../numerics/time/stage.js';
import { latticeMemory } from '../../../storage/line/lattice.js';
import { warnBeyondCfl } from '../../checks/cfl.js';
import { needsWaves, requireChoice, requireFixedFlux, warnOfBentFlux } from '../../checks/line.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { MixedVariablesSolver } from './solver.js';

/** The largest stable CFL number for linear advection, by level. Zero stands for a weak growth at any step size. */
const CFL_LIMITS: Readonly<Record<SspMethod, readonly number[]>> = {
  'ssp-rk3': [1.06, 0.76, 0.409, 0.77, 0.56],
  'ssp-rk2': [1, 0.66, 0.33, 0, 0],
  'forward-euler': [0, 0, 0, 0, 0],
};

const keys = {
  variables: z.enum(VARIABLE_SETS).describe('The variables in which point values evolve.'),
  cascade: z
    .array(z.number().int().min(0).max(4))
    .min(1)
    .refine((levels) => levels.every((level, k) => k === 0 || level < levels[k - 1]), 'the levels must fall.')
    .default([3, 2, 0])
    .describe('The levels that a cell tries in turn: upwind stencils 1 to 4, and 0 for Lax-Friedrichs.'),
  watch: z.array(z.string()).describe('The quantities that must gain no new extrema, such as [rho] or [rho, p].'),
  integrator: z
    .enum(Object.keys(SSP_METHODS) as [SspMethod])
    .default('ssp-rk3')
    .describe('The Runge-Kutta method.'),
};

const mixedVariables = defineScheme<typeof keys, LineMesh>({
  name: 'mixed-variables',
  type: 'mixed-variables',
  summary: 'Point values in primitive or entropy variables, with a MOOD cascade',
  meshes: ['line'],
  orders: [3],
  limiters: ['mood', 'none'],
  boundaries: BOUNDARY_KINDS,
  features: [],
  keys,
  refuses: needsWaves,
  defaults: ({ equation }) => ({
    cfl: 0.2,
    variables: Object.keys(formulationsOf(equation))[0],
    watch: [...equation.monitored],
  }),
  check(problem, { variables, watch, cascade, integrator, limiter, cfl }, warn) {
    const { equation } = problem;
    requireFixedFlux(problem, 'mixed-variables', ['scheme', 'type']);
    requireChoice('variables', variables, Object.keys(formulationsOf(equation)), equation);
    for (const name of watch) requireChoice('watch', name, equation.monitored, equation);
    if (cascade[0] === 0) throw new InputError('level 0 is a fallback. Start with 1 to 4.', ['scheme', 'cascade']);
    warnOfBentFlux(problem, 'mixed-variables', warn);
    const levels = limiter === 'none' ? cascade.slice(0, 1) : cascade;
    const limit = Math.min(...levels.filter((level) => level > 0).map((level) => CFL_LIMITS[integrator][level]));
    const level = levels.find((candidate) => candidate > 0 && CFL_LIMITS[integrator][candidate] === limit);
    if (limit > 0) warnBeyondCfl(cfl, limit, `level ${level} with ${integrator}`, warn);
    else warn(`Level ${level} with ${integrator} is weakly unstable at every CFL number. Use ssp-rk3 for long runs.`);
  },
  memory: (problem) => latticeMemory(problem, 12),
  reference: (problem, options) => new MixedVariablesSolver(problem, options),
});

export const schemes: SchemeDefinition[] = [mixedVariables];
