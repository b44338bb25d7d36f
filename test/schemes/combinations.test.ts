import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { builtInCase } from '../../src/case/catalogue.js';
import { InputError } from '../../src/errors.js';
import { SCHEMES } from '../../src/schemes/table.js';
import { MESH_KINDS, sampleCase } from '../../src/verify/combinations/samples.js';
import { supportMatrix } from '../../src/verify/combinations/support-matrix.js';
import { attempt, checkOnGpu, checkSteps, combinationsOf, labelOf } from '../../src/verify/combinations/walk.js';
import { testGpu } from '../support.js';

const misses = (findings) =>
  findings
    .filter(({ expected, measured }) => !expected.holds(measured))
    .map(({ what, measured }) => `${what} ${measured}`);

const tried = new Set();

/** A refusal must say what to do, and each scheme that it offers must take the case. */
function expectAlternatives({ message }, combination) {
  expect(message).toMatch(/These work|Choices: |[Uu]se \w/);
  const offers = /These work: (.*)/.exec(message)?.[1] ?? '';
  for (const [, type, order] of offers.matchAll(/([\w-]+) \(order (\d)/g)) {
    const offered = { ...combination, scheme: { type, order: Number(order) } };
    if (tried.has(JSON.stringify(offered))) continue;
    tried.add(JSON.stringify(offered));
    expect.soft(attempt(offered).message, message).toBeUndefined();
  }
}

describe.each(SCHEMES.map((row) => [row.name, row]))('%s', (_name, row) => {
  it('follows a smooth wave and conserves, or refuses with alternatives, for each equation and limiter', async () => {
    const findings = [];
    for (const combination of combinationsOf(row)) {
      const outcome = attempt(combination);
      if (outcome instanceof InputError) expectAlternatives(outcome, combination);
      // Another row of the type may take the case, and is run in its own turn.
      else if (outcome.scheme === row) findings.push(...(await checkSteps(labelOf(combination), outcome)));
    }
    expect(findings).not.toEqual([]);
    expect(misses(findings)).toEqual([]);
  });
});

it('a refusal names the meshes on which the same scheme would serve', () => {
  const lake = (type) => () =>
    builtInCase('ripa-lake-ripple', {
      mesh: { type, x: [0, 2], y: [0, 2], cells: [4, 4] },
    });
  expect(lake('cartesian')).toThrow(/It can on other meshes: triangles, polygons\. These work: .*global-flux/);
  expect(lake('triangles')).not.toThrow();
});

const distinct = (values) => [...new Set(values)];

it.each(distinct(SCHEMES.map(({ type }) => type)))('%s refuses the meshes and limiters that it lacks', (type) => {
  const limiters = distinct(SCHEMES.flatMap((row) => row.limiters));
  for (const mesh of MESH_KINDS) {
    const rows = SCHEMES.filter((row) => row.type === type && row.meshes.includes(mesh));
    const lacking = limiters.filter((limiter) => !rows.some((row) => row.limiters.includes(limiter)));
    for (const limiter of rows.length > 0 ? lacking : [undefined]) {
      const combination = { equation: 'advection', mesh, scheme: { type, limiter } };
      const outcome = attempt(combination);
      expect(outcome, JSON.stringify(combination)).toBeInstanceOf(InputError);
      expectAlternatives(outcome, combination);
    }
  }
});

it('notices a scheme that runs backwards', async () => {
  const checked = sampleCase({ equation: 'advection', mesh: 'line', scheme: { type: 'semi-discrete' } });
  const { problem } = checked;
  const flux = (out, o, state, i, nx, ny, site) => problem.equation.flux(out, o, state, i, -nx, -ny, site);
  const reference = (_problem, options) =>
    checked.scheme.reference({ ...problem, equation: { ...problem.equation, flux } }, options);
  const [error] = await checkSteps('reversed', { ...checked, scheme: { ...checked.scheme, reference } });
  expect(error.measured).toBeCloseTo(2, 0);
  expect(misses([error])).toHaveLength(1);
});

it.each([
  ['finite-volume', 'cartesian', 'kpp'],
  ['global-flux', 'cartesian', 'isentropic-euler'],
])('%s on a %s mesh solves %s on the GPU as in f64', async (type, mesh, equation) => {
  const checked = sampleCase({ equation, mesh, scheme: { type } });
  expect(misses([await checkOnGpu(type, checked, await testGpu())])).toEqual([]);
});

it('has its support matrix in the manual', async () => {
  const path = '../../docs/schemes.md';
  const page = readFileSync(new URL(path, import.meta.url), 'utf8');
  await expect(page.replace(/^\| mesh \|.*(\n\|.*)*/m, supportMatrix)).toMatchFileSnapshot(path);
});
