import { z } from 'zod';
import type { Equation } from '../../equations/equation.js';
import { InputError } from '../../errors.js';

export const divergenceKey = z
  .enum(['constrained-transport', 'powell'])
  .optional()
  .describe('MHD: constrained transport conserves and keeps div B = 0. The source of Godunov and Powell does neither.');

export type DivergenceControl = z.output<typeof divergenceKey>;

/** The keys that only the paper's scheme has. */
const POWELL_KEYS = ['divergenceSensor', 'divergenceSource'];

/** The default of `scheme.divergence`, for a scheme's `defaults`. */
export function usualDivergence(equation: Equation, given: Readonly<Record<string, unknown>>): DivergenceControl {
  if (!equation.divergence) return undefined;
  return POWELL_KEYS.some((key) => given[key] !== undefined) ? 'powell' : 'constrained-transport';
}

export const isTransported = (equation: Equation, { divergence }: Readonly<Record<string, unknown>>): boolean =>
  equation.divergence !== undefined && divergence === 'constrained-transport';

export function checkDivergence(
  equation: Equation,
  options: Readonly<Record<string, unknown>>,
  warn: (message: string) => void,
): void {
  if (options.divergence && !equation.divergence) warn('scheme.divergence has no effect: it applies to MHD.');
  const stray = POWELL_KEYS.find((key) => options[key] !== undefined);
  if (!stray || !isTransported(equation, options)) return;
  throw new InputError('it belongs to divergence: powell. Choose that, or leave it out.', ['scheme', stray]);
}
