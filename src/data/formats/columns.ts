import { range } from 'd3-array';
import { suggest } from '../../errors.js';
import type { Interval } from '../../mesh/mesh.js';
import { bareName, lookUp, matchName, type Words } from '../../spelling.js';
import { checkCount, refuse } from '../dataset.js';
import type { Cells } from '../raster.js';
import { readSheet, type Sheet } from './csv.js';

/** What the columns of a CSV file mean. */

const AXIS_WORDS: Words = {
  t: 't time zeit temps tiempo seconds',
  x: 'x east easting lon long longitude',
  y: 'y north northing lat latitude',
};
const MOST_ROWS = 2 ** 22;
/** Points make a regular grid if rounding has moved them by less than this share of its cells. */
const SLACK = 1e-4;

const withoutUnit = (name: string): string => name.replace(/\s*[([/].*$/, '');
const axisOf = (name: string): string | undefined => lookUp(bareName(withoutUnit(name)), AXIS_WORDS);

/** The values at some places, in the order of the places: along one axis, or by y and then x. */
export interface Points {
  readonly places: readonly Float64Array[];
  readonly values: Float64Array;
}

/** The columns of the arguments, then that of the value. */
function chooseColumns({ names, isText }: Sheet, column?: string | number): number[] {
  const hasHeader = names.some(Boolean);
  const choices = hasHeader ? names : names.map((_, k) => `${k + 1}`);
  const named = (word: string): number => {
    const [whole, bare] = [choices, choices.map(withoutUnit)].map((list) =>
      list.indexOf(matchName(word, list) ?? '\0'),
    );
    if (choices.filter((name) => name === word).length > 1) refuse(`two columns have the name ${word}. Rename one.`);
    const found = [whole, bare, /^\d+$/.test(word) && Number(word) <= names.length ? Number(word) - 1 : -1].find(
      (k) => k >= 0,
    );
    return found ?? refuse(`it has no column ${word}. ${suggest(word, choices)}`);
  };
  const wanted = column === undefined ? undefined : named(`${column}`);
  const [t, x, y] = ['t', 'x', 'y'].map((axis) => names.findIndex((name, k) => k !== wanted && axisOf(name) === axis));
  const isField = names.length > 2 && x >= 0 && y >= 0;
  const single = [t, x, y].find((k) => k >= 0);
  const isUnnamedField = single === undefined && names.length === 3 && !isText.includes(true) && wanted === undefined;
  const places = isField ? [x, y] : isUnnamedField ? [0, 1] : [single ?? 0];
  const rest = range(names.length).filter((k) => !places.includes(k));
  const others = rest.every((k) => isText[k]) ? rest : rest.filter((k) => !isText[k]);
  if (others.length === 0 || places.includes(wanted!))
    refuse('it needs a column of times or places, and another of values.');
  if (wanted === undefined && others.length > 1)
    refuse(
      `it has several columns of values. Name one as column. ${suggest(
        '',
        others.map((k) => choices[k]),
      )}`,
    );
  return [...places, wanted ?? others[0]];
}

export function readPoints(text: string, column?: string | number, noData?: number): Points {
  const sheet = readSheet(text, (name) => axisOf(name) !== undefined || name === column);
  const { lines } = sheet;
  checkCount(lines.length, MOST_ROWS);
  const columns = sheet.read(chooseColumns(sheet, column));
  const values = columns.pop()!.map((value) => (value === noData ? NaN : value));
  for (const numbers of columns.length === 1 ? [...columns, values] : columns) {
    const row = numbers.findIndex((value) => !Number.isFinite(value));
    if (row >= 0) refuse(`line ${lines[row]} lacks a number. Fill it in, or remove the line.`);
  }
  const compare = (a: number, b: number): number =>
    columns.at(-1)![a] - columns.at(-1)![b] || columns[0][a] - columns[0][b];
  const order = range(lines.length)
    .sort(compare)
    .filter((row, k, sorted) => {
      if (k === 0 || compare(sorted[k - 1], row) !== 0) return true;
      if (Object.is(values[sorted[k - 1]], values[row])) return false;
      const place = columns.map((numbers) => numbers[row]).join(', ');
      return refuse(
        `lines ${lines[sorted[k - 1]]} and ${lines[row]} give different values at ${place}. Keep one, or move it a little.`,
      );
    });
  if (order.length <= columns.length) refuse(`it needs ${columns.length + 1} rows or more.`);
  const sorted = (numbers: Float64Array): Float64Array => Float64Array.from(order, (row) => numbers[row]);
  return { places: columns.map(sorted), values: sorted(values) };
}

/** The points as the centres of cells, if they fill a regular grid. */
export function asCells({ places: [xs, ys], values }: Points): Cells | undefined {
  const nx = ys.findIndex((y) => y !== ys[0]);
  const ny = ys.length / nx;
  if (nx < 2 || !Number.isInteger(ny)) return undefined;
  const [dx, dy] = [(xs[nx - 1] - xs[0]) / (nx - 1), (ys.at(-1)! - ys[0]) / (ny - 1)];
  const isRegular = xs.every(
    (x, k) =>
      Math.abs((x - xs[0]) / dx - (k % nx)) < SLACK && Math.abs((ys[k] - ys[0]) / dy - Math.floor(k / nx)) < SLACK,
  );
  const ends = (first: number, width: number, count: number): Interval => [
    first - width / 2,
    first + (count - 0.5) * width,
  ];
  return isRegular ? { cells: [nx, ny], values, x: ends(xs[0], dx, nx), y: ends(ys[0], dy, ny) } : undefined;
}
