import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { builtInCase, checkCase } from '../../../../src/index.js';
import { solve } from '../../../../src/run/solve.js';
import { beforeAndAfter, irregular, meanWhere } from '../../../../src/verify/mesh-runs.js';
import { caseOf, sharedFile } from '../../../support.js';

const KINDS = ['triangles', 'polygons'];
const square = (type, n) => ({ type, x: [0, 1], y: [0, 1], cells: [n, n], jitter: 0.2 });
const summaryOf = async (values, overrides) => (await solve(caseOf(values, overrides))).summary;
const largestChange = ({ before, after }) =>
  Math.max(
    ...['h', 'u', 'v'].flatMap((name) => after[name].map((value, cell) => Math.abs(value - before[name][cell]))),
  );

async function order(values, type, variable, overrides) {
  const error = async (n) => (await summaryOf({ ...values, mesh: square(type, n) }, overrides)).errors[variable].l1;
  return Math.log2((await error(6)) / (await error(12)));
}

describe.each(KINDS)('on %s', (type) => {
  it.for(['llf', 'jacobian'])('%s carries a quadratic without error', async (splitting) => {
    const exact = { q: '(x - t)^2 + (x - t) * (y - t/2)' };
    const { errors } = await summaryOf({
      equation: { type: 'advection', velocity: [1, 0.5] },
      mesh: square(type, 4),
      initial: exact,
      exact,
      boundaries: { left: 'inflow', bottom: 'inflow', default: 'outflow' },
      scheme: { splitting, limiter: 'none' },
      time: { end: 0.01, step: 1e-4 },
    });
    expect(errors.q.linf).toBeLessThan(1e-8);
  });

  it('keeps third order between walls, under gravity', async () => {
    const air = { rho: 'exp(-y)', p: 'exp(-y)' };
    const values = {
      equation: { type: 'euler', gravity: [0, -1] },
      initial: air,
      exact: air,
      boundaries: 'wall',
      time: { end: 0.3 },
    };
    expect(await order(values, type, 'p')).toBeGreaterThan(2.5);
  });

  it('keeps third order where sound comes and goes', async () => {
    const wave = {
      p: 'sin(3*(0.6*x + 0.8*y - t))',
      u: '0.6*sin(3*(0.6*x + 0.8*y - t))',
      v: '0.8*sin(3*(0.6*x + 0.8*y - t))',
    };
    const values = {
      equation: { type: 'acoustics' },
      initial: wave,
      exact: wave,
      boundaries: 'farfield',
      time: { end: 0.4 },
    };
    expect(await order(values, type, 'p', { 'scheme.limiter': 'none' })).toBeGreaterThan(2.5);
  });

  it.for(['ripa-lake-at-rest', 'ripa-isobaric'])('holds %s with the limiter on', async (name) => {
    expect(largestChange(await beforeAndAfter(name, { ...irregular(type, 8), 'time.end': 2 }))).toBeLessThan(1e-12);
  });

  it('holds a lake over a steep step', async () => {
    const step = { equation: { type: 'shallow-water', bathymetry: 'bed' }, define: { bed: 'x + y/3 < 21 ? 0 : 3.5' } };
    const lake = { initial: { h: '4 - bed' }, exact: { h: '4 - bed' }, boundaries: 'wall', 'time.end': 2 };
    expect(
      largestChange(await beforeAndAfter('ripa-lake-at-rest', { ...irregular(type, 8), ...step, ...lake })),
    ).toBeLessThan(1e-12);
  });

  it.for(['mood', 'blend'])("%s gives Sod's plateau, and conserves", async (limiter) => {
    const { summary, cells } = await solve(
      caseOf({
        equation: { type: 'euler' },
        mesh: { ...square(type, 1), y: [0, 0.05], cells: [40, 2] },
        initial: { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' },
        boundaries: 'wall',
        scheme: { limiter },
        time: { end: 0.2 },
      }),
    );
    expect(meanWhere(cells, 'p', (x) => x > 0.55 && x < 0.78) / 0.30313).toBeCloseTo(1, 1.5);
    expect(summary.limitedFraction).toBeGreaterThan(0);
    expect(Math.max(summary.drift.rho, summary.drift.E)).toBeLessThan(1e-13);
  });
});

it('lets a Mach 2000 jet in with the mass that its nozzle gives', async () => {
  const { summary } = await solve(
    builtInCase('jet-mach-2000', { ...irregular('triangles', 20, 10), 'time.end': 3e-4 }),
  );
  expect((summary.totals.rho - 0.25) / (5 * 800 * 0.1 * 3e-4)).toBeCloseTo(1, 0);
  expect(summary.min.p).toBeGreaterThan(0);
});

it.for(['mood', 'blend'])('%s lets a dam break into very shallow water', async (limiter) => {
  const { min, max } = await summaryOf({
    equation: { type: 'shallow-water' },
    mesh: square('triangles', 10),
    initial: { h: 'x + y/2 < 0.6 ? 1 : 0.001' },
    boundaries: 'wall',
    scheme: { limiter },
    time: { end: 0.15 },
  });
  expect(min.h).toBeGreaterThan(0);
  // No water outruns the front of a dam break onto a dry bed.
  expect(max.u).toBeLessThan(2 * Math.sqrt(9.81));
});

it('keeps KPP within the bounds of its data', async () => {
  const { summary } = await solve(builtInCase('kpp', { 'mesh.cells': [10, 12] }));
  expect(summary.min.q).toBeGreaterThan(Math.PI / 4 - 1e-12);
  expect(summary.max.q).toBeLessThan(3.5 * Math.PI + 1e-12);
});

it('reaches the same steady flow with local steps', async () => {
  const values = {
    equation: { type: 'advection', velocity: [1, 0.5] },
    mesh: square('triangles', 4),
    initial: { q: 0 },
    exact: { q: '(y - x/2)^2' },
    boundaries: 'inflow',
    scheme: { limiter: 'none', localSteps: true },
    time: { end: 6 },
  };
  expect((await summaryOf(values)).errors.q.linf).toBeLessThan(1e-8);
});

it.for([
  'annulus.msh',
  'couette-flow.msh',
  'cylinder_stokes.msh',
  'mixedtriquad.msh',
  'p2d.msh',
  'quadratic_tri.msh',
  'square_bin_physnames.msh',
  'square_binary.msh',
  'square_periodic.msh',
])('keeps a uniform flow on %s', async (file, context) => {
  const readFile = () => readFileSync(sharedFile(context, `meshes/${file}`));
  const text = `{ equation: euler, initial: &flow { rho: 1, u: 0.3, v: -0.2, p: 1 }, exact: *flow, time: { end: 0.01 } }`;
  const boundaries = file === 'square_periodic.msh' ? 'periodic' : 'farfield';
  for (const variant of [{}, { quadrilaterals: 'keep' }, { dual: true }]) {
    const { summary } = await solve(
      checkCase({ name: 'flow.yaml', text, readFile }, { mesh: { file, ...variant }, boundaries }),
    );
    expect(Math.max(...Object.values(summary.errors).map(({ linf }) => linf))).toBeLessThan(1e-13);
  }
});

describe('bad input', () => {
  it.for([
    ['ripa-lake-at-rest', { 'initial.h': '0.5 - bed' }, /dry land/],
    ['alfven-wave', { 'mesh.type': 'triangles', 'scheme.splitting': 'jacobian' }, /eigen-decomposition.*Use llf/],
    ['ripa-lake-at-rest', { 'boundaries.left': 'periodic' }, /left is periodic, and no other/],
    ['ripa-lake-at-rest', { 'mesh.jitter': 0.7 }, /mesh\.jitter/],
  ])('%s with %o is refused', ([name, overrides, message]) => {
    expect(() => builtInCase(name, overrides)).toThrow(message);
  });

  it('refuses a polygon that is not star-shaped', () => {
    const dart = 'NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 0\n1 0\n0.1 0.1\n0 1\nNMARK= 0\n';
    const text = `{ equation: burgers, mesh: { file: dart.su2, quadrilaterals: keep }, initial: { q: 1 }, boundaries: outflow, time: { end: 1 } }`;
    expect(() => checkCase({ name: 'dart.yaml', text, readFile: () => new TextEncoder().encode(dart) })).toThrow(
      /not star-shaped/,
    );
  });
});
