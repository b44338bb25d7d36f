import { InputError, type KeyPath } from '../errors.js';
import { bareName } from '../spelling.js';

/** Undoes what editors, word processors and other languages do to a case, wherever the meaning is beyond doubt. */

export const MOST_NESTING = 32;
/** Values that are the user's own words, or a name on their disk. */
export const isVerbatimKey = (key: string): boolean =>
  ['title', 'description', 'reference', 'file'].includes(bareName(key));

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Whether the value of `mesh` is a path. Mesh files have an extension, and types of mesh have none. */
export const isMeshFile = (value: unknown): value is string => typeof value === 'string' && /\.\w+$/.test(value);

const ODD_SPACES = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g;
const INVISIBLES = /[\u200b\u2060\ufeff\u00ad]/g;
const DASHES = /[\u2010-\u2014\u2212]/g;
/** A key or value in straight quotes, which stays; or in typographic ones. */
const QUOTED =
  /(?=["'“„”«‘‚’])(?<=^[ \t]*|[:\-?][ \t]+|[[{,:][ \t]*)(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[“„”«]([^“”„«»\n]*)[”“»]|[‘‚’]([^\n]{0,2000}?)[’‘])(?=[ \t]*(?:[,\]}:#]|$))/gm;

/** A case that was copied from a page with the Markdown fence around it, or with half of it. */
function withoutFence(text: string): string {
  return text.replace(/^(\s*)(?:`{3,}|~{3,})[ \w]*(?=\n)/, '$1').replace(/^(?:`{3,}|~{3,})(?=\s*(?![^]))/m, '');
}

function withoutJsonComments(text: string): string {
  const isJson = /^\s*(?:\/\/.*\n\s*)*\{\s*(?:"|\/\/)/.test(text);
  return isJson ? text.replace(/("(?:[^"\\\n]|\\.)*")|(?<=^|[\s,{[])\/\/.*/g, '$1') : text;
}

/** Keeps every line where it is. */
export function tidyText(text: string): string {
  const plain = text
    .replace(INVISIBLES, '')
    .replace(/\r\n?/g, '\n')
    .replace(ODD_SPACES, ' ')
    .replace(/^([ \t]*)[\u2013\u2014\u2212](?= )/gm, '$1-')
    .replace(QUOTED, (whole, double?: string, single?: string) => {
      const inner = double ?? single;
      return inner === undefined ? whole : `'${inner.replaceAll("'", "''")}'`;
    });
  return withoutJsonComments(withoutFence(plain));
}

/** The text with its indenting tabs as spaces, for each usual width of a tab. YAML allows no tabs there. */
export function withoutTabs(text: string): string[] {
  if (!/^ *\t/m.test(text)) return [text];
  const expand = (indent: string, width: number): string =>
    ' '.repeat([...indent].reduce((column, letter) => column + (letter === '\t' ? width - (column % width) : 1), 0));
  return [2, 4, 8].map((width) => text.replace(/^[ \t]+/gm, (indent) => expand(indent, width)));
}

const SYMBOLS: Readonly<Record<string, string>> = {
  '×': '*',
  '·': '*',
  '÷': '/',
  '≤': '<=',
  '≥': '>=',
  '≠': '!=',
  '²': '^2',
  '³': '^3',
};
const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

/** min, max and hypot take any number of values, so max(0,5, x) would be read without complaint. */
function hasDoubtfulComma(formula: string): boolean {
  const calls: { commas: number; isTight: boolean; certain: number }[] = [];
  for (const [token] of formula.matchAll(/(?:\b(?:where|if|ifelse|clip|clamp) *)?\(|\)|(?<![\w.])\d+,(?=\d)|,/gi)) {
    // A function of exactly three values needs both its commas.
    if (token.endsWith('(')) calls.push({ commas: 0, isTight: false, certain: token === '(' ? 1 : 2 });
    else if (token === ')') calls.pop();
    else if (calls.length > 0) {
      const call = calls.at(-1)!;
      call.isTight ||= token !== ',';
      if (++call.commas > call.certain && call.isTight) return true;
    }
  }
  return false;
}

export const DECIMAL_COMMA =
  'Write decimals with a point, not a comma, and put a space after each comma between values.';

function tidyFormula(text: string, path: KeyPath): string | number {
  const plain = text
    .replace(ODD_SPACES, ' ')
    .replace(DASHES, '-')
    .replace(/[×·÷≤≥≠²³]/g, (symbol) => SYMBOLS[symbol])
    .replace(/(?<![\p{L}\p{N}_])π(?![\p{L}\p{N}_])/gu, 'pi')
    .replace(/(?<![\p{L}\p{N}_.])(\d+(?:\.\d*)?|\.\d+)d(?=[+-]?\d)/giu, '$1e');
  if (hasDoubtfulComma(plain)) throw new InputError(`a comma between digits is ambiguous here. ${DECIMAL_COMMA}`, path);
  return plain !== text && NUMBER.test(plain) ? Number(plain) : plain;
}

/** The values with plain signs in their numbers and formulas, and 1d-3 as 1e-3. */
export function tidyValues(value: unknown, path: KeyPath = []): unknown {
  if (path.length > MOST_NESTING) {
    throw new InputError(`values nest more than ${MOST_NESTING} deep, or an alias holds itself.`, path.slice(0, 2));
  }
  if (typeof value === 'string') {
    const section = bareName(`${path[0]}`);
    const isOwnText = path.length <= 2 && !section.startsWith('defin') && isVerbatimKey(`${path.at(-1)}`);
    const isDataPath = section === 'data' && (path.length === 2 || /^(file|column)$/.test(bareName(`${path[2]}`)));
    const isPath =
      isDataPath || (path.length === 2 && /\.afc$/i.test(value)) || (path.length === 1 && isMeshFile(value));
    return isOwnText || isPath ? value : tidyFormula(value, path);
  }
  if (Array.isArray(value)) return value.map((item, k) => tidyValues(item, [...path, k]));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, tidyValues(item, [...path, key])]));
}
