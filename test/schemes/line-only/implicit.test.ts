import { describe, expect, it } from 'vitest';
import { builtInCase, Simulation, solve } from '../../../src/index.js';
import { CyclicBand } from '../../../src/math/cyclic-band.js';
import { unknownsOf } from '../../../src/verify/line-runs.js';
import { verdictsOf } from '../../support.js';

const errorOf = async (name, overrides) =>
  Object.values((await solve(builtInCase(name, overrides))).summary.errors)[0].l1;
const LEFTWARDS = { 'equation.velocity': -1, 'exact.q': 'sin(2*pi*(x + t))' };

it.each([
  ['summation-by-parts', ''],
  ['ader', 'Table 4.1'],
  ['ader', 'Figures 4.8'],
])('verifies %s %s', async (method, only) => {
  expect(await verdictsOf(method, only)).toEqual(['pass']);
});

it.each([1, 2, 5, 8, 51])('solves a cyclic band of size %i with nothing on its diagonal', (size) => {
  const weights = [
    [-3, 0.5],
    [-1, 4],
    [2, -1],
  ];
  const solution = Array.from({ length: size }, (_, k) => Math.sin(k * k + 1));
  const values = Float64Array.from(solution, (_, k) =>
    weights.reduce((sum, [offset, weight]) => sum + weight * solution.at((k + offset) % size), 0),
  );
  new CyclicBand(size, 3, (add) =>
    solution.forEach((_, k) => weights.forEach(([offset, weight]) => add(k, k + offset, weight))),
  ).solve(values);
  expect([...values]).toEqual(solution.map((value) => expect.closeTo(value, 12)));
});

describe.each([
  { type: 'classical' },
  { type: 'summation-by-parts' },
  { type: 'implicit', method: 'modified', order: 5 },
  { type: 'implicit', method: 'finite-volume' },
  { type: 'implicit', method: 'dirk' },
])('%j', (scheme) => {
  it('treats both directions alike', async () => {
    expect(await errorOf('implicit-sine', { scheme, ...LEFTWARDS })).toBeCloseTo(
      await errorOf('implicit-sine', { scheme }),
      11,
    );
  });

  it('refuses what is not linear with constant coefficients', () => {
    const vary = (overrides) => () => builtInCase('implicit-sine', { scheme, ...overrides });
    expect(vary({ equation: 'burgers' })).toThrow(/burgers case: it is for linear equations only/);
    expect(vary({ 'equation.velocity': '1 + x' })).toThrow(/vary with neither x nor t/);
    expect(vary({ 'mesh.widths': '1 + x' })).toThrow(/equal width/);
    expect(vary({ boundaries: 'outflow' })).toThrow(/periodic boundaries, not outflow/);
  });
});

describe('implicit steps', () => {
  it.each(['single-step', 'modified', 'finite-volume'])(
    '%s stays stable when outputs come faster than its steps',
    async (method) => {
      const simulation = await Simulation.create(builtInCase('implicit-sine', { 'scheme.method': method }));
      for (let k = 1; k <= 100; k++) await simulation.advance(0.02 * k);
      expect((await simulation.summary()).errors.q.l1).toBeLessThan(0.01);
    },
  );

  it('stretch to the end, and resume to the same bits', async () => {
    const checked = builtInCase('implicit-sine', { 'scheme.order': 5, 'time.end': 1.01 });
    const [whole, resumed] = [await Simulation.create(checked), await Simulation.create(checked)];
    await whole.advance(undefined, { steps: 5 });
    await resumed.restore(whole.state, whole.solver.save());
    for (const simulation of [whole, resumed]) await simulation.advance();
    expect(whole.steps).toBe(13);
    expect(await unknownsOf(resumed)).toEqual(await unknownsOf(whole));
  });

  it('solve acoustics, whose third wave stands still', async () => {
    const overrides = {
      'define.forward': 'sin(pi*behind)',
      'define.backward': 'cos(pi*ahead)',
      'initial.u': 'forward - backward',
      scheme: { type: 'implicit', order: 5 },
    };
    expect(await errorOf('ader-acoustics', overrides)).toBeLessThan(1e-5);
  });

  it('give a slow wave a safe step, and say so', async () => {
    const checked = builtInCase('implicit-box', { 'equation.parameters.v': 3 });
    expect(checked.warnings).toEqual([expect.stringContaining('Radau')]);
    expect((await solve(checked)).summary.errors.rho.l1).toBeLessThan(0.1);
  });

  it('warn below the limit', () => {
    const overrides = { scheme: { type: 'implicit', method: 'modified', order: 5, cfl: 2 } };
    expect(builtInCase('implicit-sine', overrides).warnings).toEqual([expect.stringContaining('2.43')]);
  });

  it.each([
    [{ 'scheme.method': 'dirk', 'scheme.order': 5 }, /dirk has order 3, not 5/],
    [{ 'scheme.downwindSlope': 'next-cell' }, /modified of order 5/],
    [{ 'equation.flux.x': ['q', '-rho'] }, /not hyperbolic/],
    [{ 'equation.flux.x': ['rho + q', 'q'] }, /not hyperbolic/],
  ])('refuse %j', (overrides, message) => {
    expect(() => builtInCase('implicit-box', overrides)).toThrow(message);
  });
});

describe('summation by parts', () => {
  it('conserves the energy of any banded norm, in any units', async () => {
    const overrides = { 'scheme.norm': { average: 0.9, point: 0.3, neighbour: 0.05 }, 'initial.q': '1e9*exp(sin(x))' };
    const simulation = await Simulation.create(builtInCase('sbp-central', overrides));
    const before = (await simulation.diagnostics()).measures.centralEnergy;
    await simulation.advance();
    expect(before).toBeGreaterThan(1e19);
    expect((await simulation.diagnostics()).measures.centralEnergy / before).toBeCloseTo(1, 13);
  });

  it('relaxes constant data', async () => {
    expect((await solve(builtInCase('sbp-upwind', { 'initial.q': 0.3, 'time.end': 1 }))).summary.max.q).toBeCloseTo(
      0.3,
      14,
    );
  });

  it('refuses weights that are no norm, and warns beyond the CFL limit', () => {
    expect(() => builtInCase('sbp-central', { 'scheme.norm': { point: 0.1 } })).toThrow(/negative energy/);
    expect(builtInCase('sbp-central', { 'scheme.cfl': 0.7 }).warnings).toEqual([expect.stringContaining('0.684')]);
  });
});
