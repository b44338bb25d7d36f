import { isMap, isPair, isSeq, parseDocument, visit, type Node, type Pair } from 'yaml';
import type { JsonSchema } from '../../../src/case/json-schema.js';
import { OPERATIONS } from '../../../src/expression/formula.js';

export interface Suggestion {
  readonly label: string;
  readonly type: 'property' | 'enum' | 'variable' | 'function';
  readonly info?: string;
  readonly apply?: string;
}

/** The names that only a checked case knows. */
export interface CaseNames {
  readonly variables: readonly string[];
  readonly boundaries: readonly string[];
}

/** It stands in for the word under the cursor, so that the YAML parser can say where that is. */
const MARK = 'CURSOR_MARK';
const FUNCTIONS = Object.keys(OPERATIONS).filter((name) => /^\w+$/.test(name) && name !== 'negate');

/** The alternatives of a schema, without those whose `type` key rules them out. */
function alternatives(schema: JsonSchema, type?: unknown): JsonSchema[] {
  if (schema.anyOf) return schema.anyOf.flatMap((each) => alternatives(each, type));
  const own = schema.properties?.type?.const;
  return own === undefined || type === undefined || own === type ? [schema] : [];
}

function typeOf(node: unknown): unknown {
  const type = isMap(node) ? node.get('type') : undefined;
  return `${type}`.includes(MARK) ? undefined : type;
}

function descend(schemas: readonly JsonSchema[], parent: Node | Pair, child: Node | Pair): JsonSchema[] {
  if (isPair(parent)) return [...schemas];
  const open = schemas.flatMap((schema) => alternatives(schema, typeOf(parent)));
  if (isSeq(parent)) return open.flatMap(({ items }) => items ?? []);
  return open.flatMap(({ properties = {}, additionalProperties: other }) => {
    const key = `${(child as Pair).key}`;
    return Object.hasOwn(properties, key) ? [properties[key]] : typeof other === 'object' ? [other] : [];
  });
}

const keysOf = (node: unknown): string[] => (isMap(node) ? node.items.map(({ key }) => `${key}`) : []);

/** What may stand in place of `text.slice(from, to)`. */
export function suggestionsAt(
  text: string,
  from: number,
  to: number,
  schema: JsonSchema,
  names: CaseNames,
): Suggestion[] {
  const hasColon = /^\s*:/.test(text.slice(to, to + 4));
  const startsLine = /(^|\n) *$/.test(text.slice(0, from));
  const document = parseDocument(text.slice(0, from) + MARK + (startsLine && !hasColon ? ': ' : '') + text.slice(to));
  let found: { isKey: boolean; path: (Node | Pair)[] } | undefined;
  visit(document, {
    Scalar(role, node, ancestors) {
      if (`${node.value}`.includes(MARK))
        found = { isKey: role === 'key', path: [...(ancestors.slice(1) as Node[]), node] };
    },
  });
  if (!found) return [];
  const path = found.isKey ? found.path.slice(0, -2) : found.path;
  const schemas = path.slice(1).reduce((outer, child, k) => descend(outer, path[k], child), [schema]);
  const [section] = path.filter(isPair).map(({ key }) => `${key}`);
  const open = schemas.flatMap((each) => alternatives(each, typeOf(path.at(-1))));

  let all: Suggestion[];
  if (found.isKey) {
    const isFree = open.some(({ additionalProperties }) => additionalProperties) && section !== 'define';
    const free = !isFree ? [] : section === 'boundaries' && path.length === 3 ? names.boundaries : names.variables;
    const taken = keysOf(path.at(-1));
    all = [
      ...open.flatMap(({ properties = {} }) =>
        Object.entries(properties).map(([label, key]) => ({ label, info: key.const ? undefined : key.description })),
      ),
      ...free.map((label) => ({ label })),
    ]
      .filter(({ label }) => !taken.includes(label))
      .map((key) => ({ ...key, type: 'property', apply: hasColon ? key.label : `${key.label}: ` }));
  } else {
    all = open.flatMap((each) => {
      const values =
        each.enum ?? each.examples ?? (each.const ? [each.const] : each.type === 'boolean' ? [true, false] : []);
      return values.map((value): Suggestion => ({
        label: `${value}`,
        type: 'enum',
        info: each.const ? each.description : undefined,
      }));
    });
    const types = open.flatMap(({ type }) => type ?? []);
    if (all.length === 0 && types.includes('number') && types.includes('string') && section !== 'title') {
      const known = ['x', 'y', 't', 'pi', 'dx', 'dy', ...keysOf(document.get('define'))];
      all = [
        ...known.map((label): Suggestion => ({ label, type: 'variable' })),
        ...FUNCTIONS.map((label): Suggestion => ({ label, type: 'function' })),
      ];
    }
  }
  return [...new Map(all.map((suggestion) => [suggestion.label, suggestion])).values()];
}
