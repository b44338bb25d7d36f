import { z } from 'zod';
import type { Equation } from '../../../equations/equation.js';
import { formulationsOf, VARIABLE_SETS } from '../../../equations/formulations/table.js';
import { real } from '../../../expression/keys.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { BOUNDARY_KINDS } from '../../../numerics/boundaries/table.js';
import { latticeMemory } from '../../../storage/line/lattice.js';
import { warnBeyondCfl } from '../../checks/cfl.js';
import { needsWaves, requireChoice, requireFixedFlux, warnOfBentFlux } from '../../checks/line.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { EVOLUTIONS, OneStepSolver } from './solver.js';

type EvolutionName = keyof typeof EVOLUTIONS;

const keys = {
  evolution: z.enum(Object.keys(EVOLUTIONS) as [EvolutionName]).describe('The operator that evolves the point values.'),
  variables: z.enum(VARIABLE_SETS).describe('The variables in which it works.'),
  alpha: real(z.number().positive().max(1)).default(0.5).describe('Where the runge-kutta operators put their stage.'),
};

/** The operators that suit an equation, the default first. */
function evolutionsFor({ size, invariants }: Equation): EvolutionName[] {
  if (size === 1) return ['entropy-fix', 'fixed-point'];
  return invariants ? ['runge-kutta-fix', 'runge-kutta', 'projector'] : ['projector'];
}

function variablesFor(equation: Equation, evolution: unknown): string[] {
  const sets = Object.keys(formulationsOf(equation));
  if (!equation.invariants) return sets;
  return evolution === 'projector' ? sets.toReversed() : ['invariants'];
}

const oneStep = defineScheme<typeof keys, LineMesh>({
  name: 'one-step-line',
  type: 'one-step',
  summary: 'One-step Active Flux with approximate nonlinear evolution, on a line',
  meshes: ['line'],
  orders: [3],
  limiters: ['power-law', 'symmetric-power-law', 'none'],
  boundaries: BOUNDARY_KINDS,
  features: [],
  keys,
  refuses: needsWaves,
  defaults: ({ equation }, { evolution = evolutionsFor(equation)[0] }) => ({
    cfl: 0.45,
    evolution,
    variables: variablesFor(equation, evolution)[0],
  }),
  check(problem, { evolution, variables, cfl }, warn) {
    const { equation } = problem;
    requireFixedFlux(problem, 'one-step on a line', ['scheme', 'type']);
    requireChoice('evolution', evolution, evolutionsFor(equation), equation);
    requireChoice('variables', variables, variablesFor(equation, evolution), equation);
    warnOfBentFlux(problem, 'one-step', warn);
    warnBeyondCfl(cfl, 1, 'one-step', warn);
  },
  memory: (problem) => latticeMemory(problem, 5),
  reference: (problem, options) => new OneStepSolver(problem, options),
});

export const schemes: SchemeDefinition[] = [oneStep];
