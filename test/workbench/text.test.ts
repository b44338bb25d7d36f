import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { suggestionsAt } from '../../apps/web/editor/completion.js';
import { readLink, writeLink } from '../../apps/web/state/link.js';
import { withCells, withEnd, withLimiter, withScheme } from '../../apps/web/state/rewrite.js';
import { BUILT_IN_NAMES, builtInSource } from '../../src/case/catalogue.js';
import { caseJsonSchema } from '../../src/case/json-schema.js';
import { keyReference } from '../../src/case/key-reference.js';
import { MESHES } from '../../src/case/mesh-table.js';
import { EQUATIONS } from '../../src/equations/table.js';
import { SCHEMES } from '../../src/schemes/table.js';

const schema = caseJsonSchema();

describe('the JSON Schema', () => {
  const validate = new Ajv({ strict: false }).compile(schema);

  it('accepts every built-in case', () => {
    expect(BUILT_IN_NAMES.filter((name) => !validate(parse(builtInSource(name).text, { merge: true })))).toEqual([]);
  });

  it.each([
    { equation: { type: 'euler', gama: 1.4 } },
    { equation: { type: 'burgers', gamma: 1.4 } },
    { mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [4] } },
    { boundaries: { left: 'wal' } },
    { scheme: { limiter: 'minmod' } },
    { time: {} },
    { outputs: {} },
  ])('refuses %j', (change) => {
    expect(validate({ ...parse(builtInSource('sod').text), ...change })).toBe(false);
  });

  it('gives the key reference a line for every key of every table', () => {
    const page = keyReference();
    const keys = [...EQUATIONS, ...MESHES, ...SCHEMES].flatMap((row) => Object.keys(row.keys));
    expect(keys.filter((key) => !page.includes(`| \`${key}\` |`))).toEqual([]);
    expect(page).toContain('| `gamma` | number | `1.4` |');
  });
});

describe('completion', () => {
  const labels = (marked) => {
    const [before, after] = marked.split('|');
    const from = before.length - /\w*$/.exec(before)[0].length;
    const names = { variables: ['rho', 'p'], boundaries: ['inlet'] };
    return suggestionsAt(before + after, from, before.length, schema, names).map(({ label }) => label);
  };

  it.each([
    ['title: a\nbou|\ntime: { end: 1 }', 'boundaries', 'title'],
    ['equation: { type: euler, g| }', 'gamma', 'bathymetry'],
    ['equation:\n  type: shallow-water\n  b|\n', 'bathymetry', 'gamma'],
    ['equation: { type: m| }', 'mhd', 'cartesian'],
    ['equation: e|', 'euler', 'sin'],
    ['scheme: { type: semi-discrete, limiter: m| }', 'mood', 'wall'],
    ['boundaries:\n  i|', 'inlet', 'rho'],
    ['boundaries:\n  left:\n    - { type: inflow, r| }', 'rho', 'inlet'],
    ['boundaries: { left: w| }', 'wall', 'mood'],
    ['initial:\n  p: 1\n  r|', 'rho', 'p'],
    ['define: { radius: 1 }\ninitial: { rho: "1 + ra|" }', 'radius', 'gamma'],
    ['Equation: { Type: Shallow_Water, b| }', 'bathymetry', 'gamma'],
    ['IC:\n  Pressure: 1\n  r|', 'rho', 'p'],
    ['time: { dt: 1, e| }', 'end', 'step'],
    ['```yaml\ninitial: { rho: er| }\n```', 'erfc', 'hash'],
    ['equation: { bathymetry: x }\ninitial: { h: 1 - b| }', 'bathymetry', 'wall'],
    ['output: { formats: [png, v|] }', 'vtk', 'viridis'],
  ])('in %j offers %s and not %s', (marked, wanted, unwanted) => {
    expect(labels(marked)).toContain(wanted);
    expect(labels(marked)).not.toContain(unwanted);
  });
});

describe('a control that rewrites the case', () => {
  it('changes nothing else', () => {
    const text = '# mine\nmesh:\n  cells: [ 4,4 ]   # coarse\ntime: {end: 1}\n';
    expect(withCells(text, [8, 6])).toBe('# mine\nmesh:\n  cells: [8, 6]   # coarse\ntime: {end: 1}\n');
    expect(withLimiter(text, 'none')).toBe(text.replace('time', 'scheme: { limiter: none }\ntime'));
  });

  it('finds its keys in any spelling, and in a pasted fence', () => {
    const text = 'Grid:\n  Cells: 4 # coarse\nScheme: { Limiter: MOOD }\nTime: { tlim: 1 }\n';
    const rewrite = (typed) => withEnd(withLimiter(withCells(typed, [8, 6]), 'none'), 2);
    const wanted = 'Grid:\n  Cells: [8, 6] # coarse\nScheme: { Limiter: none }\nTime: { tlim: 2 }\n';
    expect(rewrite(text)).toBe(wanted);
    expect(rewrite(`\`\`\`yaml\n${text.replace('  ', '\t')}\`\`\``).trim()).toBe(wanted.trim());
  });

  it.each([
    'mesh:\n  cells:\n  - 4\n  - 4\nscheme:\n  type: one-step\ntime: { end: 1 }',
    '{"mesh": {"cells": [4, 4]}, "scheme": "one-step", "time": {"end": 1}}',
    'time: { end: 1 }\r\nmesh: { cells: [4, 4] }\r\nscheme: one-step\r\n',
  ])('reads back from %j', (text) => {
    const values = { mesh: { cells: [8, 6] }, scheme: { type: 'one-step', limiter: 'none' }, time: { end: 1 } };
    expect(parse(withLimiter(withCells(text, [8, 6]), 'none'))).toEqual(values);
    expect(parse(withScheme(text, { type: 'ader', order: 5 })).scheme).toEqual({ type: 'ader', order: 5 });
  });
});

describe('a link', () => {
  const file = {
    name: 'é & #.yaml',
    text: 'title: ρ ≥ 0 & 100%\n',
    files: new Map([['a b.msh', Uint8Array.of(0, 255, 10)]]),
  };

  it('carries a case with its mesh', async () => {
    expect(await readLink(new URL(await writeLink({ file }), 'http://localhost').hash)).toEqual({ file });
  });

  it('is refused wherever it is cut, and when a letter of its text is wrong', async () => {
    const link = await writeLink({ file });
    for (let end = 2; end < link.length; end++) await expect(readLink(link.slice(0, end))).rejects.toThrow('damaged');
    await expect(
      readLink(`${link.slice(0, -12)}${link.at(-12) === 'A' ? 'B' : 'A'}${link.slice(-11)}`),
    ).rejects.toThrow('damaged');
  });
});
