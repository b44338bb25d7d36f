import type { Equation } from '../equations/equation.js';
import { InputError, suggest } from '../errors.js';
import { call, constant, isConstant, type Formula } from '../expression/formula.js';
import type { Scope } from '../expression/parse.js';
import { withoutRandom } from '../expression/random.js';
import { readFormula } from './definitions.js';
import { plainKeys } from './plain-form.js';
import { readMapping } from './read-keys.js';

const PATH = ['equation', 'source'];

/** `equation.source` in its plain form. One formula is a list of one. */
export function plainSource(value: unknown, { conserved }: Equation): unknown {
  if (value === undefined || value === null || Array.isArray(value)) return value;
  return typeof value === 'object' ? plainKeys(readMapping(value, PATH), conserved, PATH) : [value];
}

/** `equation.source`, a list or a mapping by conserved variable, added to the terms that other keys imply. */
export function readSourceTerms(
  value: unknown,
  implied: Readonly<Record<string, Formula>>,
  { conserved }: Equation,
  scope: Scope,
): Formula[] | undefined {
  const terms = conserved.map((name) => (Object.hasOwn(implied, name) ? implied[name] : constant(0)));
  if (Array.isArray(value) && value.length !== conserved.length) {
    throw new InputError(`give one formula for each of ${conserved.join(', ')}; there are ${value.length}.`, PATH);
  }
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(readMapping(value ?? {}, PATH));
  for (const [key, text] of entries) {
    const k = typeof key === 'number' ? key : conserved.indexOf(key);
    if (k < 0) throw new InputError(`no such conserved variable. ${suggest(`${key}`, conserved)}`, [...PATH, key]);
    terms[k] = call('+', terms[k], withoutRandom(readFormula(text, scope, [...PATH, key]), [...PATH, key]));
  }
  return terms.every((term) => isConstant(term, 0)) ? undefined : terms;
}
