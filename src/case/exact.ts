import type { Equation } from '../equations/equation.js';
import { fieldFunction } from '../expression/evaluate.js';
import { constant, isConstant, type Formula } from '../expression/formula.js';
import type { Scope } from '../expression/parse.js';
import type { ExactSolution } from '../schemes/problem.js';
import { readVariables } from './definitions.js';

/**
 * The `exact` key, in the case's units. Where it gives every variable that it must, an optional one that it leaves out
 * and that starts as zero is taken to stay zero.
 */
export function readExact(
  value: unknown,
  equation: Equation,
  scope: Scope,
  initial: readonly Formula[],
): ExactSolution {
  const given = readVariables(value, equation, scope, ['exact']);
  const staysZero = (k: number): boolean =>
    equation.optional.includes(equation.primitives[k]) && isConstant(initial[k], 0);
  const isWhole = given.every((formula, k) => formula || staysZero(k));
  const formulas = given.map((formula) => formula ?? constant(0));
  const variables = given.flatMap((formula, k) => (formula || isWhole ? [k] : []));
  return { variables, formulas, evaluate: fieldFunction(formulas) };
}
