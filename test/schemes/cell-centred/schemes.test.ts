import { describe, expect, it } from 'vitest';
import { builtInCase } from '../../../src/case/catalogue.js';
import { compare } from '../../../src/run/compare.js';
import { solve } from '../../../src/run/solve.js';
import { BACKENDS, caseOf, on, testGpu, verdictsOf } from '../../support.js';

const SCHEMES = [{ type: 'global-flux' }, { type: 'finite-volume', order: 1 }, { type: 'finite-volume', order: 2 }];
const mesh = { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [12, 9] };
const water = {
  equation: { type: 'shallow-water', bathymetry: 'bed' },
  define: { bed: '0.2*x + 0.1*sin(5*x*y)' },
  mesh,
};
const largest = (values) => Math.max(...values.map(Math.abs));

it.each(['Table 2'])("reproduces the paper's %s", async (only) => {
  const verdicts = await verdictsOf('global-flux', only);
  expect(verdicts).toContain('pass');
  expect(verdicts).not.toContain('MISS');
});

describe.each(SCHEMES)('%o', (scheme) => {
  const stirred = {
    ...water,
    equation: { ...water.equation, source: { hu: '-0.3*u + 0.1*t*y', hv: '0.2*x' } },
    initial: { h: '1 - bed + 0.1*exp(-20*((x - 0.4)^2 + (y - 0.5)^2))', u: 0.2 },
    boundaries: {
      left: [
        { type: 'wall', where: 'y < 0.3' },
        { type: 'inflow', h: '1 - bed + 0.05*sin(9*t)', u: 0.2 },
      ],
      right: 'outflow',
      bottom: 'wall',
      top: 'farfield',
    },
    scheme,
    time: { end: 0.2, step: 0.004 },
  };

  it('agrees on the GPU with f64, with a bed, a source and every kind of boundary', async () => {
    expect((await compare(caseOf(stirred), await testGpu())).largest).toBeLessThan(2e-5);
  }, 60_000);

  it('keeps the mass between walls', async () => {
    expect((await solve(caseOf({ ...stirred, boundaries: 'wall' }))).summary.drift.h).toBeLessThan(1e-14);
  });

  it('takes its step from an inflow that is faster than the flow inside', async () => {
    const boundaries = { left: { type: 'inflow', q: 8 }, right: 'outflow', default: 'periodic' };
    const { summary } = await solve(
      caseOf({ equation: 'burgers', mesh, initial: { q: 0.01 }, boundaries, scheme, time: { end: 0.1 } }),
    );
    expect(summary.vetoes).toBe(0);
    expect(summary.steps).toBeGreaterThanOrEqual(24);
  });

  it('refuses MHD, and names what works', () => {
    expect(() => builtInCase('alfven-wave', { scheme })).toThrow(/divergence of B.*semi-discrete/);
  });
});

it('keeps a square wave within its bounds by minmod, and sharper than constant cells do', async () => {
  const exact = { q: 'abs(mod(x - t, 1) - 0.5) < 0.2' };
  const flow = {
    equation: { type: 'advection', velocity: [1, 0] },
    mesh: { ...mesh, cells: [40, 1] },
    initial: exact,
    exact,
  };
  const run = async (keys) =>
    (
      await solve(
        caseOf({ ...flow, boundaries: 'periodic', scheme: { type: 'finite-volume', ...keys }, time: { end: 1 } }),
      )
    ).summary;
  const [limited, unlimited, constant] = [await run({}), await run({ limiter: 'none' }), await run({ order: 1 })];
  expect(limited.min.q).toBeGreaterThanOrEqual(0);
  expect(limited.max.q).toBeLessThanOrEqual(1);
  expect(unlimited.max.q).toBeGreaterThan(1.01);
  expect(limited.errors.q.l1).toBeLessThan(0.5 * constant.errors.q.l1);
});

describe('global flux', () => {
  it.each(BACKENDS)(
    'keeps a lake at rest at every kind of boundary, on the %s',
    async (backend) => {
      const boundaries = { left: 'wall', right: 'outflow', bottom: 'inflow', top: 'wall' };
      const lake = caseOf({
        ...water,
        initial: { h: '1 - bed' },
        boundaries,
        scheme: 'global-flux',
        time: { end: 0.5 },
      });
      const { u, v } = (await solve(lake, await on(backend))).cells;
      expect(largest([...u, ...v])).toBeLessThan(backend === 'gpu' ? 1e-6 : 1e-13);
    },
    60_000,
  );

  it('keeps a steady flow through an outflow, which copied ghosts do not', async () => {
    const exact = { p: 1, u: 'x', v: '-y' };
    const flow = { equation: 'acoustics', mesh, initial: exact, exact, boundaries: 'outflow', time: { end: 0.5 } };
    const error = async (outflow) =>
      (await solve(caseOf({ ...flow, scheme: { type: 'global-flux', outflow } }))).summary.errors.u.linf;
    expect(await error('steady')).toBeLessThan(1e-14);
    expect(await error('copy')).toBeGreaterThan(1e-2);
  });

  const tube = (equation, initial, scheme = 'global-flux') =>
    caseOf({
      equation,
      mesh: { ...mesh, y: [0, 0.02], cells: [100, 2] },
      initial,
      exact: 'riemann',
      boundaries: { left: 'outflow', right: 'outflow', default: 'periodic' },
      scheme,
      time: { end: 0.1 },
    });

  it.each(BACKENDS)('opens a fan through the speed of sound, on the %s', async (backend) => {
    const options = await on(backend);
    const sod = (await solve(tube('euler', { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' }), options)).summary;
    // Toro, Table 4.3.
    expect(sod.max.u / 0.92745).toBeCloseTo(1, 1);
    expect(sod.min.p).toBeCloseTo(0.1, 5);
    // A jump that stays has an error of 0.1.
    const { errors } = (await solve(tube('burgers', { q: 'sign(x - 0.5)' }), options)).summary;
    expect(errors.q.l1).toBeLessThan(0.025);
  });

  it('keeps an expansion shock without viscosity, as published', async () => {
    const checked = tube('burgers', { q: 'sign(x - 0.5)' }, { type: 'global-flux', viscosity: 0 });
    expect((await solve(checked)).summary.errors.q.l1).toBeCloseTo(0.1, 6);
  });

  it.each([20, 40, 80])('bursts a disc of gas without undershoot on %i²', async (n) => {
    const { min } = (await solve(builtInCase('global-flux-sod', { 'mesh.cells': [n, n] }))).summary;
    expect(min.rho).toBeGreaterThan(0.1249);
    expect(min.p).toBeGreaterThan(0.0999);
  });

  it('agrees on the GPU with f64 at shocks, on stretched cells', async () => {
    const checked = builtInCase('global-flux-sod', { 'mesh.cells': [24, 16] });
    expect((await compare(checked, await testGpu())).largest).toBeLessThan(2e-5);
  });

  it('is stable with forward Euler on stretched cells', async () => {
    const scheme = { type: 'global-flux', integrator: 'forward-euler' };
    const { summary } = await solve(
      builtInCase('global-flux-acoustic-vortex', { scheme, 'mesh.cells': [40, 12], 'time.end': 3 }),
    );
    expect(summary.errors.u.linf).toBeLessThan(0.02);
  });

  it('says where a bed is not finite', async () => {
    const checked = caseOf({
      ...water,
      define: { bed: 'sqrt(x - 0.5)' },
      initial: { h: 1 },
      boundaries: 'wall',
      scheme: 'global-flux',
      time: { end: 1 },
    });
    await expect(solve(checked)).rejects.toThrow(/bathymetry: it is NaN at x = 0\.04/);
  });
});
