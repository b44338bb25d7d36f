import { describe, expect, it } from 'vitest';
import { builtInCase, Simulation, solve } from '../../../src/index.js';
import { unknownsOf } from '../../../src/verify/line-runs.js';
import { caseOf, verdictsOf } from '../../support.js';

const SCHEMES = [
  { type: 'ader-dg', order: 3 },
  { type: 'ader', order: 3 },
  { type: 'ader', order: 5 },
  { type: 'ader', order: 4, pointUpdate: 'riemann', limitedPoints: 'riemann', flux: 'roe' },
];

const tube = (left, right, end, scheme, changes = {}) =>
  caseOf({
    equation: 'euler',
    mesh: { type: 'line', x: [0, 1], cells: 40 },
    initial: Object.fromEntries(['rho', 'u', 'p'].map((name, k) => [name, `x < 0.5 ? ${left[k]} : ${right[k]}`])),
    exact: 'riemann',
    boundaries: 'outflow',
    scheme,
    time: { end },
    ...changes,
  });

it.each(['Table 2.1, N = 2', 'Table 3.1, N = 0', 'Table 3.1, N = 2', 'equal schemes'])(
  'reproduces %s',
  async (only) => {
    expect(await verdictsOf('ader', only)).toEqual(['pass']);
  },
);

describe.each(SCHEMES)('%j', (scheme) => {
  it("solves Sod's tube", async () => {
    const { summary } = await solve(tube([1, 0, 1], [0.125, 0, 0.1], 0.2, scheme));
    expect(summary.errors.rho.l1).toBeLessThan(0.02);
    expect(summary.max.rho).toBeLessThan(1.001);
  });

  it('stays positive near vacuum and in a blast, and conserves between walls', async () => {
    for (const [left, right, end] of [
      [[1, -3, 0.4], [1, 3, 0.4], 0.1],
      [[1, 0, 1000], [0.01, 0, 0.01], 0.006],
    ]) {
      const { summary } = await solve(tube(left, right, end, scheme, { boundaries: 'wall', exact: undefined }));
      expect(Math.min(summary.min.rho, summary.min.p)).toBeGreaterThan(0);
      expect(Math.max(summary.drift.rho, summary.drift.E)).toBeLessThan(1e-13);
    }
  });

  it('keeps its order through an inflow on uneven cells', async () => {
    const errorOn = async (cells) => {
      const checked = caseOf({
        equation: { type: 'advection', velocity: 1 },
        mesh: { type: 'line', x: [0, 1], cells, widths: '1 + x' },
        initial: { q: 'sin(5*x)' },
        exact: { q: 'sin(5*(x - t))' },
        boundaries: { left: 'inflow', right: 'outflow' },
        scheme: { ...scheme, limiter: 'none' },
        time: { end: 1 },
      });
      return (await solve(checked)).summary.errors.q.l1;
    };
    expect(Math.log2((await errorOn(16)) / (await errorOn(32)))).toBeGreaterThan(scheme.order - 0.3);
  });

  it('resumes to the same bits', async () => {
    const checked = builtInCase('ader-burgers-shock', { 'mesh.cells': 20, scheme });
    const [whole, resumed] = [await Simulation.create(checked), await Simulation.create(checked)];
    await whole.advance(0.08);
    await resumed.restore(whole.state, whole.solver.save());
    for (const simulation of [whole, resumed]) await simulation.advance();
    expect(await unknownsOf(resumed)).toEqual(await unknownsOf(whole));
  });
});

describe('a network', () => {
  const small = { 'scheme.order': 3, 'time.end': 35 };

  it('cancels the waves that meet on its last edge', async () => {
    const { cells } = await solve(builtInCase('ader-network', small));
    const largest = (from, to) => Math.max(...cells.q.filter((_, i) => cells.x[i] > from && cells.x[i] < to));
    expect(largest(25, 45)).toBeCloseTo(1 / 4, 1);
    expect(largest(95, 100)).toBeLessThan(0.01);
  });

  it('conserves on a closed loop', async () => {
    const edges = [
      { name: 'main', length: 1, speed: 1, feeds: { slow: 0.3, fast: 0.7 } },
      { name: 'slow', length: 0.5, speed: 0.5, feeds: { main: 1 } },
      { name: 'fast', length: 0.5, speed: 2, feeds: { main: 1 } },
    ];
    const changes = {
      ...small,
      'equation.edges': edges,
      mesh: { type: 'line', x: [0, 2], cells: 16 },
      'initial.q': 'x',
      'time.end': 3,
    };
    expect((await solve(builtInCase('ader-network', changes))).summary.drift.q).toBeLessThan(1e-13);
  });

  it.each([
    [
      { 'equation.edges': [{ length: 125, speed: 1, feeds: { 1: 0.9 } }] },
      /edges\[0\]\.feeds: the shares add up to 0\.9/,
    ],
    [{ 'equation.edges': [{ length: 125, speed: 1, feeds: { 7: 1 } }] }, /no such edge/],
    [{ 'mesh.cells': 60 }, /mesh\.cells: edge 1 ends at x = 5, inside a cell/],
    [{ 'mesh.x': [0, 100] }, /Give \[0, 125\]/],
    [{ scheme: { type: 'ader' } }, /no junctions.*ader-dg/],
  ])('refuses %j', (overrides, message) => {
    expect(() => builtInCase('ader-network', overrides)).toThrow(message);
  });
});

it('warns of a CFL number beyond the limit', () => {
  expect(builtInCase('ader-dg-sine', { 'scheme.cfl': 0.2 }).warnings).toEqual([expect.stringContaining('0.103')]);
  expect(builtInCase('ader-acoustics', { 'scheme.cfl': 0.1 }).warnings).toEqual([expect.stringContaining('0.066')]);
});
