import { describe, expect, it } from 'vitest';
import { compare } from '../../../../src/run/compare.js';
import { Simulation } from '../../../../src/run/simulation.js';
import { cellTable, solve } from '../../../../src/run/solve.js';
import { meanWhere } from '../../../../src/verify/mesh-runs.js';
import { caseOf, testGpu } from '../../../support.js';

const SLOW = 120_000;
const BOX = { x: [0, 1], y: [0, 1] };
const HEXAGONS = { type: 'polygons', ...BOX, cells: [5, 6], staggered: true };
const TRIANGLES = { type: 'triangles', ...BOX, cells: [6, 6], staggered: true };
const MAGNETISED = { rho: 1, u: 0.4, v: 0.1, Bx: 0.5, By: 0.3, p: 1 };

function noisyFlow(equation, mesh, state, { noise = 1e-8, scheme = {}, end = 100, boundaries } = {}) {
  const noisy = ([name, value], k) => [
    name,
    `${value} + ${noise} * sin(${1000 + 371 * k} * x * y + 777 * x + 333 * y^2)`,
  ];
  // Noise in Bx and By has sources, which only Powell's term carries away.
  const clean = 'Bx' in state && scheme.divergence !== 'powell' ? { Bx: state.Bx, By: state.By } : {};
  return caseOf({
    equation,
    mesh,
    initial: { ...Object.fromEntries(Object.entries(state).map(noisy)), ...clean },
    boundaries: boundaries ?? { default: { type: 'farfield', ...state } },
    scheme: { limiter: 'none', ...scheme },
    time: { end },
  });
}

it.for([
  ['a slow wave that leaves polygons', 'euler', HEXAGONS, { rho: 1, u: 1, v: 0.7, p: 1 }],
  ['MHD on triangles', 'mhd', TRIANGLES, MAGNETISED],
  ['MHD on triangles with the source', 'mhd', TRIANGLES, MAGNETISED, { divergence: 'powell' }],
  ['MHD on polygons', 'mhd', HEXAGONS, MAGNETISED],
  [
    'upwinded virtual elements',
    { type: 'advection', velocity: [-1, -2] },
    { ...HEXAGONS, shape: 'triangle', y: [0, 3.2], cells: [8, 30] },
    { q: 1 },
    { splitting: 'jacobian' },
  ],
])('noise leaves through the far field: %s', { timeout: SLOW }, async ([, equation, mesh, state, scheme]) => {
  const simulation = await Simulation.create(noisyFlow(equation, mesh, state, { scheme }));
  await simulation.advance(undefined, { steps: 600 });
  const values = (await cellTable(simulation))[Object.keys(state)[0]];
  expect(Math.max(...values.map((value) => Math.abs(value - 1)))).toBeLessThan(1e-9);
});

it.for([
  ['gas flows along right triangles', 'euler', { cells: [4, 4], staggered: false }, { rho: 1, u: 2, v: 0, p: 1 }],
  ['sound rings in thin triangles', 'acoustics', { cells: [5, 5], y: [0, 0.1] }, { p: 1, u: 0, v: 0 }, 'wall'],
])('noise does not grow at walls where %s', async ([, equation, shape, state, ends = 'periodic']) => {
  const boundaries = { default: 'wall', left: ends, right: ends };
  const simulation = await Simulation.create(noisyFlow(equation, { ...TRIANGLES, ...shape }, state, { boundaries }));
  await simulation.advance(undefined, { steps: 1500 });
  const { u } = await cellTable(simulation);
  expect(Math.max(...u.map((value) => Math.abs(value - state.u)))).toBeLessThan(1e-8);
});

it('the GPU takes far-field data without eigenvectors as the reference does', { timeout: SLOW }, async () => {
  const checked = noisyFlow('mhd', TRIANGLES, MAGNETISED, { noise: 0.02, end: 0.1 });
  expect((await compare(checked, await testGpu())).largest).toBeLessThan(2e-5);
});

// One of the four shocks of Lax and Liu's configuration 3, in a flow that enters through the bottom.
describe('a shock along an outflow boundary', () => {
  const sliding = (end) =>
    caseOf({
      equation: 'euler',
      mesh: { type: 'triangles', x: [0, 1], y: [0, 0.2], cells: [30, 6] },
      initial: { rho: 'x < 0.6 ? 0.138 : 0.5323', u: 'x < 0.6 ? 1.206 : 0', v: 1.206, p: 'x < 0.6 ? 0.029 : 0.3' },
      boundaries: 'outflow',
      time: { end },
    });

  it('leaves the state of the jump conditions behind', async () => {
    const { cells } = await solve(sliding(0.8));
    const behind = (name) => meanWhere(cells, name, (x) => x > 0.36 && x < 0.5);
    expect(Math.abs(behind('rho') / 0.5323 - 1)).toBeLessThan(0.03);
    expect(Math.abs(behind('p') / 0.3 - 1)).toBeLessThan(0.03);
    expect(Math.abs(behind('v') / 1.206 - 1)).toBeLessThan(0.01);
  });

  it('is the same on the GPU', { timeout: SLOW }, async () => {
    expect((await compare(sliding(0.02), await testGpu())).largest).toBeLessThan(2e-5);
  });
});

describe('an atmosphere between walls', () => {
  const STILL = { rho: 'exp(-y)', p: 'exp(-y)', u: 0, v: 0 };
  const atmosphere = (type, rows, end) =>
    caseOf({
      equation: { type: 'euler', gravity: [0, -1] },
      mesh: { type, x: [0, 9 / rows], y: [0, 3], cells: [3, rows], jitter: 0.2 },
      initial: STILL,
      exact: STILL,
      boundaries: { left: 'periodic', right: 'periodic', default: 'wall' },
      time: { end },
    });

  it.for(['triangles', 'polygons'])('stays at rest to third order on coarse %s', async (type) => {
    const error = async (rows) => (await solve(atmosphere(type, rows, 1))).summary.errors.rho.linf;
    const [coarse, fine] = [await error(12), await error(24)];
    expect(Math.log2(coarse / fine)).toBeGreaterThan(2.7);
    // A tenth of h³ times the third derivative.
    expect(coarse).toBeLessThan(0.1 * 0.25 ** 3);
  });

  it('is the same on the GPU', { timeout: SLOW }, async () => {
    expect((await compare(atmosphere('triangles', 6, 0.5), await testGpu())).largest).toBeLessThan(2e-5);
  });
});
