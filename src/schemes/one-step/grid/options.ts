import { z } from 'zod';
import { IDEAL_GAS, SOUND, TRANSPORT } from '../../../equations/abilities.js';
import type { Equation } from '../../../equations/equation.js';
import { InputError } from '../../../errors.js';
import type { Problem } from '../../../solver/problem.js';
import type { SchemeOptions } from '../../definition.js';
import { warnOfLargeStep } from '../large-step.js';

const EVOLUTIONS = [
  'exact',
  'eymann-roe',
  'characteristics',
  'entropy-fix',
  'fixed-point',
  'averaged',
  'transported',
  'additive',
] as const;

export type Evolution = (typeof EVOLUTIONS)[number];

export const gridKeys = {
  evolution: z
    .enum(EVOLUTIONS)
    .describe(
      'How point values evolve. Acoustics: exact or eymann-roe. Advection: characteristics. Other scalar laws: ' +
        'entropy-fix, fixed-point or averaged. Euler: transported or additive. The first of each is its default.',
    ),
  correction: z
    .boolean()
    .optional()
    .describe('For the transported evolution: adds the terms that make nonlinear flow third order.'),
  flux: z
    .enum(['simpson', 'constant-preserving'])
    .optional()
    .describe('With a stream function: the third-order flux, or a second-order one that keeps constants exactly.'),
  velocity: z
    .enum(['exact', 'differences'])
    .optional()
    .describe('With a stream function: its derivatives, or its differences across one cell (second order).'),
};

export type GridOptions = SchemeOptions<typeof gridKeys>;

/** The evolutions that suit an equation on a grid, the default first. */
export function evolutionsFor(equation: Equation): Evolution[] {
  const sound = SOUND.of(equation);
  if (sound) return sound.flow.some((speed) => speed !== 0) ? [] : ['exact', 'eymann-roe'];
  if (IDEAL_GAS.of(equation)) return ['transported', 'additive'];
  if (TRANSPORT.of(equation)) return ['characteristics'];
  const isScalarLaw = equation.size === 1 && equation.jacobianProduct && !equation.fluxDivergence;
  return isScalarLaw ? ['entropy-fix', 'fixed-point', 'averaged'] : [];
}

/** Up to this CFL number the limiter keeps the averages within bounds. */
const BOUND_PRESERVING_CFL = 0.25;

export function gridDefaults(
  { equation }: Problem,
  given: Readonly<Record<string, unknown>>,
): { cfl: number } & Partial<GridOptions> {
  const evolution = (given.evolution ?? evolutionsFor(equation)[0]) as Evolution;
  const unlimited = evolution === 'characteristics' ? 0.6 : evolution === 'additive' ? 0.35 : 0.45;
  return {
    cfl: given.limiter === 'none' ? unlimited : BOUND_PRESERVING_CFL,
    evolution,
    ...(evolution === 'transported' && { correction: true }),
    ...(TRANSPORT.of(equation)?.streamFunction && { flux: 'simpson', velocity: 'exact' }),
  };
}

export function checkGridOptions(
  problem: Problem,
  options: GridOptions,
  rate: number | undefined,
  warn: (message: string) => void,
): void {
  const { equation } = problem;
  const refuse = (key: string, message: string): never => {
    throw new InputError(message, ['scheme', key]);
  };
  const suitable = evolutionsFor(equation);
  if (!suitable.includes(options.evolution)) {
    refuse('evolution', `${options.evolution} does not apply to ${equation.type}. Choices: ${suitable.join(', ')}.`);
  }
  if (options.correction && options.evolution !== 'transported') {
    refuse('correction', 'only the transported evolution of the Euler equations has a correction. Leave it out.');
  }
  for (const key of ['flux', 'velocity'] as const) {
    if (options[key] === undefined || TRANSPORT.of(equation)?.streamFunction) continue;
    refuse(key, 'this applies to advection with equation.streamFunction only. Leave it out.');
  }
  if (options.limiter === 'none') {
    return warnOfLargeStep(problem, options.cfl, { limit: TRANSPORT.of(equation) ? 0.75 : 0.5, rate }, warn);
  }
  if (equation.size > 1)
    refuse('limiter', 'one-step limits scalar laws only. For shocks use scheme.type semi-discrete.');
  const consequence = 'the limiter does not guarantee bounds';
  warnOfLargeStep(problem, options.cfl, { limit: BOUND_PRESERVING_CFL, rate, consequence }, warn);
}
