import { InputError, type KeyPath } from '../errors.js';
import type { FormulaText } from './keys.js';
import { namesIn } from './operators.js';
import { parseFormula, type Scope } from './parse.js';

/** A named formula, and where it stands in the case. */
export interface Definition {
  readonly name: string;
  readonly text: FormulaText;
  readonly path: KeyPath;
}

/**
 * A scope with more names. A definition may use one further down, since programs that write YAML or JSON often sort
 * the keys; but a name of `outer` keeps its meaning until the line that defines it anew.
 */
export function withDefinitions(outer: Scope, definitions: readonly Definition[]): Scope {
  const scope = new Map(outer);
  const places = new Map(definitions.map(({ name }, k) => [name, k]));
  const anyCase = new Map(definitions.map(({ name }, k) => [name.toLowerCase(), k]));
  const needs = (k: number): number[] =>
    namesIn(`${definitions[k].text}`).flatMap((name) => {
      const place = places.get(name);
      if (place !== undefined) return place < k || !outer.has(name) ? [place] : [];
      const alike = outer.has(name) ? undefined : anyCase.get(name.toLowerCase());
      return alike !== undefined && alike < k ? [alike] : [];
    });

  const done = new Set<number>();
  for (const first of definitions.keys()) {
    const waiting = done.has(first) ? [] : [first];
    while (waiting.length > 0) {
      const k = waiting.at(-1)!;
      const { name, text, path } = definitions[k];
      const next = needs(k).find((place) => !done.has(place));
      if (next === undefined) {
        scope.set(name, parseFormula(text, scope, path));
        done.add(waiting.pop()!);
      } else if (waiting.includes(next)) {
        const through = next === k ? '' : `, through ${definitions[next].name}`;
        throw new InputError(`${name} is defined by itself${through}. Give one of the values another name.`, path);
      } else waiting.push(next);
    }
  }
  return scope;
}
