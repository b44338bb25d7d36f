import { describe, expect, it } from 'vitest';
import { riemannSolver } from '../../src/equations/riemann/table.js';
import { findRoot } from '../../src/math/roots.js';
import { line, sod, tube } from '../schemes/line-support.js';
import { caseOf } from '../support.js';

const equationOf = (equation, sides) => caseOf(tube(equation, sides, 0.01)).problem.equation;

/** The exact primitive state in the case's units. */
function exactAt(values, x, t, y = 0) {
  const { exact, units, equation } = caseOf(values).problem;
  const state = new Float64Array(equation.size);
  exact.evaluate(state, 0, x / units.length, y / units.length, t / units.time);
  return [...state].map((value, k) => value * units.primitive[k]);
}

const expectClose = (found, expected, share) =>
  expected.forEach((value, k) =>
    expect(Math.abs(found[k] - value)).toBeLessThanOrEqual(share * Math.abs(value) + 1e-12),
  );

it('finds roots to full precision, also of a flat function', () => {
  expect(findRoot((x) => x * x - 2, 0, 5)).toBeCloseTo(Math.SQRT2, 15);
  expect(findRoot((x) => (x - 1) ** 9, 3, 0)).toBeCloseTo(1, 12);
});

describe('Riemann solvers', () => {
  // Toro, Riemann Solvers, Table 4.3: left, right, then p*, u* and the two densities.
  it.each([
    [
      [1, 0, 0, 1],
      [0.125, 0, 0, 0.1],
      [0.30313, 0.92745, 0.42632, 0.26557],
    ],
    [
      [1, 0, 0, 1000],
      [1, 0, 0, 0.01],
      [460.894, 19.5975, 0.57506, 5.99924],
    ],
    [
      [1, 0, 0, 0.01],
      [1, 0, 0, 100],
      [46.095, -6.19633, 5.99242, 0.57511],
    ],
    [
      [5.99924, 19.5975, 0, 460.894],
      [5.99242, -6.19633, 0, 46.095],
      [1691.64, 8.68975, 14.2823, 31.0426],
    ],
  ])('give the star states of %j | %j', (left, right, star) => {
    const fan = riemannSolver(equationOf('euler', { rho: [1, 1], p: [1, 1] }))(left, right);
    const [before, after] = [fan.sample(star[1] - 0.01), fan.sample(star[1] + 0.01)];
    expectClose([before[3], after[1], before[0], after[0]], star, 2e-5);
  });

  it.each([
    ['euler', { rho: [1, 1], p: [1, 1] }, [1, -3, 1, 0.1], [0.5, 3, -1, 0.1]],
    ['euler', { rho: [1, 1], p: [1, 1] }, [1, 0.75, 1, 1], [0.125, 0, 2, 0.1]],
    ['shallow-water', { h: [1, 1] }, [2, 1, 0.5], [0.1, -1, -0.5]],
    [{ type: 'isentropic-euler', K: 2 }, { rho: [1, 1] }, [1, -1.4, 0], [2, 1.8, 1]],
    ['p-system', { rho: [1, 1] }, [2, 1], [0.1, -0.5]],
    ['acoustics', { p: [1, 1] }, [1, 2, 3], [-1, 0.5, 1]],
    ['buckley-leverett', { q: [1, 0] }, [1], [0]],
    ['burgers', { q: [1, 0] }, [-1], [2]],
  ])('conserve: %j', (type, sides, left, right) => {
    const equation = equationOf(type, sides);
    const fan = riemannSolver(equation)(left, right);
    const conserved = (primitive) => {
      const state = Float64Array.from(primitive);
      equation.toConserved(state, 0, state, 0);
      return state;
    };
    const flux = (primitive) => {
      const out = new Float64Array(equation.size);
      equation.flux(out, 0, conserved(primitive), 0, 1, 0, { x: 0, y: 0, t: 0 });
      return out;
    };
    const [from, to, count] = [fan.slowest - 0.01, fan.fastest + 0.01, 5000];
    const defect = conserved(left).map(
      (value, k) => from * value - to * conserved(right)[k] + flux(right)[k] - flux(left)[k],
    );
    for (let i = 0; i < count; i++) {
      conserved(fan.sample(from + ((i + 0.5) / count) * (to - from))).forEach(
        (value, k) => (defect[k] += (value * (to - from)) / count),
      );
    }
    expect(Math.max(...defect.map(Math.abs))).toBeLessThan(4e-3);
  });

  it('end a Buckley-Leverett fan where its tangent meets the far state', () => {
    const fan = riemannSolver(equationOf('buckley-leverett', { q: [1, 0] }))([1], [0]);
    const speed = (1 + Math.sqrt(5)) / 2;
    expectClose([...fan.sample(speed - 1e-9), ...fan.sample(speed + 1e-9)], [1 / Math.sqrt(5), 0], 1e-6);
  });
});

describe('exact: riemann', () => {
  it('serves a thin grid along y', () => {
    const values = sod({
      mesh: { type: 'cartesian', x: [0, 0.1], y: [0, 1], cells: [2, 20] },
      initial: { rho: 'y < 0.5 ? 1 : 0.125', p: 'y < 0.5 ? 1 : 0.1' },
    });
    expectClose(exactAt(values, 0.05, 0.2, 0.6), [0.42632, 0, 0.92745, 0.30313], 2e-5);
  });

  it("reflects a stream from a wall, as in Noh's problem", () => {
    const values = tube({ type: 'euler', gamma: '5/3' }, { rho: [1, 1], u: [-1, -1], p: [1e-9, 1e-9] }, 0.6, {
      boundaries: { left: 'wall', right: 'inflow' },
    });
    expectClose([...exactAt(values, 0.19, 0.6), exactAt(values, 0.21, 0.6)[0]], [4, 0, 0, 4 / 3, 1], 1e-6);
  });

  it('carries a jump across a periodic end', () => {
    const values = tube({ type: 'advection', velocity: 1 }, { q: [2, 5] }, 3.75, { boundaries: 'periodic' });
    expect([0.1, 0.5, 0.9].map((x) => exactAt(values, x, 3.75)[0])).toEqual([2, 5, 2]);
  });

  it('is dropped, with a warning, once a wave reaches a wall', () => {
    const { problem, warnings } = caseOf(sod({ boundaries: 'wall', time: { end: 0.3 } }));
    expect(problem.exact).toBeUndefined();
    expect(warnings[0]).toMatch(/at t = 0\.2853/);
  });

  it.each([
    [{ initial: { rho: '1 + x', p: 1 } }, /constant between jumps/],
    [{ equation: 'mhd' }, /known for scalar laws and for euler/],
    [{ equation: { type: 'euler', gravity: [1, 0] } }, /without sources/],
    [{ exact: 'rieman' }, /Did you mean "riemann"/],
    [{ exact: 'characteristics' }, /gamma 3/],
  ])('refuses %j', (change, message) => expect(() => caseOf(sod(change))).toThrow(message));
});

describe('exact: characteristics', () => {
  const burgers = (q, end, x = [0, 1]) => ({
    equation: 'burgers',
    mesh: line(10, { x }),
    initial: { q },
    exact: 'characteristics',
    boundaries: 'periodic',
    time: { end },
  });

  it('finds the shock of a sine, many periods on', () => {
    const values = burgers('10.5 + sin(2*pi*x)', 0.4);
    expectClose([exactAt(values, 0.7 - 1e-7, 0.4)[0], exactAt(values, 0.7 + 1e-7, 0.4)[0]], [11.348, 9.652], 1e-4);
  });

  it('lets a fan overtake a shock', () => {
    const values = burgers('abs(x) < 0.2 ? 2 : -1', 0.5, [-1, 1]);
    const shock = Math.sqrt(1.2) - 0.7;
    const found = [0, shock - 1e-7, shock + 1e-7].map((x) => exactAt(values, x, 0.5)[0]);
    expectClose(found, [0.4, 2 * (shock + 0.2), -1], 1e-6);
  });

  it('is dropped once a flux that is not convex forms a shock', () => {
    const { problem, warnings } = caseOf({ ...burgers('0.5 + 0.4*sin(2*pi*x)', 1), equation: 'buckley-leverett' });
    expect([problem.exact, warnings[0]]).toEqual([undefined, expect.stringMatching(/not convex/)]);
  });
});
