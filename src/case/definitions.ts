import type { Equation } from '../equations/equation.js';
import { InputError, type KeyPath } from '../errors.js';
import { withDefinitions, type Definition } from '../expression/definitions.js';
import { SITE_NAMES } from '../expression/evaluate.js';
import { constant, variable, type Formula } from '../expression/formula.js';
import { BUILT_IN_CONSTANTS, formulaText } from '../expression/keys.js';
import { checkName } from '../expression/names.js';
import { parseFormula, type Scope } from '../expression/parse.js';
import { latticeScope } from '../expression/random.js';
import { noteUse } from './data-coverage.js';
import { plainFormulas, plainKeys } from './plain-form.js';
import { readMapping, readValue } from './read-keys.js';
import { adviseOnVariable } from './words.js';

/** The named formulas of a case, and the scopes that follow from them. */

export function readFormula(text: unknown, scope: Scope, path: KeyPath): Formula {
  return noteUse(parseFormula(readValue(formulaText, text, path), scope, path), path);
}

export function withVariables(scope: Scope, names: readonly string[]): Scope {
  return new Map([...scope, ...names.map((name): [string, Formula] => [name, variable(name)])]);
}

type Parameters = Readonly<Record<string, unknown>>;

function baseScope(parameters: Parameters, extent: number, data: Scope): Scope {
  const scope = new Map([...BUILT_IN_CONSTANTS, ...latticeScope(extent)]);
  for (const [name, value] of Object.entries(parameters))
    if (typeof value === 'number') scope.set(name, constant(value));
  return withVariables(new Map([...scope, ...data]), SITE_NAMES);
}

function definitionsOf(define: Record<string, unknown>): Definition[] {
  return Object.entries(define).map(([name, text]) => {
    const path = ['define', name];
    checkName(name, path);
    return { name, path, text: readValue(formulaText, text, path) };
  });
}

/**
 * What keys that hold a number may use: the parameters so far, and the definitions. One that needs x, y, t or a name in
 * `later`, whose values are not known yet, is no constant.
 */
export function constantScope(
  define: Record<string, unknown>,
  parameters: Parameters,
  later: readonly string[],
  data: Scope,
): Scope {
  const unknown = later.map((name): [string, Formula] => [name, variable(`later ${name}`)]);
  const scope = withDefinitions(new Map([...unknown, ...baseScope(parameters, 1, data)]), definitionsOf(define));
  const isOwn = (name: string): boolean => Object.hasOwn(define, name) || data.has(name);
  return new Map([...scope].filter(([name, { kind }]) => kind === 'number' || isOwn(name)));
}

/** Everything that a formula of x, y and t may use, on a domain of some extent. `define` wins over `implied`. */
export function fieldScope(
  define: Record<string, unknown>,
  parameters: Parameters,
  extent = 1,
  implied: readonly Definition[] = [],
  data: Scope = new Map(),
): Scope {
  const added = implied.filter(({ name }) => !Object.hasOwn(define, name) && !data.has(name));
  return withDefinitions(baseScope(parameters, extent, data), [...definitionsOf(define), ...added]);
}

/** A mapping by primitive variable, in its plain form. */
export function plainState(value: unknown, { primitives }: Equation, path: KeyPath): Record<string, unknown> {
  return plainFormulas(plainKeys(readMapping(value, path), primitives, path));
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
    const advice = adviseOnVariable(name, equation.primitives);
    throw new InputError(`${equation.type} has no such variable. ${advice}`, [...path, name]);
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
