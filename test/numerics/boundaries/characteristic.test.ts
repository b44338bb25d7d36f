import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { kindNamed } from '../../../src/numerics/boundaries/table.js';
import { euler } from '../../../src/equations/euler.js';
import { shallowWater } from '../../../src/equations/shallow-water.js';
import { caseOf, on, verdictsOf } from '../../support.js';

/** The primitive state on a boundary whose outward normal is x. */
function outer(kind, equation, inner, given) {
  const [state, values] = [inner, given].map((primitive) => Float64Array.from(primitive));
  for (const each of [state, values]) equation.toConserved(each, 0, each, 0);
  kindNamed(kind).outerState(equation)(state, 0, values, 1, 0, { x: 0, y: 0, t: 0 });
  equation.toPrimitive(state, 0, state, 0);
  return [...state];
}
const closeTo = (values) => values.map((value) => expect.closeTo(value, 4));
const [air, water] = [euler(1.4), shallowWater(1)];

describe('the state on the boundary', () => {
  test("is either side of the contact in Sod's tube", () => {
    expect(outer('pressure', air, [1, 0, 0.3, 1], [1, 0, 0, 0.30313])).toEqual(
      closeTo([0.42632, 0.92745, 0.3, 0.30313]),
    );
    const behindShock = outer('pressure', air, [0.125, 1, 0, 0.1], [1, 0, 0, 0.30313]);
    expect(behindShock).toEqual(closeTo([0.26557, 1 - 0.92745, 0, 0.30313]));
  });

  test('lets a shock into supersonic flow only above the pressure of a standing one', () => {
    const machTwo = [1.4, 2, 0, 1];
    expect(outer('pressure', air, machTwo, [1, 0, 0, 4.49])).toEqual(closeTo(machTwo));
    expect(outer('pressure', air, machTwo, [1, 0, 0, 4.50001])).toEqual(closeTo([(1.4 * 8) / 3, 0.75, 0, 4.5]));
    // The depth behind a standing jump at a Froude number of √3 is twice that before it.
    expect(outer('level', water, [1, 3 ** 0.5, 0], [1.99, 0, 0])[0]).toBe(1);
    expect(outer('level', water, [1, 3 ** 0.5, 0], [2.00001, 0, 0])).toEqual(closeTo([2, 3 ** 0.5 / 2, 0]));
  });

  test('chokes', () => {
    expect(outer('pressure', air, [1.4, 0, 0, 1], [1, 0, 0, 1e-3]).slice(1)).toEqual(closeTo([1 / 1.2, 0, 1.2 ** -7]));
    expect(outer('reservoir', air, [1e-3, 0, 0, 1e-3], [1, 0, 0, 1])[3]).toBeCloseTo(0.52828, 4);
    for (const [kind, given] of [
      ['level', [0.01, 0, 0]],
      ['discharge', [1, -5, 0]],
    ])
      expect(outer(kind, water, [1, 0, 0], given)).toEqual(closeTo([4 / 9, 2 / 3, 0]));
    expect(outer('discharge', water, [0.01, 0, 0], [1, 8, 0])).toEqual(closeTo([4, -2, 0]));
  });

  test('has the stagnation values and the direction of a reservoir', () => {
    const [rho, u, v, p] = outer('reservoir', air, [0.5, -0.2, 0, 0.8], [2, -4e-6, 3e-6, 1]);
    expect([p / rho ** 1.4, (3.5 * p) / rho + (u * u + v * v) / 2, v / u]).toEqual(closeTo([2 ** -1.4, 1.75, -0.75]));
    const sound = (pressure) => Math.sqrt((1.4 * 0.8) / 0.5) * (pressure / 0.8) ** (1 / 7);
    // The compression is weak, so that its shock is all but a simple wave.
    expect(u + 5 * sound(p)).toBeCloseTo(-0.2 + 5 * sound(0.8), 3);
  });

  test.each([0.5, -0.1])('has a discharge of %d, and the outgoing invariant', (q) => {
    const [h, u] = outer('discharge', water, [1, -0.1, 0], [1, q, 0]);
    expect([h * u, u + 2 * Math.sqrt(h)]).toEqual(closeTo([-q, 1.9]));
  });
});

test.each(['duct, grid, cpu', 'organ pipe, grid'])('%s', async (name) => {
  expect(await verdictsOf('open-boundaries', [name])).toEqual(['pass']);
});

const BOX = { type: 'cartesian', x: [0, 2], y: [0, 2], cells: [6, 6] };
const GAS = {
  equation: 'euler',
  mesh: BOX,
  initial: { rho: 1.2, u: 20, p: 1e5 },
  boundaries: {
    left: { type: 'reservoir', p: '1.2e5 + 1e6*t', T: '300*287', direction: [1, '0.2*y'] },
    right: { type: 'pressure', p: '1e5*(0.2 + y)' },
    top: { type: 'pressure', p: 1.02e5, rho: 1 },
    bottom: 'wall',
  },
  time: { end: 1e-3 },
};
const WATER = {
  equation: { type: 'shallow-water', bathymetry: '0.1*x*y' },
  mesh: { ...BOX, type: 'triangles', cells: [3, 3] },
  initial: { h: '2 - bathymetry' },
  boundaries: { left: { type: 'discharge', q: 'y - 0.5 + t' }, default: { type: 'level', surface: '1.9 + 0.1*x' } },
  time: { end: 0.1 },
};

const ADAPTIVE = {
  ...GAS,
  scheme: { limiter: 'none' },
  mesh: { ...BOX, cells: [16, 8], refine: { levels: 1, patch: 8, criterion: 'x < 0.1' } },
  time: { end: 3e-4 },
};

test.each([ADAPTIVE, WATER])('the GPU follows the reference in SI units', async (values) => {
  const [reference, { cells }] = [await solve(caseOf(values)), await solve(caseOf(values), await on('gpu'))];
  for (const [name, column] of Object.entries(reference.cells)) {
    const gap = Math.max(...column.map((value, cell) => Math.abs(value - cells[name][cell])));
    expect(gap, name).toBeLessThan(1e-4 * Math.max(...column.map(Math.abs)));
  }
});

test('a lake over a sloping bed stays at rest', async () => {
  const boundaries = { left: { type: 'discharge', q: 0 }, default: { type: 'level', surface: 2 } };
  for (const overrides of [{}, { mesh: BOX, scheme: 'global-flux' }]) {
    const { cells } = await solve(caseOf({ ...WATER, boundaries, ...overrides }));
    expect(Math.max(...cells.u.map(Math.abs), ...cells.v.map(Math.abs))).toBeLessThan(1e-12);
  }
});

test.each([
  [GAS, { type: 'pressure' }, /left\.p: this key is missing/],
  [GAS, { type: 'pressure', p: '1 - 2000*t' }, /left\.p: it must be positive. That fails at .*t = 0.0005/],
  [GAS, { type: 'reservoir', p: 1 }, /rho or T is missing/],
  [GAS, { type: 'reservoir', p: 1, rho: 1, T: 1 }, /Keep one of rho and T/],
  [GAS, { type: 'reservoir', p: 1, rho: 1, direction: [-1, 0] }, /direction: it must point into the domain/],
  [GAS, { type: 'reservoir', p: 1, rho: 1, direction: 30 }, /For an angle/],
  [GAS, { type: 'level', surface: 1 }, /level is for a layer of water/],
  [{ ...GAS, equation: 'mhd' }, { type: 'pressure', p: 1 }, /without a magnetic field/],
  [WATER, { type: 'level', surface: 0 }, /surface: it must lie above the bed/],
  [WATER, { type: 'level', h: 1 }, /level takes no such key/],
])('refuses a faulty rule, %#', (values, rule, message) => {
  expect(() => caseOf(values, { 'boundaries.left': rule })).toThrow(message);
});
