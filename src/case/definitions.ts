import { InputError, suggest, type KeyPath } from '../errors.js';
import type { Equation } from '../equations/equation.js';
import { SITE_NAMES } from '../expression/evaluate.js';
import { constant, variable, type Formula } from '../expression/formula.js';
import { BUILT_IN_CONSTANTS, formulaText } from '../expression/keys.js';
import { checkName } from '../expression/names.js';
import { parseFormula, type Scope } from '../expression/parse.js';
import { readMapping, readValue } from './read-keys.js';

/** The named formulas of a case, and the scopes that follow from them. */

export function readFormula(text: unknown, scope: Scope, path: KeyPath): Formula {
  return parseFormula(readValue(formulaText, text, path), scope, path);
}

export function withVariables(scope: Scope, names: readonly string[]): Scope {
  return new Map([...scope, ...names.map((name): [string, Formula] => [name, variable(name)])]);
}

function baseScope(parameters: Readonly<Record<string, unknown>>): Map<string, Formula> {
  const scope = new Map(BUILT_IN_CONSTANTS);
  for (const [name, value] of Object.entries(parameters))
    if (typeof value === 'number') scope.set(name, constant(value));
  return scope;
}

/** The definitions that are plain numbers given the parameters so far. Keys that hold a number may use them. */
export function constantScope(define: Record<string, unknown>, parameters: Readonly<Record<string, unknown>>): Scope {
  const scope = baseScope(parameters);
  for (const [name, text] of Object.entries(define)) {
    try {
      scope.set(name, readFormula(text, scope, []));
    } catch (error) {
      // It needs x, y, t or a later parameter. `fieldScope` reports real mistakes.
      if (!(error instanceof InputError)) throw error;
      scope.delete(name);
    }
  }
  return scope;
}

/** Everything that a formula of x, y and t may use. */
export function fieldScope(define: Record<string, unknown>, parameters: Readonly<Record<string, unknown>>): Scope {
  const scope = new Map(withVariables(baseScope(parameters), SITE_NAMES));
  for (const [name, text] of Object.entries(define)) {
    const path = ['define', name];
    checkName(name, path);
    scope.set(name, readFormula(text, scope, path));
  }
  return scope;
}

/** The formulas that a mapping gives for some primitive variables, in the equation's order. */
export function readVariables(
  value: unknown,
  equation: Equation,
  scope: Scope,
  path: KeyPath,
): (Formula | undefined)[] {
  const given = new Map(Object.entries(readMapping(value, path)));
  for (const name of given.keys()) {
    if (equation.primitives.includes(name)) continue;
    throw new InputError(`${equation.type} has no such variable. ${suggest(name, equation.primitives)}`, [
      ...path,
      name,
    ]);
  }
  return equation.primitives.map((name) =>
    given.has(name) ? readFormula(given.get(name), scope, [...path, name]) : undefined,
  );
}

/** A whole primitive state. Optional variables that are left out are zero. */
export function readState(value: unknown, equation: Equation, scope: Scope, path: KeyPath): Formula[] {
  return readVariables(value, equation, scope, path).map((formula, k) => {
    const name = equation.primitives[k];
    if (formula || equation.optional.includes(name)) return formula ?? constant(0);
    throw new InputError(`${name} is missing. Give it as a number or a formula.`, path);
  });
}
