import { z } from 'zod';
import type { Dataset } from '../data/dataset.js';
import { INTERPOLATIONS, Raster } from '../data/raster.js';
import { readDataset } from '../data/read-dataset.js';
import { Table } from '../data/table.js';
import { InputError, type KeyPath } from '../errors.js';
import { variable, type Formula } from '../expression/formula.js';
import { isReserved } from '../expression/functions.js';
import { count, interval, real, withConstants } from '../expression/keys.js';
import { checkName } from '../expression/names.js';
import type { Scope } from '../expression/parse.js';
import { callKey, withArguments } from '../expression/samples.js';
import { isCartesian, type Mesh } from '../mesh/mesh.js';
import { readKeys, readMapping } from './read-keys.js';
import type { FileReader } from './source.js';

/** The key `data`: files that formulas use by name. */

export const dataKeys = {
  file: z.string().min(1).describe('A .npy, ESRI ASCII, GeoTIFF or CSV file. The path starts at the case file.'),
  x: interval().optional().describe('The left and the right edge of a grid of values. A .npy file needs it.'),
  y: interval().optional().describe('Its bottom and top edge.'),
  interpolation: z
    .enum(INTERPOLATIONS)
    .optional()
    .describe('How a grid is filled in. The default is conservative for .npy, and else linear.'),
  noData: real().optional().describe("A value that marks missing data, beside NaN and the file's own mark."),
  column: z
    .union([z.string(), z.number()], { error: 'expected a name or a number.' })
    .optional()
    .describe('The column of values in a CSV file: its name, or its number from 1.'),
  band: count().optional().describe('The band of a GeoTIFF, from 1.'),
};

export type DataSettings = Record<string, z.output<z.ZodObject<typeof dataKeys>>>;

export interface CaseData {
  readonly settings: DataSettings;
  readonly sets: ReadonlyMap<string, Dataset>;
  /** What formulas get from them. */
  readonly scope: Scope;
}

interface Context {
  readonly define: Record<string, unknown>;
  readonly readFile: FileReader;
  /** The constants of the case, given the names of its data. */
  constants(data: Scope): Scope;
  warn(message: string): void;
}

/** Reads a file that a key names, and blames that key and that file for whatever is wrong with it. */
export function fromFile<T>(file: string, path: KeyPath, readFile: FileReader, read: (bytes: Uint8Array) => T): T {
  let prefix = '';
  try {
    const bytes = readFile(file);
    prefix = `${file}: `;
    return read(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(prefix + error.problem, path) : error;
  }
}

export function readData(value: unknown, { define, readFile, constants, warn }: Context): CaseData {
  const given = Object.entries(readMapping(value ?? {}, ['data']));
  // The keys of the data may use definitions, and other definitions may use the data.
  const unread = new Map(
    given.flatMap(([name]) => [name, callKey(name)].map((key) => [key, variable(`later ${name}`)])),
  );
  const settings: DataSettings = {};
  const sets = new Map<string, Dataset>();
  const scope = new Map<string, Formula>();
  for (const [name, written] of given) {
    const path = ['data', name];
    checkName(name, path, [...Object.keys(define), '__proto__', ...(isReserved(name) ? [name] : [])]);
    const keys = typeof written === 'string' ? { file: written } : written;
    const { file, ...options } = (settings[name] = withConstants(constants(unread), () =>
      readKeys(dataKeys, keys, path),
    ));
    const note = (message: string): void => warn(`${file}: ${message}`);
    const set = fromFile(file, path, readFile, (bytes) => readDataset(bytes, options, note));
    sets.set(name, set);
    scope.set(callKey(name), set.body);
    if (!(set instanceof Table)) scope.set(name, withArguments(set.body, [variable('x'), variable('y')]));
  }
  return { settings, sets, scope };
}

/** An array that was indexed [x, y] fits no less than one that was indexed [y, x], but its shape may give it away. */
export function warnOfTransposes({ settings, sets }: CaseData, mesh: Mesh, warn: (message: string) => void): void {
  if (!isCartesian(mesh)) return;
  const [nx, ny] = mesh.cells;
  for (const [name, set] of sets) {
    if (!(set instanceof Raster) || !settings[name].x || nx === ny || set.nx !== ny || set.ny !== nx) continue;
    warn(
      `data.${name} has ${set.ny} rows along y and ${set.nx} columns along x, and the mesh has them the other way round. ` +
        'If the array is indexed [x, y], save its transpose.',
    );
  }
}
