import { isMap, isNode, isScalar, isSeq, LineCounter, parse, parseDocument, type Document } from 'yaml';
import { formatPath, InputError, type KeyPath } from '../errors.js';

/** New values by dotted key, such as `{ 'mesh.cells': [64, 64] }`. `null` removes a key. */
export type Overrides = Readonly<Record<string, unknown>>;

/** Reads a file that a case names. It throws an InputError if there is none. */
export type FileReader = (path: string) => Uint8Array;

export interface CaseSource {
  /** The file name that errors show. */
  readonly name: string;
  readonly text: string;
  readonly readFile?: FileReader;
}

/** The values of a case, and the way back to their lines. */
export interface ParsedCase {
  readonly values: unknown;
  /** Adds the file and the line of the error's key to it. */
  locate(error: InputError): InputError;
}

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads `key.path=value`, whose value is YAML. */
export function parseAssignment(assignment: string): [key: string, value: unknown] {
  const split = assignment.indexOf('=');
  if (split < 1) throw new InputError(`"${assignment}" is no assignment. Write key.path=value, as in time.end=0.5.`);
  const [key, text] = [assignment.slice(0, split).trim(), assignment.slice(split + 1)];
  try {
    return [key, parse(text, { logLevel: 'error' })];
  } catch (error) {
    // A formula with ? and : is no valid YAML unless it is quoted.
    if (!/^\s*[[{"']/.test(text)) return [key, text];
    throw new InputError(`the value of ${key} is no valid YAML: ${(error as Error).message.split('\n')[0]}`);
  }
}

function withValue(parent: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(parent) && /^\d+$/.test(key) && Number(key) < parent.length) {
    return parent.with(Number(key), withValue(parent[Number(key)], rest, value));
  }
  // `left: wall` is short for `left: { type: wall }`.
  const entries = new Map(
    Object.entries(isMapping(parent) ? parent : typeof parent === 'string' ? { type: parent } : {}),
  );
  if (rest.length === 0 && value === null) entries.delete(key);
  else entries.set(key, withValue(entries.get(key), rest, value));
  return Object.fromEntries(entries);
}

function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  for (const key of path) {
    const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && `${item.key.value}` === `${key}`) : null;
    const marker = pair ? pair.key : isSeq(node) ? node.items[Number(key)] : undefined;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return offset;
}

export function parseCase({ name, text }: CaseSource, overrides: Overrides = {}): ParsedCase {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const [flaw] = [...document.errors, ...document.warnings];
  if (flaw) {
    const advice = 'Check the indentation, and put formulas with ? : or ! in quotes.';
    throw new InputError(`${flaw.message}. ${advice}`).at(name, lineCounter.linePos(flaw.pos[0]).line);
  }
  let values: unknown;
  try {
    values = document.toJS();
  } catch (error) {
    throw new InputError(`${(error as Error).message}.`).at(name);
  }
  const changes = Object.entries(overrides).map(([key, value]) => ({
    path: key.split(/[.[\]]+/).filter(Boolean),
    value,
  }));
  for (const { path, value } of changes) values = withValue(values, path, value);
  return {
    values,
    locate(error) {
      const change = changes.find(({ path }) => path.every((key, k) => key === `${error.path[k]}`));
      if (change) return error.at(`${name} (with ${formatPath(change.path)} set)`);
      return error.at(name, lineCounter.linePos(offsetOf(document, error.path)).line);
    },
  };
}
