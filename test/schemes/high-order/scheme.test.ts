import { describe, expect, it } from 'vitest';
import { builtInCase } from '../../../src/case/catalogue.js';
import { compare } from '../../../src/run/compare.js';
import { Simulation } from '../../../src/run/simulation.js';
import { solve } from '../../../src/run/solve.js';
import { orderBetween } from '../../../src/verify/method.js';
import { caseOf, testGpu } from '../../support.js';

const box = (n) => ({ type: 'cartesian', x: [0, 1], y: [0, 1], cells: [n, n] });
const smooth = (equation, exact, boundaries, end = 0.3) => ({
  equation,
  mesh: box(6),
  initial: exact,
  exact,
  boundaries,
  time: { end },
});

const wave = 'sin(3*(0.6*x + 0.8*y - t))';
const entropyWave = { rho: '1 + 0.2*sin(3*(x + y - 0.8*t))', u: 0.5, v: 0.3, p: 1 };

/** Each has an exact solution, and the variable to judge it by. */
const FLOWS = {
  'sound between walls': [
    smooth(
      'acoustics',
      {
        p: 'cos(pi*x) * cos(pi*y) * cos(sqrt(2)*pi*t)',
        u: 'sin(pi*x) * cos(pi*y) * sin(sqrt(2)*pi*t) / sqrt(2)',
        v: 'cos(pi*x) * sin(pi*y) * sin(sqrt(2)*pi*t) / sqrt(2)',
      },
      'wall',
    ),
    'u',
  ],
  'sound through far fields': [smooth('acoustics', { p: wave, u: `0.6*${wave}`, v: `0.8*${wave}` }, 'farfield'), 'p'],
  'an entropy wave through subsonic inflows': [smooth('euler', entropyWave, 'inflow'), 'rho'],
  'an inflow that is given on the boundary alone': [
    smooth(
      { type: 'advection', velocity: [1, 0] },
      { q: 'sin(4*(t - x)) * cos(y)' },
      { left: { type: 'inflow', q: 'sin(4*t) * cos(y)' }, default: 'outflow' },
    ),
    'q',
  ],
  'an atmosphere at rest between walls': [
    smooth({ type: 'euler', gravity: [0, -2] }, { rho: 'exp(-2*y)', p: 'exp(-2*y)' }, 'wall'),
    'rho',
  ],
  'a flow that spreads': [
    smooth(
      { type: 'advection', velocity: ['x', 0.5] },
      { q: 'exp(-t) * sin(3*x*exp(-t) + 2*y - t)' },
      { bottom: 'inflow', default: 'outflow' },
    ),
    'q',
  ],
};

async function convergence(flow, variable, scheme, [coarse, fine] = [6, 12]) {
  const error = async (n) => (await solve(caseOf({ ...flow, scheme, mesh: box(n) }))).summary.errors[variable].l1;
  return orderBetween(await error(coarse), await error(fine), fine / coarse);
}

describe('the order holds', () => {
  it.each(Object.keys(FLOWS))('for %s', async (name) => {
    for (const order of [4, 5]) expect(await convergence(...FLOWS[name], { order })).toBeGreaterThan(order - 0.5);
  });

  it('without eigenvectors', async () => {
    const scheme = { order: 5, splitting: 'llf' };
    expect(await convergence(...FLOWS['an entropy wave through subsonic inflows'], scheme)).toBeGreaterThan(4.5);
  });

  it.each([
    [6, 'minimal'],
    [7, 'minimal'],
    [5, 'tensor'],
  ])('at order %i on the %s element, with the default step', async (order, element) => {
    expect(await convergence(...FLOWS['sound between walls'], { order, element }, [4, 8])).toBeGreaterThan(order - 0.5);
  });
});

it("gives the errors of the paper's Table 4", async () => {
  for (const [order, cfl, published] of [
    [3, 0.27, 6.87e-4],
    [6, 0.12, 1.2e-5],
  ]) {
    const scheme = { order, cfl, element: 'minimal', integrator: 'ssp-rk3' };
    const { summary } = await solve(builtInCase('high-order-gaussian', { scheme, 'mesh.cells': [32, 32] }));
    expect(summary.errors.q.l1 / published).toBeCloseTo(1, 2);
  }
});

it('lets no mass through walls, even if the initial flow runs into them', async () => {
  const initial = { rho: '1 + 0.1*x', u: 0.02, v: '0.03*x', p: 1 };
  const flow = { equation: 'euler', mesh: box(5), initial, boundaries: 'wall', scheme: { order: 5 }, time: { end: 1 } };
  const { drift } = (await solve(caseOf(flow))).summary;
  expect(Math.max(drift.rho, drift.E)).toBeLessThan(1e-14);
});

it('lets a strong vortex out through a uniform far field', async () => {
  const small = {
    'mesh.x': [-3, 5],
    'mesh.y': [-3, 3],
    'define.a': 'x - t',
    'define.b': 'y - t',
    'mesh.cells': [12, 9],
  };
  const boundaries = { default: { type: 'farfield', rho: 1, u: 1, v: 1, p: 1 } };
  const { summary } = await solve(
    builtInCase('isentropic-vortex', { ...small, boundaries, scheme: { order: 5 }, 'time.end': 7 }),
  );
  expect(summary.vetoes).toBe(0);
  // The core starts at half the ambient density.
  expect(summary.errors.rho.linf).toBeLessThan(0.05);
});

describe('the GPU agrees with f64', () => {
  const gate = [{ type: 'wall', where: 't > 0.1037 && y < 0.51' }, 'inflow'];
  it.each([
    [
      'for Euler with gravity and every kind of boundary',
      caseOf({
        ...smooth(
          { type: 'euler', gravity: [0, -0.1] },
          { ...entropyWave, u: 0.05, v: '0.05*y' },
          { left: gate, right: 'outflow', bottom: 'wall', top: 'farfield' },
        ),
        mesh: { ...box(6), cells: [7, 5] },
        scheme: { order: 4 },
        time: { end: 0.2, step: 0.01 },
      }),
    ],
    [
      'on the tensor element, in a uniform far field',
      builtInCase('high-order-acoustics', {
        scheme: { order: 4, element: 'tensor' },
        boundaries: { left: 'wall', default: { type: 'farfield', p: 0.1 } },
        'mesh.cells': [6, 6],
        'time.end': 0.3,
      }),
    ],
    ['for MHD', builtInCase('alfven-wave', { scheme: { order: 4 }, 'mesh.cells': [8, 4], 'time.end': 0.3 })],
    [
      'at order 7 with a varying flux',
      caseOf({ ...FLOWS['a flow that spreads'][0], scheme: { order: 7, splitting: 'llf' } }),
    ],
  ])(
    '%s',
    async (_name, checked) => {
      expect((await compare(checked, await testGpu())).largest).toBeLessThan(2e-5);
    },
    120_000,
  );

  it('in the batches of hardware', async () => {
    const gpu = Object.assign(Object.create(await testGpu()), { kernelShape: 'tiles' });
    const overrides = { 'scheme.order': 5, 'mesh.cells': [9, 8], 'boundaries.default': 'farfield', 'time.end': 0.2 };
    expect((await compare(builtInCase('isentropic-vortex', overrides), gpu)).largest).toBeLessThan(2e-5);
  });
});

describe('a shock', () => {
  const tube = (p) => ({
    equation: 'euler',
    mesh: { ...box(1), cells: [40, 1] },
    initial: { rho: 1, p: `x < 0.5 ? 1 : ${p}` },
    boundaries: 'outflow',
    scheme: { order: 5 },
    time: { end: 0.15 },
  });

  async function warnings(checked) {
    const simulation = await Simulation.create(checked);
    await simulation.advance();
    await simulation.diagnostics();
    return simulation.solver.takeWarnings();
  }

  it('that ends the run says what to change', async () => {
    await expect(solve(caseOf(tube(1e-4)))).rejects.toThrow(/order 3 and limiter mood/);
  });

  it('that the run survives gets a warning, and a coarse vortex gets none', async () => {
    expect(await warnings(caseOf(tube(0.3)))).toEqual([expect.stringMatching(/shock.*x = 0\.6.*limiter mood/)]);
    expect(await warnings(builtInCase('isentropic-vortex', { scheme: { order: 4 }, 'mesh.cells': [12, 12] }))).toEqual(
      [],
    );
  });
});

describe('the keys', () => {
  const options = (name, scheme) => builtInCase(name, { scheme, 'mesh.cells': [4, 4] });

  it('default to no limiter, an integrator of the order, and a splitting that the equation has', () => {
    const { scheme } = options('alfven-wave', { order: 6 }).description;
    expect(scheme).toMatchObject({ limiter: 'none', integrator: 'rk6', splitting: 'llf', element: 'minimal' });
    expect(options('isentropic-vortex', { order: 4 }).description.scheme.splitting).toBe('jacobian');
  });

  it.each([
    ['isentropic-vortex', { order: 8 }, /no order 8.*3, 4, 5, 6, 7/],
    ['isentropic-vortex', { order: 5, limiter: 'mood' }, /scheme\.limiter.*none/],
    ['isentropic-vortex', { order: 5, integrator: 'forward-euler' }, /scheme\.integrator.*rk5/],
    ['alfven-wave', { order: 5, splitting: 'jacobian' }, /scheme\.splitting.*Choices: llf/],
    ['global-flux-lake', { order: 5 }, /bed.*global-flux/],
  ])('of %s refuse %o', (name, scheme, message) => {
    expect(() => options(name, scheme)).toThrow(message);
  });

  it('warn of an unstable step', () => {
    expect(options('isentropic-vortex', { order: 7, cfl: 0.3 }).warnings).toEqual([expect.stringMatching(/0\.145/)]);
  });
});
