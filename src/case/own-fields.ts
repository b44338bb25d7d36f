import { InputError } from '../errors.js';
import { call, substitute } from '../expression/formula.js';
import type { FormulaText } from '../expression/keys.js';
import { checkName } from '../expression/names.js';
import type { Scope } from '../expression/parse.js';
import type { Problem } from '../solver/problem.js';
import { fieldsOf } from './fields.js';

/** What frames hold beside the variables. */
const IN_FRAMES = 'time area limited level Az divB nodes cell_nodes cell_starts triangles'.split(' ');

/** The problem with the fields of `output.fields`. Each may use the usual fields and those before it, unless `scope` has the name. */
export function withOwnFields(
  problem: Problem,
  texts: Readonly<Record<string, FormulaText>> = {},
  scope: Scope,
): Problem {
  const { primitives, vectors } = problem.equation;
  return Object.entries(texts).reduce((sofar, [name, text]) => {
    const path = ['output', 'fields', name];
    checkName(name, path);
    if ([...primitives, ...Object.keys(vectors), ...IN_FRAMES].includes(name))
      throw new InputError(`frames have an array ${name} already. Choose another name.`, path);
    const others = fieldsOf(sofar).filter((field) => !primitives.includes(field.name) && !scope.has(field.name));
    const meanings = new Map(others.map((field) => [field.name, call('*', field.formula, field.unit)]));
    const [formula] = substitute([problem.formula(text, path, [...meanings.keys()])], meanings);
    return { ...sofar, ownFields: [...(sofar.ownFields ?? []), { name, formula }] };
  }, problem);
}
