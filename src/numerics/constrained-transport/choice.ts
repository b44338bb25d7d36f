import { z } from 'zod';
import type { Equation } from '../../equations/equation.js';
import { InputError } from '../../errors.js';
import { isConstant } from '../../expression/formula.js';
import type { Problem } from '../../solver/problem.js';

export const divergenceKey = z
  .enum(['constrained-transport', 'powell'])
  .optional()
  .describe('MHD: constrained transport conserves and keeps div B = 0. The source of Godunov and Powell does neither.');

export type DivergenceControl = z.output<typeof divergenceKey>;

type Options = Readonly<Record<string, unknown>>;

/** The keys that only the paper's scheme has. */
const POWELL_KEYS = ['divergenceSensor', 'divergenceSource'];

/** Why the field of a problem cannot follow constrained transport, if it cannot. */
function transportObjection({ equation, source }: Problem, { localSteps }: Options): string | undefined {
  if (localSteps) return 'needs one step for all cells, and not localSteps';
  const { component } = equation.divergence!;
  const ofField = source?.formulas.slice(component, component + 2) ?? [];
  return ofField.every((part) => isConstant(part, 0)) ? undefined : 'takes no source of Bx or By';
}

/** The default of `scheme.divergence`, for a scheme's `defaults`. */
export function usualDivergence(problem: Problem, given: Options): DivergenceControl {
  if (!problem.equation.divergence) return undefined;
  const isAsked = POWELL_KEYS.some((key) => given[key] !== undefined);
  return isAsked || transportObjection(problem, given) ? 'powell' : 'constrained-transport';
}

export const isTransported = (equation: Equation, options: object): boolean =>
  equation.divergence !== undefined && (options as Options).divergence === 'constrained-transport';

export function checkDivergence(problem: Problem, values: object, warn: (message: string) => void): void {
  const { equation } = problem;
  const options = values as Options;
  if (options.divergence && !equation.divergence) warn('scheme.divergence has no effect: it applies to MHD.');
  if (!isTransported(equation, options)) return;
  const objection = transportObjection(problem, options);
  if (objection) throw new InputError(`constrained transport ${objection}. Use powell.`, ['scheme', 'divergence']);
  const stray = POWELL_KEYS.find((key) => options[key] !== undefined);
  if (stray) throw new InputError('it belongs to divergence: powell. Choose that, or leave it out.', ['scheme', stray]);
}
