import { readFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { checkCase } from '../../src/index.js';
import '../../src/node/index.js';

/** The files in samples/ hold this on 6 × 4 cells. NumPy wrote the arrays, and GDAL the TIFFs. */
export const plane = (x, y) => 2 * x + 4 * y - 110;
export const EXTENT = { x: [10, 16], y: [20, 24] };
export const sampleFile = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url));

/** A case whose files are given as text or bytes, or else are samples. */
export const caseWith = (values, files = {}, overrides = {}) =>
  checkCase(
    { name: 'test.yaml', text: stringify(values), readFile: (path) => Buffer.from(files[path] ?? sampleFile(path)) },
    overrides,
  );

export const largestGap = (values, expected) =>
  Math.max(...Array.from(values, (value, k) => Math.abs(value - expected(k))));
