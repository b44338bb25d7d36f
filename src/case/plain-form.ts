import { z } from 'zod';
import { InputError, type KeyPath } from '../errors.js';
import { matchName } from '../spelling.js';
import { isMapping } from './tidy.js';
import { CHOICE_WORDS, keyWords } from './words.js';

/** Respells what a user has typed as the plain keys and choices. What it does not know it leaves for the check. */

/** The mapping with each key that stands for one of `names` under that name. */
export function plainKeys(
  given: Record<string, unknown>,
  names: readonly string[],
  path: KeyPath,
): Record<string, unknown> {
  const written = new Map<string, string>();
  for (const key of Object.keys(given)) {
    const name = matchName(key, names, keyWords(path)) ?? key;
    if (written.has(name)) {
      throw new InputError(`"${written.get(name)}" and "${key}" both mean ${name}. Keep one.`, [...path, key]);
    }
    written.set(name, key);
  }
  return Object.fromEntries([...written].map(([name, key]) => [name, given[key]]));
}

export function plainChoice(value: unknown, choices: readonly unknown[]): unknown {
  if (typeof value !== 'string' && typeof value !== 'boolean') return value;
  const names = choices.filter((choice) => typeof choice === 'string');
  return matchName(`${value}`, names, CHOICE_WORDS) ?? value;
}

function plainBoolean(value: unknown): unknown {
  const word = matchName(`${value}`, ['true', 'false'], { true: 'yes on', false: 'no off' });
  return word ? word === 'true' : value;
}

function plainList(element: z.core.$ZodType, value: unknown, path: KeyPath): unknown[] {
  const isWords = typeof value === 'string' && element instanceof z.ZodEnum;
  const items: unknown[] = isWords ? value.trim().split(/[\s,]+/) : [value].flat();
  return items.map((item, k) => plainValue(element, item, [...path, k]));
}

export function plainValue(schema: z.core.$ZodType, value: unknown, path: KeyPath): unknown {
  if (value === undefined || value === null) return value;
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault)
    return plainValue(schema.unwrap(), value, path);
  if (schema instanceof z.ZodEnum) return plainChoice(value, schema.options);
  if (schema instanceof z.ZodBoolean) return isMapping(value) || Array.isArray(value) ? value : plainBoolean(value);
  if (schema instanceof z.ZodArray) return plainList(schema.element, value, path);
  // A number, as the one entry of a list.
  if (schema instanceof z.ZodPipe) return Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (schema instanceof z.ZodUnion) {
    const kind = Array.isArray(value) ? z.ZodArray : isMapping(value) ? z.ZodObject : z.ZodEnum;
    const option = schema.options.find((each) => each instanceof kind);
    return option ? plainValue(option, value, path) : value;
  }
  if (!(schema instanceof z.ZodObject && isMapping(value))) return value;
  const { shape } = schema;
  return Object.fromEntries(
    Object.entries(plainKeys(value, Object.keys(shape), path)).map(([key, item]) => [
      key,
      Object.hasOwn(shape, key) ? plainValue(shape[key], item, [...path, key]) : item,
    ]),
  );
}

/** Formulas by name, with each one that is a number in quotes as that number. */
export function plainFormulas(given: Record<string, unknown>): Record<string, unknown> {
  const isNumber = (text: unknown): boolean =>
    typeof text === 'string' && /^\s*-?\d+(\.\d*)?(e[+-]?\d+)?\s*$/i.test(text) && Number.isFinite(Number(text));
  return Object.fromEntries(Object.entries(given).map(([name, text]) => [name, isNumber(text) ? Number(text) : text]));
}
