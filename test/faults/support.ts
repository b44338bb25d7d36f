import { readFileSync } from 'node:fs';
import { checkCase } from '../../src/index.js';

/** One of the case files in this folder. */
export const read = (name, overrides) =>
  checkCase({ name, text: readFileSync(new URL(`${name}.yaml`, import.meta.url), 'utf8') }, overrides);
