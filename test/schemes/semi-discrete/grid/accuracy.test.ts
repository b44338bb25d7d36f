import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { builtInCase, compare, solve } from '../../../../src/index.js';
import { totalVariation } from '../../../../src/verify/grid-checks.js';
import { BACKENDS, caseOf, on, sharedFile, testGpu } from '../../../support.js';

function tube({ along = 'x', rho = 1, speed = 1, length = 1 } = {}) {
  const [low, high, ...others] =
    along === 'x' ? ['left', 'right', 'bottom', 'top'] : ['bottom', 'top', 'left', 'right'];
  const extents = [
    [0, length],
    [0, 0.02 * length],
  ];
  const [x, y] = along === 'x' ? extents : extents.toReversed();
  const p = rho * speed ** 2;
  return caseOf({
    equation: 'euler',
    mesh: { type: 'cartesian', x, y, cells: along === 'x' ? [100, 2] : [2, 100] },
    initial: {
      rho: `${along} < ${length / 2} ? ${rho} : ${rho / 8}`,
      p: `${along} < ${length / 2} ? ${p} : ${p / 10}`,
    },
    exact: 'riemann',
    boundaries: { [low]: 'outflow', [high]: 'outflow', [others[0]]: 'periodic', [others[1]]: 'periodic' },
    time: { end: (0.2 * length) / speed },
  });
}

describe.each(BACKENDS)('on the %s', (backend) => {
  it('solves the vortex at third order and limits nothing', async () => {
    const { summary } = await solve(builtInCase('isentropic-vortex', { 'mesh.cells': [40, 40] }), await on(backend));
    expect(summary.errors.rho.l1).toBeLessThan(8e-5);
    expect(summary.limitedFraction).toBe(0);
    expect(summary.time).toBe(1);
  });

  it.each(['x', 'y'])("solves Sod's tube along %s", async (along) => {
    const { summary, cells } = await solve(tube({ along }), await on(backend));
    expect(summary.errors.rho.l1).toBeLessThan(4.2e-3);
    expect(
      totalVariation(
        cells.rho.filter((_, k) => along === 'x' || k % 2 === 0),
        100,
      ),
    ).toBeLessThan(0.93);
  });

  it('gives the same relative error in SI and in astrophysical cgs units', async () => {
    const error = async (units) =>
      (await solve(tube(units), await on(backend))).summary.errors.rho.l1 / (units.rho ?? 1);
    const plain = await error({});
    expect((await error({ rho: 1.2, speed: 290, length: 10 })) / plain).toBeCloseTo(1, 2);
    expect((await error({ rho: 1.7e-24, speed: 3e6, length: 3e18 })) / plain).toBeCloseTo(1, 2);
  });

  it('opens a traffic fan', async () => {
    expect((await solve(builtInCase('traffic'), await on(backend))).summary.errors.rho.l1).toBeLessThan(3e-3);
  });
});

const SMALL = { 'mesh.cells': [13, 9], 'time.end': 0.3 };

it.each([
  ['isentropic-vortex', { 'mesh.cells': [37, 23] }],
  ['isentropic-vortex', { ...SMALL, scheme: { limiter: 'none', splitting: 'jacobian' } }],
  ['isentropic-vortex', { ...SMALL, scheme: { limiter: 'none', splitting: 'steger-warming' } }],
  ['isentropic-vortex', { ...SMALL, scheme: { limiter: 'none', splitting: 'van-leer-hanel' } }],
  ['isentropic-vortex', { ...SMALL, 'equation.gravity': ['0.3*sin(t)', '0.1*cos(x)'], boundaries: 'farfield' }],
  ['burgers-sine-2d', { 'mesh.cells': [12, 10], 'time.end': 0.04, 'scheme.limiter': 'blend' }],
  ['alfven-wave', { 'mesh.cells': [16, 9], 'time.end': 0.3 }],
  ['orszag-tang', { 'mesh.cells': [16, 14], 'time.end': 0.03 }],
  ['forward-step', { 'mesh.cells': [15, 10], 'time.end': 0.1 }],
  ['double-mach', { 'mesh.cells': [18, 6], 'time.end': 0.01 }],
])('the GPU follows the reference on %s with %j', async (name, overrides) => {
  const { differences, cpu } = await compare(builtInCase(name, overrides), await testGpu());
  for (const [variable, { largest }] of Object.entries(differences)) {
    expect(largest / Math.max(1, cpu.max[variable]), variable).toBeLessThan(2e-5);
  }
});

// The paper finds second order for Steger and Warming's splitting where a velocity changes sign, as it does here.
it.each([
  ['jacobian', 2.5],
  ['steger-warming', 2],
  ['van-leer-hanel', 2.5],
])('the %s splitting converges', async (splitting, order) => {
  const error = async (n) => {
    const overrides = { 'mesh.cells': [n, n], 'time.end': 0.25, scheme: { splitting, limiter: 'none' } };
    return (await solve(builtInCase('isentropic-vortex', overrides))).summary.errors.rho.l1;
  };
  expect(Math.log2((await error(20)) / (await error(40)))).toBeGreaterThan(order);
});

it('the Alfvén wave converges at third order', async () => {
  const error = async (n) =>
    (await solve(builtInCase('alfven-wave', { 'mesh.cells': [2 * n, n], 'time.end': 0.25 }))).summary.errors.Bx.l1;
  expect(Math.log2((await error(10)) / (await error(20)))).toBeGreaterThan(2.8);
});

it('Euler typed as formulas matches the built-in equation to rounding', async () => {
  const overrides = { 'mesh.cells': [12, 12], 'scheme.limiter': 'none' };
  const [typed, builtIn] = [
    await solve(builtInCase('custom-euler-vortex', overrides)),
    await solve(builtInCase('isentropic-vortex', overrides)),
  ];
  typed.cells.rho.forEach((rho, k) => expect(rho).toBeCloseTo(builtIn.cells.rho[k], 13));
});

it('Orszag-Tang on 64² is within 3.2% of Athena++', async (context) => {
  const reference = readFileSync(sharedFile(context, 'reference/orszag-tang-density-64.csv'), 'utf8')
    .trim()
    .split(/[,\n]/)
    .map(Number);
  const { cells } = await solve(builtInCase('orszag-tang', { 'mesh.cells': [64, 64] }));
  const distance = reference.reduce((sum, rho, k) => sum + Math.abs(rho - cells.rho[k]), 0);
  expect(distance / reference.reduce((sum, rho) => sum + rho)).toBeLessThan(0.032);
});

it('warns of a field that is not divergence-free, and of no other', () => {
  expect(builtInCase('orszag-tang', { 'mesh.cells': [8, 8], 'initial.Bx': 'x' }).warnings.join()).toMatch(
    /divergence-free/,
  );
  for (const name of ['orszag-tang', 'rotor', 'alfven-wave', 'mhd-vortex', 'shock-cloud', 'brio-wu']) {
    expect(builtInCase(name).warnings).toEqual([]);
  }
});

it('measures div B', async () => {
  const overrides = {
    'mesh.cells': [8, 8],
    'initial.Bx': '3*x',
    'initial.By': 'y',
    boundaries: 'outflow',
    'time.end': 1e-9,
  };
  const { measures } = (await solve(builtInCase('orszag-tang', overrides))).summary;
  expect(measures.divergenceIntegral).toBeCloseTo(4, 5);
  expect(measures.divergenceFlux).toBeCloseTo(4, 5);
});
