import { refuse } from '../dataset.js';
import { looksLikeNumber, NumberReader, splitLines } from './numbers.js';

/** Columns of numbers in text, as RFC 4180, spreadsheets, `numpy.savetxt` and loggers write them. */

/** In the order in which they are trusted. A space stands for any run of blanks. */
const SEPARATORS = [';', '\t', '|', ',', ' '];
const SURVEYED_LINES = 200;

export interface Sheet {
  /** One to a column. They are empty if the file has no header. */
  readonly names: readonly string[];
  /** By column, whether it holds words and no number, as remarks do. */
  readonly isText: readonly boolean[];
  /** The line of each row, counted from 1. */
  readonly lines: readonly number[];
  /** The numbers of some columns, with NaN where one is missing. The others may hold anything. */
  read(columns: readonly number[]): Float64Array[];
}

function splitRow(line: string, separator: string): string[] {
  if (separator === ' ') return (line.match(/"[^"]*"|\S+/g) ?? []).map(unquote);
  if (!line.includes('"')) return line.split(separator).map(unquote);
  const fields = [''];
  for (const [token] of line.matchAll(/"[^"]*"|./gs)) {
    if (token === separator) fields.push('');
    else fields[fields.length - 1] += token;
  }
  return fields.map(unquote);
}

function unquote(field: string): string {
  const text = field.trim();
  return /^(".*"|'.*')$/s.test(text) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** The errors of spreadsheets, such as #DIV/0!, start like comments too. */
const isComment = (line: string): boolean => /^\s*(#(?!#*[,;\t]|[A-Z/\d]+[!?,;\t])|%|\/\/|```)/.test(line);
const numbersIn = (fields: readonly string[]): number => fields.filter(looksLikeNumber).length;

/** The one that gives the most rows of two numbers, or failing that of one number beside something else. */
function chooseSeparator(lines: readonly string[]): string {
  const surveyed = lines.filter((line) => /\d/.test(line) && !isComment(line)).slice(0, SURVEYED_LINES);
  const scores = SEPARATORS.map((separator) =>
    surveyed
      .map((line) => splitRow(line, separator))
      .reduce((sum, fields) => sum + (fields.length > 1 ? Math.min(numbersIn(fields), 2) : 0), 0),
  );
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** `isKnown` tells the header from a title above it and from a row of units below. */
export function readSheet(text: string, isKnown: (name: string) => boolean): Sheet {
  const all = splitLines(text);
  const separator = chooseSeparator(all);
  const above: string[][] = [];
  const rows: string[][] = [];
  const lines: number[] = [];
  all.forEach((line, k) => {
    const fields = splitRow(isComment(line) ? line.replace(/^[\s#%/]+/, '') : line, separator);
    if (fields.every((field) => field === '')) return;
    const count = numbersIn(rows.length > 0 ? [] : fields);
    // A row with a faulty value must not pass for a title.
    const followsHeader = (above.at(-1) ?? []).filter(Boolean).length > 1;
    const startsValues = count > 1 || (count > 0 && fields.length > 1 && (followsHeader || looksLikeNumber(fields[0])));
    if (rows.length === 0 && (isComment(line) || !startsValues)) above.push(fields);
    else if (!isComment(line)) {
      rows.push(fields);
      lines.push(k + 1);
    }
  });
  if (rows.length === 0)
    refuse(
      'it has no rows of numbers. Expected a .npy file, an ESRI ASCII grid, a GeoTIFF, or a CSV table of two or more columns.',
    );

  const widthOf = (fields: readonly string[]): number => fields.findLastIndex(Boolean) + 1;
  const width = rows.reduce((most, fields) => Math.max(most, widthOf(fields)), 0);
  const candidates = above.filter(
    (fields) => fields.filter(Boolean).length > 1 && fields.length >= widthOf(rows[0]) - 1,
  );
  const known = candidates.findLast((fields) => fields.some(isKnown));
  const header = known ?? candidates.findLast((fields) => widthOf(fields) === width);
  const expected = header ? widthOf(header) : rows[0].length;
  const odd = rows.findIndex((fields) => widthOf(fields) > expected || fields.length < Math.min(expected, width));
  if (odd >= 0) {
    const advice =
      separator === ',' && rows[odd].length > expected ? ' Decimals take a point, where commas part the values.' : '';
    refuse(
      `line ${lines[odd]} has ${rows[odd].length} columns, and ${header ? 'the header' : `line ${lines[0]}`} has ${expected}.${advice}`,
    );
  }
  // Spreadsheets leave empty columns, and pandas writes its index without a name.
  const kept = Array.from({ length: header ? expected : width }, (_, k) => k).filter((k) =>
    header ? header[k] !== '' : rows.some((fields) => fields[k]),
  );
  return {
    names: kept.map((k) => header?.[k] ?? ''),
    isText: kept.map(
      (k) => rows.some((fields) => fields[k]) && !rows.some((fields) => /^\W?\.?\d/.test(fields[k] ?? '')),
    ),
    lines,
    read(columns) {
      const numbers = new NumberReader(separator === ';');
      const values = columns.map((column) =>
        Float64Array.from(rows, (fields, row) => numbers.read(fields[kept[column]] ?? '', lines[row])),
      );
      numbers.checkDecimals();
      return values;
    },
  };
}
