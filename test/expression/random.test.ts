import { mean, variance } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { fieldScope } from '../../src/case/definitions.js';
import { scalarFunction } from '../../src/expression/evaluate.js';
import { parseFormula } from '../../src/expression/parse.js';
import { checkCase, compare } from '../../src/index.js';
import { testGpu } from '../support.js';

const field = (text, extent = 1) => scalarFunction(parseFormula(text, fieldScope({}, {}, extent)));
const N = 128;
const onGrid = (at) => Array.from({ length: N * N }, (_, k) => at((k % N) / N, Math.floor(k / N) / N, 0));

const NOISY = `equation: euler
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: 8 }
define: { noise: random(1) - 0.5 }
initial: { rho: 1 + 0.1*noise, u: 2, p: 1 }
boundaries: { left: { type: inflow, rho: 1 + 0.2*random(2)*cos(9*t), u: 2, p: 1 }, right: outflow, default: periodic }
scheme: { limiter: none }
time: { end: 0.1 }
`;
const check = (overrides) => checkCase({ name: 'my.yaml', text: NOISY }, overrides);

describe('random(seed)', () => {
  const first = field('random(1)');
  const values = onGrid(first);

  it('is uniform in [0, 1)', () => {
    expect(values.every((value) => value >= 0 && value < 1)).toBe(true);
    // Four standard errors.
    expect(Math.abs(mean(values) - 0.5)).toBeLessThan(4 / Math.sqrt(12) / N);
    expect(Math.abs(variance(values) - 1 / 12)).toBeLessThan(4 / Math.sqrt(180) / N);
    expect(new Set(values).size).toBe(N * N);
  });

  it.each([
    ['another seed', field('random(2)')],
    ['its neighbour along x', (x, y) => first(x + 1 / N, y, 0)],
    ['its neighbour along y', (x, y) => first(x, y + 1 / N, 0)],
  ])('is not correlated with %s', (_, other) => {
    const products = onGrid(other).map((value, k) => 12 * (value - 0.5) * (values[k] - 0.5));
    expect(Math.abs(mean(products))).toBeLessThan(4 / N);
  });

  it('keeps its values from release to release (a regression figure)', () => {
    expect(field('random(1)')(0.25, 0.5, 0)).toBe(0.29549780359578626);
  });

  it('ignores the rounding of a place', () => {
    const at = field('random(1)');
    expect(at(0.1 + 0.2, 0.1 + 0.2 - 0.3, 0)).toBe(at(0.3, -0, 1));
  });

  it.each([3e-9, 1, 7e20])("is the same in the solver's units, on any grid of the size %d", (size) => {
    for (const cells of [8, 12]) {
      const mesh = { type: 'cartesian', x: [0, size], y: [0, size], cells };
      const { initialFormulas, units } = check({ mesh, 'initial.u': 'random(1)' }).problem;
      const u = scalarFunction(initialFormulas[1])((0.3 * size) / units.length, 0, 0) * units.primitive[1];
      expect(u).toBe(field('random(1)', size)(0.3 * size, 0, 0));
    }
  });

  it('is the same on both back ends, also on a boundary that changes in time', async () => {
    // Other random numbers would differ by about 0.03.
    expect((await compare(check(), await testGpu())).largest).toBeLessThan(1e-5);
  });

  it.each([
    ['equation.source.rho', { 'equation.source.rho': 'noise' }],
    ['equation.gravity[1]', { 'equation.gravity': [0, 'noise'] }],
    ['mesh.refine.criterion', { 'mesh.refine': { levels: 1, criterion: 'noise > 0' } }],
    [
      'equation.speed.x',
      { equation: { type: 'custom', variables: 'q', flux: { x: 0, y: 0 }, speed: { x: 'noise', y: 0 } } },
    ],
  ])('is refused in %s, which a shader evaluates', (key, overrides) => {
    expect(() => check(overrides)).toThrow(`${key}: random may stand in initial, boundaries and exact only`);
  });
});
