import { z } from 'zod';
import { InputError, suggest, type KeyPath } from '../errors.js';
import { plainChoice, plainKeys, plainValue } from './plain-form.js';
import { describeSlip } from './syntax-slips.js';
import { isMapping } from './tidy.js';
import { adviseOnKey } from './words.js';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
  array: 'a list in [ ]',
  tuple: 'a list in [ ], with two values and a comma between them',
  int: 'a whole number',
  number: 'a finite number',
  string: 'text',
  boolean: 'true or false',
};

const MISSING = 'this key is missing. Add it.';
const EMPTY = 'this key has no value. Give one, or remove the key.';

const notMapping = (value: unknown): string =>
  (typeof value === 'string' && describeSlip(value)) || `expected ${TYPE_NAMES.object}.`;

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return `unknown key. ${adviseOnKey(issue.keys[0], Object.keys((issue.inst as z.ZodObject).shape))}`;
    case 'invalid_value': {
      const given = typeof issue.input === 'object' ? '' : `${issue.input}`;
      return `${given ? `unknown value "${given}"` : 'expected a name'}. ${suggest(given, issue.values.map(String))}`;
    }
    case 'invalid_type':
      if (issue.inst instanceof z.ZodObject) {
        return `${notMapping(issue.input)} Its keys: ${Object.keys(issue.inst.shape).join(', ')}.`;
      }
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}.`;
    case 'too_small':
    case 'too_big': {
      const [limit, open, closed] =
        issue.code === 'too_small' ? [issue.minimum, 'more than', 'at least'] : [issue.maximum, 'less than', 'at most'];
      if (issue.inst instanceof z.ZodTuple) {
        const isCut = (issue.input as unknown[]).some((item) => typeof item === 'string' && /\([^)]*$/.test(item));
        return `expected ${TYPE_NAMES.tuple}.${isCut ? ' Put a formula with commas in quotes.' : ''}`;
      }
      const bound = `${issue.inclusive === false ? open : closed} ${limit}`;
      return issue.origin === 'array' ? `the list must have ${bound} entries.` : `it must be ${bound}.`;
    }
    default:
      return undefined;
  }
}

/** Checks a value in any spelling against a schema. An unknown key is reported first, since it usually explains a missing one. */
export function readValue<T>(schema: z.ZodType<T>, written: unknown, path: KeyPath): T {
  const value = plainValue(schema, written, path);
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  // A value that has the type of just one choice is at fault within that.
  const issues = result.error.issues.flatMap((issue) => {
    const fitting =
      issue.code === 'invalid_union'
        ? issue.errors.filter((own) =>
            own.every(({ path: below, code }) => below.length > 0 || code === 'unrecognized_keys'),
          )
        : [];
    return fitting.length === 1 ? fitting[0].map((own) => ({ ...own, path: [...issue.path, ...own.path] })) : [issue];
  });
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const inner = [...issue.path, ...(issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [])] as KeyPath;
  const found = inner.reduce((parent, key) => (parent as Record<string, unknown> | undefined)?.[key], value);
  const isEmpty = found === null && issue.code !== 'unrecognized_keys';
  throw new InputError(found === undefined ? MISSING : isEmpty ? EMPTY : issue.message, [...path, ...inner]);
}

export function readKeys<Keys extends z.ZodRawShape>(
  keys: Keys,
  value: unknown,
  path: KeyPath,
): z.output<z.ZodObject<Keys>> {
  return readValue(z.strictObject(keys), value, path) as z.output<z.ZodObject<Keys>>;
}

/** A mapping whose keys the user chooses. */
export function readMapping(value: unknown, path: KeyPath): Record<string, unknown> {
  if (isMapping(value)) return value;
  throw new InputError(value === undefined ? MISSING : notMapping(value), path);
}

/** A mapping with a `type`, or the type alone. The type, and the keys among `names`, come in their plain form. */
export function readTyped(
  value: unknown,
  types: readonly string[],
  path: KeyPath,
  names: readonly string[] = [],
): Record<string, unknown> {
  const given = plainKeys(
    typeof value === 'string' ? { type: value } : readMapping(value, path),
    ['type', ...names],
    path,
  );
  return given.type === undefined ? given : { ...given, type: plainChoice(given.type, types) };
}

export const typesOf = (table: readonly { type: string }[]): string[] => [...new Set(table.map((row) => row.type))];

/** Finds the row of a table that the `type` of a mapping names. */
export function chooseType<Row extends { type: string }>(
  table: readonly Row[],
  given: Record<string, unknown>,
  path: KeyPath,
): Row {
  const types = typesOf(table);
  if (given.type === undefined) throw new InputError(`${MISSING} Choices: ${types.join(', ')}.`, [...path, 'type']);
  const type = readValue(z.enum(types), given.type, [...path, 'type']);
  return table.find((row) => row.type === type)!;
}
