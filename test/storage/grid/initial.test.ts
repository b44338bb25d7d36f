import { describe, expect, it } from 'vitest';
import { builtInCase } from '../../../src/case/catalogue.js';
import { fourInitialPlanes } from '../../../src/storage/grid/initial.js';
import { AVERAGE, cutIntoStrips, GHOSTS } from '../../../src/storage/grid/layout.js';
import { caseOf } from '../../support.js';

const scalar = (q, cells) =>
  caseOf({
    equation: { type: 'burgers' },
    mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells },
    initial: { q },
    boundaries: 'periodic',
    time: { end: 1 },
  }).problem;

function averagesInRow(problem, row) {
  const [patch] = cutIntoStrips(problem, Infinity)[0].patches;
  const averages = fourInitialPlanes(problem)(patch, row, 1)[AVERAGE].subarray(GHOSTS, GHOSTS + patch.cells[0]);
  return [...averages].map((value) => value * problem.units.conserved[0]);
}

describe('the initial state on a lattice', () => {
  it.each([
    ...['isentropic-vortex', 'riemann-3', 'sedov', 'rotor'].map((name) => [
      name,
      builtInCase(name, { 'mesh.cells': [20, 20] }).problem,
    ]),
    [
      'rarer functions',
      scalar(
        'atan2(y - 0.5, x) + x^3 - (x - y)^5 + 2^(-9*x) + (x <= y) + (x >= 0.3 && y > 0.2 || abs(x - y) < 0.1) + hypot(1e-200*x, 0) * 1e200',
        [8, 8],
      ),
    ],
  ])('is that of its points, on jumps and seams too: %s', (_, { initial, mesh, equation: { size } }) => {
    const line = ([low, high], count) =>
      Float64Array.from({ length: count + 1 }, (_, k) => low + (k * (high - low)) / count);
    const [xs, ys] = [line(mesh.x, 300), line(mesh.y, 10)];
    const [found, expected] = [0, 1].map(() => new Float64Array(xs.length * ys.length * size));
    initial.onLattice(found, 0, xs.length * size, xs, ys, false);
    ys.forEach((y, j) => xs.forEach((x, i) => initial(expected, (j * xs.length + i) * size, x, y)));
    expect(Math.max(...found.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(1e-13);
  });
});

describe('the averages of a large grid', () => {
  const n = 512;
  const meanOfSine = (k, cell) => (Math.cos((k * cell) / n) - Math.cos((k * (cell + 1)) / n)) / (k / n);

  it.each([1, 3, 40])('are those of %i sine waves', (waves) => {
    const k = 2 * Math.PI * waves;
    const found = averagesInRow(scalar(`sin(${k}*x) * sin(${k}*y)`, [n, n]), 100);
    const errors = found.map((value, i) => Math.abs(value - meanOfSine(k, i) * meanOfSine(k, 100)));
    expect(Math.max(...errors)).toBeLessThan(waves < 40 ? 1e-9 : 1e-7);
  });

  it("take Gauss's rule at a jump", () => {
    const found = averagesInRow(scalar(`x < 100.3/${n} ? 2 : 1`, [n, n]), 7);
    expect(found.slice(99, 102)).toEqual([2, expect.closeTo(1 + 5 / 18, 12), 1]);
  });
});
