import { checkCase } from '../case/check.js';
import { solve, type Solution } from '../run/solve.js';
import type { Backend } from '../solver/solver.js';
import type { CheckContext } from './method.js';

export type Values = Record<string, unknown>;

/** Runs a case that a check has written itself. `file` is the text of any file that it names. */
export async function solveValues(
  { gpu }: CheckContext,
  values: Values,
  backend: Backend,
  file = '',
): Promise<Solution> {
  const source = { name: 'check', text: JSON.stringify(values), readFile: () => new TextEncoder().encode(file) };
  return solve(checkCase(source), { gpu: backend === 'gpu' ? await gpu() : undefined });
}
