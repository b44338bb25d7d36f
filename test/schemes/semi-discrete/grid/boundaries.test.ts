import { describe, expect, it } from 'vitest';
import { solve } from '../../../../src/index.js';
import { valueAt } from '../../../../src/verify/grid-checks.js';
import { BACKENDS, caseOf, on } from '../../../support.js';

const box = (cells, changes) =>
  caseOf({
    equation: 'euler',
    mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells },
    time: { end: 0.1 },
    ...changes,
  });
const blast = { rho: 1, u: 0.3, v: -0.2, p: 'hypot(x - 0.3, y - 0.4) < 0.2 ? 100 : 0.1' };

describe.each(BACKENDS)('on the %s', (backend) => {
  const drift = backend === 'gpu' ? 1e-6 : 1e-13;

  it.each(['periodic', 'wall'])('a %s box keeps its mass and energy while the fallback acts', async (boundaries) => {
    const { summary } = await solve(box([14, 11], { initial: blast, boundaries }), await on(backend));
    expect(summary.limitedFraction).toBeGreaterThan(0);
    expect(summary.drift.rho).toBeLessThan(drift);
    expect(summary.drift.E).toBeLessThan(drift);
  });

  it('an obstacle one cell thick lets nothing through', async () => {
    const mesh = { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [10, 8], obstacles: [{ x: [0.6, 0.7], y: [0, 1] }] };
    const { summary, cells } = await solve(
      box([], { mesh, initial: { ...blast, u: 0, v: 0 }, boundaries: 'wall' }),
      await on(backend),
    );
    expect(summary.cells).toBe(72);
    expect(summary.drift.rho).toBeLessThan(drift);
    expect(valueAt(cells, 'p', 0.55, 0.4)).toBeGreaterThan(5);
    expect(valueAt(cells, 'p', 0.75, 0.4)).toBeCloseTo(0.1, 6);
  });

  it('a wall is a plane of symmetry', async () => {
    const initial = { rho: 1, p: '1 + exp(-30*((abs(x) - 0.2)^2 + (y - 0.5)^2))' };
    const half = await solve(box([8, 8], { initial, boundaries: 'wall' }), await on(backend));
    const mesh = { type: 'cartesian', x: [-1, 1], y: [0, 1], cells: [16, 8] };
    const whole = await solve(box([], { mesh, initial, boundaries: 'wall' }), await on(backend));
    half.cells.p.forEach((p, k) =>
      expect(p).toBeCloseTo(valueAt(whole.cells, 'p', half.cells.x[k], half.cells.y[k]), 5),
    );
  });

  it('inflow that varies in time keeps the third order', async () => {
    const wave = { rho: '1 + 0.2*sin(2*pi*(x + y - 5*t))', u: 3, v: 2, p: 1 };
    const error = async (n) =>
      (await solve(box([n, n], { initial: wave, exact: wave, boundaries: 'inflow' }), await on(backend))).summary.errors
        .rho.l1;
    expect(Math.log2((await error(10)) / (await error(20)))).toBeGreaterThan(2.8);
  });

  it('`where` may move with time', async () => {
    const left = [
      { type: 'inflow', where: 't > 0.05 && y > 0.5', rho: 2, u: 3, p: 1 },
      { type: 'inflow', rho: 1, u: 3, p: 1 },
    ];
    const changes = { initial: { rho: 1, u: 3, p: 1 }, boundaries: { left, default: 'outflow' } };
    const { cells } = await solve(box([20, 6], changes), await on(backend));
    expect(valueAt(cells, 'rho', 0.03, 0.9)).toBeCloseTo(2, 1);
    expect(valueAt(cells, 'rho', 0.28, 0.9)).toBeCloseTo(1, 1);
    expect(valueAt(cells, 'rho', 0.03, 0.1)).toBeCloseTo(1, 1);
  });

  it('a pulse leaves through the far field, which then holds its state', async () => {
    const far = { type: 'farfield', rho: 1, u: 0.2, p: 1 };
    const initial = { rho: 1, u: 0.2, p: '1 + 0.01*exp(-100*(x - 0.5)^2)' };
    const changes = { initial, boundaries: { left: far, right: far, default: 'periodic' }, time: { end: 1 } };
    const { summary } = await solve(box([30, 1], changes), await on(backend));
    expect(Math.max(summary.max.p - 1, 1 - summary.min.p)).toBeLessThan(1e-4);
  });

  it('gravity accelerates a gas as it should', async () => {
    const exact = { rho: 1, u: '2*t^2', v: '-3*t', p: 1 };
    const equation = { type: 'euler', gravity: ['4*t', -3] };
    const { summary } = await solve(
      box([6, 5], { equation, initial: exact, exact, boundaries: 'periodic' }),
      await on(backend),
    );
    for (const name of ['u', 'v', 'p']) expect(summary.errors[name].linf).toBeLessThan(1e-5);
  });
});
