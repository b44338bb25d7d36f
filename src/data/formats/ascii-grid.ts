import type { Interval } from '../../mesh/mesh.js';
import { checkCount, refuse } from '../dataset.js';
import type { Cells } from '../raster.js';
import { NumberReader, splitLines } from './numbers.js';

/** The ESRI ASCII raster format, with GDAL's `dx` and `dy`. Rows run from the top, and may break anywhere. */

const KEYS = 'ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata(?:_value)?';
const HEADER_LINE = new RegExp(`^\\s*(${KEYS})[\\s:=]+(\\S+)\\s*$`, 'i');
const USUAL_NO_DATA = -9999;

export const isAsciiGrid = (text: string): boolean => /^\s*(ncols|nrows|xllcorner)\b/im.test(text.slice(0, 2000));

/** A mark may be written with fewer digits than the f32 that stands in the cells. */
export const isMarked = (value: number, mark: number): boolean =>
  value === mark || (Math.abs(mark) > 1e30 && Math.abs(value / mark - 1) < 1e-5);

export function readAsciiGrid(text: string): Cells {
  const lines = splitLines(text);
  const numbers = new NumberReader();
  const header = new Map<string, number>();
  let line = lines.findIndex((each) => HEADER_LINE.test(each));
  for (; line >= 0 && line < lines.length; line++) {
    if (lines[line].trim() === '') continue;
    const [, written, word] = HEADER_LINE.exec(lines[line]) ?? [];
    if (!written) break;
    const key = written.toLowerCase().replace('centre', 'center').replace('_value', '');
    if (header.has(key)) refuse(`line ${line + 1} gives ${written} a second time. Keep one.`);
    header.set(key, numbers.read(word, line + 1));
  }
  const entry = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find(Number.isFinite);
    return (
      value ?? refuse(`its header lacks ${keys.join(' or ')}: a line with that word and a number, before the values.`)
    );
  };
  const cells = [entry('ncols'), entry('nrows')] as const;
  const [nx, ny] = cells;
  if (!cells.every((count) => Number.isInteger(count) && count > 0))
    refuse('ncols and nrows must be whole and positive.');
  checkCount(nx * ny);
  const [x, y] = ['x', 'y'].map((axis, k): Interval => {
    const width = entry('cellsize', `d${axis}`);
    if (!(width > 0)) refuse('its cellsize must be positive.');
    const low = entry(`${axis}llcorner`, `${axis}llcenter`) - (header.has(`${axis}llcorner`) ? 0 : width / 2);
    return [low, low + cells[k] * width];
  });

  const noData = header.get('nodata') ?? USUAL_NO_DATA;
  const values = new Float64Array(nx * ny);
  let count = 0;
  for (; line < lines.length; line++) {
    for (const word of lines[line].match(/\S+/g) ?? []) {
      const value = numbers.read(word, line + 1);
      if (count < values.length)
        values[(ny - 1 - Math.floor(count / nx)) * nx + (count % nx)] = isMarked(value, noData) ? NaN : value;
      count++;
    }
  }
  numbers.checkDecimals();
  if (count !== values.length)
    refuse(`its header promises ${nx} columns and ${ny} rows, which is ${values.length} values, and it has ${count}.`);
  return { cells, values, x, y };
}
