import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { checkCase, InputError } from '../../src/index.js';
import { caseYaml } from '../../src/io/case-file.js';
import { checkFile, CLEAN } from './support.js';

/** The reader's promise: a case, or an InputError that names the file. */
function readsOrRefuses(read) {
  try {
    return read().problem !== undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.startsWith('my.yaml');
  }
}

function pathsOf(value, prefix = '') {
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, inner]) => [prefix + key, ...pathsOf(inner, `${prefix}${key}.`)]);
}

describe('the case reader', () => {
  it('reads or refuses a case after any edit of its text', () => {
    const typed = fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom(...'\n\t\r“”−\0\ufeff', '&a ', '*a', '<<: ', '? ', '!!'),
    );
    const edits = fc.array(fc.tuple(fc.nat(CLEAN.length), fc.nat(6), typed), { minLength: 1, maxLength: 3 });
    const apply = (text, [at, length, added]) => text.slice(0, at) + added + text.slice(at + length);
    const holds = (changes) => readsOrRefuses(() => checkFile(changes.reduce(apply, CLEAN)));
    fc.assert(fc.property(edits, holds), { seed: 6, numRuns: 500 });
  });

  it('reads or refuses any value under any key', () => {
    const keys = [
      ...pathsOf(parse(CLEAN)),
      'exact',
      'scheme',
      'scheme.order',
      'mesh.obstacles',
      '__proto__.x',
      'initial.toString',
    ];
    const odd = fc.constantFrom(NaN, Infinity, 0, -1, 1e308, 1e-320, 'constructor', '1/0', [], {}, [[]], true, {
      toString: 1,
    });
    // Whole numbers stay small, since some are counts of cells.
    const values = fc.oneof(
      odd,
      fc.anything({ maxDepth: 2, values: [fc.string(), fc.integer({ min: -3, max: 9 }), odd] }),
    );
    const holds = (key, value) => readsOrRefuses(() => checkCase({ name: 'my.yaml', text: CLEAN }, { [key]: value }));
    fc.assert(fc.property(fc.constantFrom(...keys), values, holds), { seed: 6, numRuns: 500 });
    expect({}.x).toBeUndefined();
  });

  it('reads or refuses any bytes', () => {
    const holds = (bytes) => readsOrRefuses(() => checkFile(bytes));
    fc.assert(fc.property(fc.uint8Array({ maxLength: 60 }), holds), { seed: 6, numRuns: 500 });
  });

  it('reads back the case.yaml of a case with any title and numbers', () => {
    const titles = fc.string({
      unit: fc.oneof(fc.string({ unit: 'grapheme', maxLength: 1 }), fc.constantFrom(...'“”‘’"\':#[\n\t ')),
    });
    const holds = (title, u) => {
      const checked = checkCase(
        { name: 'my.yaml', text: CLEAN },
        { title, 'initial.u': u + 0, 'output.times': [0, 0.1] },
      );
      expect(checkFile(caseYaml(checked)).description).toEqual(checked.description);
    };
    fc.assert(fc.property(titles, fc.double({ min: -9, max: 9, noNaN: true }), holds), { seed: 6, numRuns: 150 });
  });
});
