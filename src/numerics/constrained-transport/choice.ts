import { z } from 'zod';
import type { Equation } from '../../equations/equation.js';
import { InputError } from '../../errors.js';

export const divergenceKey = z
  .enum(['constrained-transport', 'powell'])
  .optional()
  .describe('MHD: constrained transport conserves and keeps div B = 0. The source of Godunov and Powell does neither.');

export type DivergenceControl = z.output<typeof divergenceKey>;

type Options = Readonly<Record<string, unknown>>;

/** The keys that only the paper's scheme has. */
const POWELL_KEYS = ['divergenceSensor', 'divergenceSource'];

/** The default of `scheme.divergence`, for a scheme's `defaults`. */
export function usualDivergence(equation: Equation, given: Options): DivergenceControl {
  if (!equation.divergence) return undefined;
  return POWELL_KEYS.some((key) => given[key] !== undefined) ? 'powell' : 'constrained-transport';
}

export const isTransported = (equation: Equation, options: object): boolean =>
  equation.divergence !== undefined && (options as Options).divergence === 'constrained-transport';

export function checkDivergence(
  equation: Equation,
  options: object,
  warn: (message: string) => void,
): void {
  if ((options as Options).divergence && !equation.divergence) warn('scheme.divergence has no effect: it applies to MHD.');
  const stray = POWELL_KEYS.find((key) => (options as Options)[key] !== undefined);
  if (!stray || !isTransported(equation, options)) return;
  throw new InputError('it belongs to divergence: powell. Choose that, or leave it out.', ['scheme', stray]);
}
