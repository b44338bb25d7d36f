import { z } from 'zod';
import { InputError } from '../errors.js';
import { constant } from './formula.js';
import { parseFormula, type Scope } from './parse.js';

/** Building blocks for the keys of a case that hold numbers or formulas. */

export type FormulaText = string | number | boolean;

export const formulaText = z.union([z.string(), z.number(), z.boolean()], { error: 'expected a number or a formula.' });

export const BUILT_IN_CONSTANTS: Scope = new Map([['pi', constant(Math.PI)]]);

// Zod gives a transform no context of the caller's, so the scope is set around the synchronous parse.
let constants: Scope = BUILT_IN_CONSTANTS;

export const presentConstants = (): Scope => constants;

/** Runs `parse` so that `real` keys may use the names in `scope`. */
export function withConstants<T>(scope: Scope, parse: () => T): T {
  const outer = constants;
  constants = scope;
  try {
    return parse();
  } finally {
    constants = outer;
  }
}

/** A number that may be written as a constant formula, such as 5/3. */
export function real(range: z.ZodType<number, number> = z.number()) {
  return z
    .union([z.number(), z.string()], { error: 'expected a number.' })
    .transform((source, context) => {
      try {
        const formula = parseFormula(source, constants);
        if (formula.kind === 'number') return formula.value;
        throw new InputError('this must be a constant, which uses neither x, y and t nor what the case sets later.');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        context.addIssue({ code: 'custom', message: error.problem });
        return z.NEVER;
      }
    })
    .pipe(range);
}

/** A formula that becomes its number if it is a constant, so that other formulas can use the key by name. */
export const orConstant = (formula: typeof formulaText) =>
  formula.transform((source): FormulaText => real().safeParse(source).data ?? source);

export const positiveReal = () => real(z.number().positive());
export const count = (least = 1) => real(z.number().int().min(least));

export const interval = () =>
  z.tuple([real(), real()]).refine(([low, high]) => low < high, 'the first number must be less than the second.');
