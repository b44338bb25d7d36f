import { InputError, type KeyPath } from '../errors.js';
import { namesIn } from '../expression/operators.js';
import { isMapping, isMeshFile } from './tidy.js';
import { findKey, isSameKey, startsWithKeys } from './written-keys.js';

/** New values by dotted key, such as `{ 'mesh.cells': [64, 64] }`. `null` removes a key. */
export type Overrides = Readonly<Record<string, unknown>>;

export const splitKey = (key: string): string[] => key.split(/[.[\]]+/).filter(Boolean);

/** Whether two dotted keys name the same value of a case. */
export function isSameOverride(a: string, b: string, values: unknown): boolean {
  const [first, second] = [splitKey(a), splitKey(b)];
  return first.length === second.length && startsWithKeys(first, second, values);
}

/** `left: wall` is short for `left: { type: wall }`, and `mesh: wing.msh` for `mesh: { file: wing.msh }`. */
function asMapping(value: unknown, path: KeyPath): Record<string, unknown> {
  if (typeof value !== 'string') return isMapping(value) ? value : {};
  return path.length === 1 && findKey(['mesh'], path[0], []) && isMeshFile(value) ? { file: value } : { type: value };
}

function withValue(values: unknown, path: readonly string[], value: unknown): unknown {
  const change = (parent: unknown, depth: number): unknown => {
    if (depth === path.length) return value;
    const [above, wanted] = [path.slice(0, depth), path[depth]];
    if (Array.isArray(parent) && /^\d+$/.test(wanted) && Number(wanted) < parent.length) {
      return parent.with(Number(wanted), change(parent[Number(wanted)], depth + 1));
    }
    const entries = new Map(Object.entries(asMapping(parent, above)));
    const key = [wanted, ...entries.keys()].find((own) => entries.has(own) && isSameKey(own, wanted, above, values));
    if (depth === path.length - 1 && value === null) entries.delete(key ?? wanted);
    else entries.set(key ?? wanted, change(entries.get(key ?? wanted), depth + 1));
    return Object.fromEntries(entries);
  };
  return change(values, 0);
}

/** An override replaces its key however the case spells it. */
export function applyOverrides(written: unknown, overrides: Overrides): unknown {
  const keys = Object.keys(overrides);
  const values = keys.reduce((sofar, key) => withValue(sofar, splitKey(key), overrides[key]), written);
  for (const [k, key] of keys.entries()) {
    const isTwin = (other: string): boolean =>
      `${splitKey(other)}` !== `${splitKey(key)}` && isSameOverride(other, key, values);
    const twin = keys.slice(0, k).find(isTwin);
    if (twin) throw new InputError(`"${twin}" and "${key}" both mean the same key. Keep one.`, splitKey(key));
  }
  return values;
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** A misspelt `define.NAME` would add a name, and leave the case as it was. */
export function unusedOverrides(overrides: Overrides, values: unknown, define: unknown): string[] {
  return Object.keys(overrides).flatMap((key) => {
    const [section, name, ...rest] = splitKey(key);
    if (!name || rest.length > 0 || overrides[key] === null || !findKey(['define'], section, [])) return [];
    const means = (word: string): boolean =>
      word === name || (word.toLowerCase() === name.toLowerCase() && !Object.hasOwn(define ?? {}, word));
    const isUsed = textsIn(values).some((text) => namesIn(text).some(means));
    return isUsed ? [] : [`${key} is set, but no formula of the case has the name ${name}. Check its spelling.`];
  });
}
