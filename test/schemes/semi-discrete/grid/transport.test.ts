import { describe, expect, it } from 'vitest';
import { builtInCase, compare, Simulation, solve } from '../../../../src/index.js';
import { edgeDivergence, withPotential } from '../../../../src/run/potential.js';
import { cornersOf, forEachCell, placeOf } from '../../../../src/run/cells.js';
import { cellTable } from '../../../../src/run/solve.js';
import { largestSpread, LOPSIDED, normalFieldError } from '../../../../src/verify/checks/mhd-measures.js';
import { STANDING_ALFVEN } from '../../../../src/verify/checks/mhd-on-grids.js';
import { BACKENDS, caseOf, on, testGpu } from '../../../support.js';

const SQUARE = { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [8, 8] };
const gas = (initial, more = {}) =>
  caseOf({
    equation: 'mhd',
    mesh: SQUARE,
    initial: { rho: 1, p: 1, ...initial },
    boundaries: 'wall',
    time: { end: 0.3 },
    ...more,
  });
const start = async (checked) => (await Simulation.create(checked)).summary();

describe.each(BACKENDS)('constrained transport on the %s', (backend) => {
  const [mostDrift, mostFlux] = backend === 'gpu' ? [1e-6, 2e-6] : [1e-13, 1e-13];

  it('keeps every total and div B through shocks', async () => {
    const checked = builtInCase('orszag-tang', { ...LOPSIDED, 'mesh.cells': [12, 10], 'time.end': 0.4 });
    const { summary } = await solve(checked, await on(backend));
    expect(summary.limitedFraction).toBeGreaterThan(0);
    expect(Math.max(...Object.values(summary.drift))).toBeLessThan(mostDrift);
    expect(summary.measures.divergence).toBeLessThan(mostFlux);
  });

  it('keeps them where patches split and merge', async () => {
    const refine = { levels: 1, patch: 8, every: 2, criterion: 'hypot(x - 0.37 - 20*t, y - 0.37) < 0.03' };
    const checked = builtInCase('orszag-tang', { ...LOPSIDED, 'mesh.cells': [32, 16], 'mesh.refine': refine });
    const simulation = await Simulation.create(checked, await on(backend));
    const levels = async () => `${(await cellTable(simulation)).x}`;
    const before = await levels();
    await simulation.advance(0.014);
    const { drift, measures } = await simulation.summary();
    expect(await levels()).not.toBe(before);
    expect(measures.patches).toBeLessThan(32);
    expect(Math.max(...Object.values(drift))).toBeLessThan(mostDrift);
    expect(measures.divergence).toBeLessThan(mostFlux);
    simulation.dispose();
  });

  it('accounts for all the energy that the guard adds, and resumes bit for bit', async () => {
    const checked = builtInCase('strong-blast', { 'mesh.cells': [12, 12], boundaries: 'periodic', 'time.end': 0.004 });
    const [first, second] = [
      await Simulation.create(checked, await on(backend)),
      await Simulation.create(checked, await on(backend)),
    ];
    const before = (await first.summary()).totals.E;
    await first.advance(undefined, { steps: 4 });
    await second.restore(first.state, first.solver.save());
    await first.advance();
    await second.advance();
    expect(await cellTable(second)).toEqual(await cellTable(first));
    const { totals, addedEnergy } = await second.summary();
    expect(Math.abs(totals.E - before)).toBeGreaterThan(1e-5 * before);
    expect((addedEnergy.lowBetaGuard + addedEnergy.roundingRepair) / (totals.E - before)).toBeCloseTo(
      1,
      backend === 'gpu' ? 2 : 8,
    );
    for (const simulation of [first, second]) simulation.dispose();
  });

  it('leaves gas at rest where field lines cross walls and an obstacle', async () => {
    const checked = gas({ Bx: 1, By: 0.5 }, { mesh: { ...SQUARE, obstacles: [{ x: [0.25, 0.5], y: [0.25, 0.5] }] } });
    expect(checked.warnings).toEqual([]);
    expect(largestSpread((await solve(checked, await on(backend))).summary)).toBeLessThan(mostDrift);
  });
});

it('agrees on both back ends where a wave meets such walls', async () => {
  const mesh = { ...SQUARE, obstacles: [{ x: [0.25, 0.5], y: [0.25, 0.5] }] };
  const checked = gas({ Bx: 1, Bz: 0.2, p: '1 + 0.1*exp(-20*((x - 0.7)^2 + (y - 0.6)^2))' }, { mesh });
  expect((await compare(checked, await testGpu())).largest).toBeLessThan(2e-5);
});

it('keeps the normal field across an oblique shock, where the source term loses 4%', async () => {
  const { cells, summary } = await solve(builtInCase('oblique-mhd-tube', { 'mesh.cells': [64, 32] }));
  expect(normalFieldError(cells)).toBeLessThan(0.02);
  expect(summary.measures.divergence).toBeLessThan(1e-13);
});

it.each([
  ['a grid', {}],
  ['a grid at order 4', { 'scheme.order': 4 }],
  ['a line', { mesh: { type: 'line', x: [0, 1], cells: 16 }, boundaries: 'wall' }],
  [
    'obstacles',
    {
      mesh: {
        ...SQUARE,
        x: [-0.125, 1.125],
        cells: [20, 1],
        obstacles: [
          { x: [-0.125, 0], y: [0, 1] },
          { x: [1, 1.125], y: [0, 1] },
        ],
      },
    },
  ],
])('reflects an Alfvén wave whose field lines end on walls: %s', async (_, overrides) => {
  const { summary } = await solve(builtInCase('alfven-wave', { ...STANDING_ALFVEN, ...overrides }));
  expect(summary.errors.v.l1).toBeLessThan(2e-6);
});

describe('the initial field', () => {
  const inside = 'hypot(x - 0.51, y - 0.47) < 0.3';
  const r = 'max(hypot(x - 0.51, y - 0.47), 1e-30)';

  it.each([
    ['a potential', { Az: `max(0.3 - ${r}, 0)` }],
    ['components that jump', { Bx: `${inside} ? (0.47 - y)/${r} : 0`, By: `${inside} ? (x - 0.51)/${r} : 0` }],
    ['smooth components', { Bx: 'sin(9*x)*cos(9*y)', By: '-cos(9*x)*sin(9*y)' }],
  ])('has no flux out of any cell: %s', async (_, field) => {
    const checked = gas(field);
    expect(checked.warnings).toEqual([]);
    expect((await start(checked)).measures.divergence).toBeLessThan(1e-13);
  });

  it('follows from Az with the usual signs, in any units', async () => {
    const { min } = await start(gas({ az: '30*y - 20*x' }, { mesh: { ...SQUARE, x: [0, 1000], y: [0, 1000] } }));
    expect([min.Bx, min.By]).toEqual([expect.closeTo(30, 9), expect.closeTo(20, 9)]);
    expect(() => gas({ Az: 'y', Bx: 1 })).toThrow(/initial.Bx.*Az gives this component already/);
  });

  it.each([
    [{ Bx: 'x > 0.8 && y < 0.2 ? 2 : 1' }, {}, /not divergence-free near x = 0.875, y = 0.125.*initial.Az/],
    [{ Az: 'x < 0.4 ? y : 0' }, {}, /not divergence-free near x = 0.375.*continuous potential/],
    [{ Bx: 'x', By: '-y' }, { boundaries: 'periodic' }, /opposite periodic sides/],
    [
      { Bx: 1 },
      { boundaries: { left: 'mirror', default: 'wall' } },
      /boundaries.left is a mirror, and field lines cross it.*Use wall/,
    ],
    [
      { Bx: 1 },
      { scheme: { divergence: 'powell' }, mesh: { ...SQUARE, obstacles: [{ x: [0.25, 0.5], y: [0.25, 0.5] }] } },
      /cross an obstacle/,
    ],
  ])('is warned of where it cannot be right: %j', (field, more, message) => {
    expect(gas(field, more).warnings.join()).toMatch(message);
  });
});

it("keeps the paper's scheme for a case that sets one of its keys", () => {
  const choice = (scheme) => gas({}, { scheme }).description.scheme.divergence;
  expect([{}, { divergenceSource: 'points' }, { divergenceSensor: 'field' }].map(choice)).toEqual([
    'constrained-transport',
    'powell',
    'powell',
  ]);
  expect(() => choice({ divergence: 'constrained-transport', divergenceSource: 'both' })).toThrow(
    /belongs to divergence: powell/,
  );
});

it.each([
  ['a grid', {}],
  ['patches', { cells: [24, 16], refine: { levels: 1, patch: 8, regions: [{ x: [0.4, 0.5], y: [0.1, 0.2] }] } }],
  ['triangles', { type: 'triangles', jitter: 0.2 }],
])('gives back Az and no divergence on %s', async (_, mesh) => {
  const potential = (x, y) => 3 * y + Math.sin(x) * Math.cos(2 * y);
  const simulation = await Simulation.create(
    gas({ Az: '3*y + sin(x)*cos(2*y)' }, { mesh: { ...SQUARE, x: [0, 3], ...mesh } }),
  );
  const { equation } = simulation.checked.problem;
  const gaps = [];
  for await (const piece of withPotential(() => simulation.pieces(), equation)) {
    expect(Math.max(...edgeDivergence(piece, equation).map(Math.abs))).toBeLessThan(1e-11);
    forEachCell(piece, (cell) => {
      for (const corner of cornersOf(piece, cell))
        gaps.push(piece.potential[corner] - potential(...placeOf(piece, corner)));
    });
  }
  expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(1e-11);
});

it('takes the source term where a case drives Bx or By, which the edges would ignore', async () => {
  const equation = { type: 'mhd', source: { Bx: 1, E: 'Bx' } };
  const { summary } = await solve(gas({}, { equation, boundaries: 'periodic' }));
  expect(summary.min.Bx).toBeCloseTo(0.3, 9);
  expect(() => gas({}, { equation, scheme: { divergence: 'constrained-transport' } })).toThrow(/no source of Bx or By/);
});
