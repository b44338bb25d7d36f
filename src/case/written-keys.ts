import { isMap, isNode, isScalar, isSeq, type Document } from 'yaml';
import type { KeyPath } from '../errors.js';
import { bareName, lookUp } from '../spelling.js';
import { isMapping, isMeshFile } from './tidy.js';
import { keyWords } from './words.js';

/** Finds a key in a case as it was typed, before anything in it is checked. */

/** Mappings whose keys the user makes up, so that each spelling is another key. */
const OWN_NAMES = /^(define|equation\.(define|parameters|vectors|edges\.\d+\.feeds))$/;

/** The same for all spellings of a key of the mapping at `path`, which is made of such signatures itself. */
function signature(key: string | number, path: readonly string[]): string {
  if (OWN_NAMES.test(path.join('.'))) return `${key}`;
  return bareName(lookUp(`${key}`, keyWords(path)) ?? `${key}`);
}

const signatures = (path: KeyPath): string[] =>
  path.reduce<string[]>((above, key) => [...above, signature(key, above)], []);

/** Which of the keys of the mapping at `path` is `key`, in any spelling. */
export function findKey(keys: readonly string[], key: string | number, path: KeyPath): string | undefined {
  if (keys.includes(`${key}`)) return `${key}`;
  const above = signatures(path);
  return keys.find((other) => signature(other, above) === signature(key, above));
}

export function valueAt(values: unknown, path: readonly string[]): unknown {
  return path.reduce((parent, key, k) => {
    const found = isMapping(parent) ? findKey(Object.keys(parent), key, path.slice(0, k)) : undefined;
    return found === undefined ? undefined : (parent as Record<string, unknown>)[found];
  }, values);
}

/** Whether two keys of the mapping at `path` are the same key of this case. */
export function isSameKey(a: string, b: string, path: KeyPath, values: unknown): boolean {
  if (a === b) return true;
  if (findKey([a], b, path) === undefined) return false;
  const above = signatures(path).join('.');
  if (above === 'boundaries') {
    // A mesh file may have the groups Wall and wall.
    return !isMeshFile(valueAt(values, ['mesh'])) && valueAt(values, ['mesh', 'file']) === undefined;
  }
  const variables = [valueAt(values, ['equation', 'variables']), 'type', 'where'].flat();
  return !(variables.includes(a) && variables.includes(b));
}

export function startsWithKeys(path: KeyPath, start: KeyPath, values: unknown): boolean {
  return (
    start.length <= path.length && start.every((key, k) => isSameKey(`${key}`, `${path[k]}`, path.slice(0, k), values))
  );
}

/** The keys of a path as a document spells them, as far as it has them, and the offset of the last one. */
export function searchDocument(document: Document, path: KeyPath): { written: KeyPath; offset: number } {
  let node: unknown = document.contents;
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  const written: (string | number)[] = [];
  for (const key of path) {
    const pairs = isMap(node) ? node.items : [];
    const keys = pairs.map((pair) => (isScalar(pair.key) ? `${pair.key.value}` : ''));
    const spelling = findKey(keys, key, written);
    const pair = spelling === undefined ? undefined : pairs[keys.indexOf(spelling)];
    const marker = pair ? pair.key : isSeq(node) ? node.items[Number(key)] : undefined;
    if (!isNode(marker)) break;
    written.push(spelling ?? key);
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return { written, offset };
}
