import { describe, expect, it } from 'vitest';
import { Simulation, solve } from '../../src/index.js';
import { caseOf, on, verdictsOf } from '../support.js';

const BOX = {
  equation: 'euler',
  mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [8, 8], obstacles: [{ x: [0.5, 0.75], y: [0.25, 0.5] }] },
  initial: { rho: '1 + x*y', u: 0.5, p: 'x < 0.25 ? 10 : 1' },
  boundaries: 'wall',
  time: { end: 0.05 },
};
const OUTPUT = {
  probes: { face: [0.5, 0.3], corner: [1, 1] },
  integrals: { mass: 'rho', swirl: 'vorticity^2' },
  forces: ['left', 'obstacles'],
};
const UNJITTERED = { type: 'triangles', x: [0, 1], y: [0, 1], cells: [3, 3] };

it.each(['closed box, adaptive grid, cpu', 'closed box, polygons, cpu', 'drum, grid, cpu', 'drum, triangles, cpu'])(
  'the check "%s" passes',
  async (only) => expect(await verdictsOf('measurements', only)).toEqual(['pass']),
);

it('the GPU measures what the reference does, whatever its batches, and takes the same steps as without', async () => {
  const [checked, options] = [caseOf({ ...BOX, output: OUTPUT }), await on('gpu')];
  const [expected, found, plain] = [
    await solve(checked),
    await solve(checked, options),
    await solve(caseOf(BOX), options),
  ];
  expect(found.cells).toEqual(plain.cells);
  const numbers = ({ probes, forces, surfaces, summary }) =>
    [probes, forces, surfaces.obstacles, summary.integrals].flatMap(Object.values).flat();
  expect(numbers(found)).toHaveLength(numbers(expected).length);
  numbers(found).forEach((value, k) => expect(value).toBeCloseTo(numbers(expected)[k], 3));

  const stepwise = await Simulation.create(checked, options);
  while (!stepwise.isFinished) await stepwise.advance(undefined, { steps: 1 });
  expect([stepwise.series('probes'), stepwise.series('forces')]).toEqual([found.probes, found.forces]);
  stepwise.dispose();
});

it.each([
  ['a grid', { type: 'cartesian', cells: [4, 4] }, {}],
  ['a grid of fifth order', { type: 'cartesian', cells: [4, 4] }, { order: 5 }],
  ['triangles', { type: 'triangles', cells: [3, 3], jitter: 0.2 }, {}],
  ['polygons', { type: 'polygons', cells: [3, 3], jitter: 0.2 }, {}],
  ['a line', { type: 'line', cells: 4, y: undefined }, {}],
])('a parabola is measured exactly on %s, in large units', async (_, mesh, scheme) => {
  const isLine = mesh.type === 'line';
  const simulation = await Simulation.create(
    caseOf({
      equation: 'burgers',
      mesh: { x: [0, 3000], y: [0, 1000], ...mesh },
      initial: { q: 'x^2 + x*y' },
      boundaries: 'outflow',
      scheme,
      time: { end: 1e-6 },
      output: { probes: { a: isLine ? 700 : [700, 200] }, integrals: { moment: 'q*x' } },
    }),
  );
  expect(simulation.series('probes').a_q[0] / (isLine ? 49e4 : 63e4)).toBeCloseTo(1, 11);
  expect((await simulation.integrals()).moment / (isLine ? 20.25e12 : 24.75e15)).toBeCloseTo(1, 11);
});

it('the energies of the history are those of the state, in its units', async () => {
  const initial = { rho: 2e3, u: 3, w: 4, p: 6e4, Bx: 100, Bz: 200 };
  const mesh = { type: 'line', x: [0, 10], cells: 4 };
  const values = { equation: { type: 'mhd', gamma: 2 }, mesh, initial, boundaries: 'periodic', time: { end: 1 } };
  const { integrals } = await (await Simulation.create(caseOf(values))).diagnostics();
  expect(Object.keys(integrals)).toEqual(['kinetic', 'thermal', 'magnetic']);
  [25e4, 6e5, 25e4].forEach((energy, k) => expect(Object.values(integrals)[k]).toBeCloseTo(energy, 6));
});

it('a stream presses on a wall and on its outlet with its pressure alone, and coefficients count what is above the free one', async () => {
  const { summary, surfaces } = await solve(
    caseOf({
      equation: 'euler',
      mesh: { ...UNJITTERED, x: [0, 600], y: [0, 300] },
      initial: { rho: 1.2, u: 50, p: 1e5 },
      boundaries: { left: 'inflow', right: 'outflow', default: 'wall' },
      time: { end: 0.1 },
      output: { forces: ['top', 'right'], freeStream: { rho: 1, u: 100, p: 9e4, length: 600, pivot: [150, 0] } },
    }),
  );
  const close = (values) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 2)]));
  expect(summary.forces.top).toMatchObject(close({ fx: 0, fy: 6e7, moment: 9e9, massFlow: 0, cl: 2, cd: 0, cm: 0.5 }));
  expect(summary.forces.right).toMatchObject(close({ fx: 3e7, massFlow: 18000, energyFlow: 15e3 * (3.5e5 + 1500) }));
  expect(surfaces.top.x).toEqual([500, 300, 100]);
  expect(surfaces.top.Cp[0]).toBeCloseTo(2, 9);
});

it.each([
  [{ probes: { a: [0.6, 0.3] } }, {}, 'output.probes.a: [0.6, 0.3] is inside an obstacle'],
  [{ probes: { a: [1.01, 0.3] } }, {}, 'outside the domain, which has x from 0 to 1 and y from 0 to 1'],
  [{ probes: { a: [0.5, -0.01] } }, { mesh: UNJITTERED }, 'is outside the domain'],
  [{ probes: { a: 0.5 } }, {}, 'a probe has two numbers'],
  [{ forces: ['lefft'] }, {}, 'output.forces[0]: the mesh has no boundary "lefft". Did you mean "left"?'],
  [{ forces: 'top' }, { boundaries: 'periodic' }, 'top is periodic'],
  [
    { forces: 'top' },
    { equation: 'burgers', initial: { q: 1 }, mesh: UNJITTERED },
    'forces need an equation of gas or water',
  ],
  [{ forces: 'top' }, { scheme: { order: 4 }, 'mesh.obstacles': null }, 'this scheme gives no forces'],
  [{ forces: 'top', freeStream: { rho: 1, p: 1 } }, {}, 'a stream at rest'],
  [{ forces: 'top', freeStream: { u: 1, p: 1 } }, {}, 'output.freeStream.rho: this key is missing'],
  [{ integrals: { time: 'rho' } }, {}, 'the history has a column of this name'],
  [{ integrals: { a: 'rhoo' } }, {}, 'output.integrals.a'],
])('%j is refused before any step', (output, overrides, message) => {
  expect(() => caseOf({ ...BOX, output }, overrides)).toThrow(message);
});

describe('a steady run', () => {
  const STREAM = {
    equation: { type: 'advection', velocity: [1, 0] },
    mesh: { ...UNJITTERED, jitter: 0.2 },
    initial: { q: 0 },
    boundaries: { left: { type: 'inflow', q: 1 }, default: 'outflow' },
    time: { end: 1e12, steady: 1e-6 },
  };

  it('stops by itself however late its end, with local steps where a boundary sets the flow', async () => {
    const checked = caseOf(STREAM);
    const { summary } = await solve(checked);
    expect(summary).toMatchObject({ converged: true, min: { q: expect.closeTo(1, 4) } });
    expect(checked.description.scheme.localSteps).toBe(true);
    expect(caseOf(STREAM, { boundaries: 'outflow' }).description.scheme.localSteps).toBe(false);
  });

  it('waits for a boundary that starts late, but not for a flow that is steady from the start', async () => {
    const late = await solve(caseOf(STREAM, { 'boundaries.left.q': 't > 10' }));
    expect(late.summary.min.q).toBeCloseTo(1, 4);
    expect((await solve(caseOf(STREAM, { 'boundaries.left.q': 0 }))).summary).toMatchObject({
      converged: true,
      steps: 100,
    });
  });
});
