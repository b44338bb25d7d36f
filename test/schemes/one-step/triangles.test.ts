import { expect, it } from 'vitest';
import { builtInCase } from '../../../src/case/catalogue.js';
import { differences } from '../../../src/run/compare.js';
import { Simulation } from '../../../src/run/simulation.js';
import { cellTable, solve } from '../../../src/run/solve.js';
import { caseOf, testGpu } from '../../support.js';

const onTriangles = (n, values) =>
  caseOf({
    mesh: { type: 'triangles', x: [0, 1], y: [0, 1], cells: [n, n], jitter: 0.2 },
    scheme: 'one-step',
    time: { end: 0.4 },
    ...values,
  });

const errorOf = async (checked, name) => (await solve(checked)).summary.errors[name].l1;

it('carries quadratic data exactly through an irregular mesh', async () => {
  const state = { q: '(x - t)^2 + (x - t)*(y + 0.7*t)' };
  const equation = { type: 'advection', velocity: [1, -0.7] };
  const checked = onTriangles(5, { equation, initial: state, exact: state, boundaries: 'inflow' });
  expect(await errorOf(checked, 'q')).toBeLessThan(1e-14);
});

const mode = {
  p: 'cos(pi*x)*cos(pi*y)*cos(sqrt(2)*pi*t)',
  u: 'sin(pi*x)*cos(pi*y)*sin(sqrt(2)*pi*t)/sqrt(2)',
  v: 'cos(pi*x)*sin(pi*y)*sin(sqrt(2)*pi*t)/sqrt(2)',
};

it('is third order for a mode between walls, and conserves it', async () => {
  const between = (n) => onTriangles(n, { equation: 'acoustics', initial: mode, exact: mode, boundaries: 'wall' });
  const { summary } = await solve(between(8));
  expect(summary.errors.p.l1 / (await errorOf(between(16), 'p'))).toBeGreaterThan(6.5);
  expect(summary.drift.p).toBeLessThan(1e-14);
}, 60_000);

it('lets a plane wave in and out through a far field', async () => {
  const wave = { p: 'sin(4*(x - t))', u: 'sin(4*(x - t))' };
  const boundaries = { left: 'farfield', right: { type: 'farfield', p: 0 }, default: 'wall' };
  const through = (n) => onTriangles(n, { equation: 'acoustics', initial: wave, exact: wave, boundaries });
  expect((await errorOf(through(8), 'p')) / (await errorOf(through(16), 'p'))).toBeGreaterThan(6);
}, 60_000);

it.each(['wall', 'outflow'])(
  'does not amplify noise between %s boundaries',
  async (boundaries) => {
    const initial = { p: 'sin(913*x + 377*y^2)', u: 'sin(713*y + 177*x^2)' };
    const { min, max } = (
      await solve(onTriangles(5, { equation: 'acoustics', initial, boundaries, time: { end: 20 } }))
    ).summary;
    expect(Math.max(max.p, max.u, -min.p, -min.u)).toBeLessThan(3);
  },
  60_000,
);

it.each([
  [{ type: 'linearised-euler', velocity: [0.6, 0] }, mode],
  [{ type: 'advection', velocity: ['cos(t) + x/4', 'y*(1 - y)'] }, { q: 'sin(3*x + 2*y)' }],
])(
  'goes on from an f64 checkpoint on the GPU, for %o',
  async (equation, initial) => {
    const checked = onTriangles(6, {
      equation,
      initial,
      boundaries: { left: 'inflow', right: 'outflow', default: 'wall' },
    });
    const [first, second] = [
      await Simulation.create(checked),
      await Simulation.create(checked, { gpu: await testGpu() }),
    ];
    await first.advance(undefined, { steps: 2 });
    await second.restore(first.state, first.solver.save());
    await Promise.all([first.advance(), second.advance()]);
    const found = differences(await cellTable(first), await cellTable(second), Object.keys(initial));
    expect(Math.max(...Object.values(found).map(({ largest }) => largest))).toBeLessThan(5e-6);
    second.dispose();
  },
  120_000,
);

it('refuses a flow through a wall, and nonlinear laws', () => {
  expect(() => builtInCase('triangle-linearised-euler', { boundaries: 'wall' })).toThrow(/crosses this wall/);
  expect(() => builtInCase('triangle-advection', { equation: 'burgers' })).toThrow(/on triangles it evolves advection/);
});
