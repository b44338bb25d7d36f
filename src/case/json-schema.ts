import { z } from 'zod';
import { EQUATIONS } from '../equations/table.js';
import { SCHEMES } from '../schemes/table.js';
import { boundaryTypes } from './boundaries.js';
import { caseKeys, timeKeys } from './check.js';
import { dataKeys } from './data.js';
import { EXACT_NAMES } from './exact.js';
import { MESHES } from './mesh-table.js';
import { outputKeys } from './output.js';
import { commonSchemeKeys, DEFAULT_SCHEME } from './scheme.js';

/** The part of JSON Schema (draft 7) that describes a case. */
export interface JsonSchema {
  readonly $schema?: string;
  readonly title?: string;
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly default?: unknown;
  readonly examples?: readonly unknown[];
  readonly anyOf?: readonly JsonSchema[];
  readonly items?: JsonSchema | readonly JsonSchema[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema | boolean;
}

const FORMULA: JsonSchema = { type: ['number', 'string', 'boolean'] };
const FORMULAS: JsonSchema = { type: 'object', additionalProperties: FORMULA };

const SOURCE: JsonSchema = {
  description: 'Source terms, as a list or by conserved variable: formulas of the primitive variables, x, y and t.',
  anyOf: [FORMULAS, { type: 'array', items: FORMULA }],
};

function mapping(keys: z.ZodRawShape): JsonSchema {
  const options = { io: 'input', target: 'draft-7', unrepresentable: 'any' } as const;
  const { $schema: _, ...schema } = z.toJSONSchema(z.strictObject(keys), options) as JsonSchema;
  // Zod drops the default of a key that it transforms, which every number is.
  const properties = Object.entries(schema.properties!).map(([key, property]) => {
    const fallback = z.safeParse(keys[key], undefined).data;
    return [key, fallback === undefined ? property : { ...property, default: fallback }];
  });
  return { ...schema, properties: Object.fromEntries(properties) };
}

interface Row {
  readonly type: string;
  readonly summary: string;
  readonly keys: z.ZodRawShape;
}

/** One row of a table, as a mapping with its `type`. */
function variant({ type, summary, keys }: Row, isImplied: boolean, more: JsonSchema['properties'] = {}): JsonSchema {
  const { properties, required = [], ...rest } = mapping(keys);
  return {
    ...rest,
    title: type,
    description: summary,
    properties: { type: { const: type, description: summary }, ...more, ...properties },
    required: isImplied ? required : ['type', ...required],
  };
}

const names = (rows: readonly Row[]): JsonSchema => ({ enum: [...new Set(rows.map(({ type }) => type))] });

function schemeVariants(): JsonSchema[] {
  const common = mapping(commonSchemeKeys).properties!;
  return SCHEMES.map((row) => ({
    ...variant(row, row.type === DEFAULT_SCHEME, {
      order: { ...common.order, default: row.orders[0], examples: row.orders.toSorted((a, b) => a - b) },
      limiter: { ...common.limiter, enum: row.limiters, default: row.limiters[0] },
      cfl: common.cfl,
    }),
    title: row.name,
    description: `${row.summary}. Type ${row.type}, on ${row.meshes.join(' and ')} meshes`,
    // A scheme may work out the default of any key from the problem.
    required: row.type === DEFAULT_SCHEME ? [] : ['type'],
  }));
}

function boundaries(): JsonSchema {
  const kind: JsonSchema = { enum: boundaryTypes(), description: 'The kind of boundary.' };
  const where = { ...FORMULA, description: 'A formula of x, y and t: the rule applies where it holds.' };
  const direction: JsonSchema = {
    type: 'array',
    items: FORMULA,
    description: 'For a reservoir: the parts along x and y of the direction in which the gas enters.',
  };
  const rule: JsonSchema = {
    anyOf: [kind, { ...FORMULAS, properties: { type: kind, where, direction }, required: ['type'] }],
  };
  const rules: JsonSchema = { anyOf: [rule, { type: 'array', items: rule }] };
  const properties = { default: { ...rules, description: 'Every boundary that is not named.' } };
  return { anyOf: [kind, { type: 'object', properties, additionalProperties: rules }] };
}

/** The form of a case file, from the keys that `checkCase` reads. Formulas and combinations need that check itself. */
export function caseJsonSchema(): JsonSchema {
  const sections: Record<string, JsonSchema> = {
    title: { type: 'string' },
    equation: { anyOf: [names(EQUATIONS), ...EQUATIONS.map((row) => variant(row, false, { source: SOURCE }))] },
    mesh: { anyOf: MESHES.map((row) => variant(row, row.type === 'file')) },
    data: { type: 'object', additionalProperties: { anyOf: [{ type: 'string' }, mapping(dataKeys)] } },
    define: FORMULAS,
    initial: FORMULAS,
    exact: { anyOf: [{ enum: EXACT_NAMES }, FORMULAS] },
    boundaries: boundaries(),
    scheme: { anyOf: [names(SCHEMES), ...schemeVariants()] },
    time: mapping(timeKeys),
    output: mapping(outputKeys),
  };
  const { properties, ...whole } = mapping(caseKeys);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'activeflux case',
    ...whole,
    properties: Object.fromEntries(
      Object.entries(properties!).map(([key, own]) => [key, { ...own, ...sections[key] }]),
    ),
    required: ['equation', 'mesh', 'initial', 'boundaries', 'time'],
  };
}
