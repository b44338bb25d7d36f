import type { Overrides } from '../../case/source.js';
import { cellTable, type CellTable } from '../../run/solve.js';
import { between } from '../line-checks.js';
import { largestSize, spectrumOf, start, sumOfSizes } from '../line-runs.js';
import { atLeast, atMost, finding, near, notReproducible } from '../method.js';
import type { Check, CheckContext, Expectation, Finding, Method } from '../method.js';

const ORDERS = [3, 4, 5];
const QUICK_STEPS = 1000;

/** Table 1 by order: L1 of A, and of Q, on 40, 80, 160 and 320 cells. */
const TABLE_1: Readonly<Record<number, Record<string, readonly number[]>>> = {
  3: { A: [4.07e-3, 4.63e-4, 5.6e-5, 6.98e-6], Q: [0.708, 9.01e-2, 1.09e-2, 1.35e-3] },
  4: { A: [8.22e-6, 5.45e-7, 3.53e-8, 2.21e-9], Q: [3.54e-3, 2.22e-4, 1.37e-5, 8.39e-7] },
  5: { A: [5.44e-7, 1.73e-8, 7.34e-10, 4.82e-11], Q: [1.14e-4, 3.26e-6, 9.99e-8, 3.24e-9] },
};

/** Tables 3 to 9: the case, the Shapiro number, and the largest drift of A without balance, by order. */
const STEADY_STATES: readonly (readonly [string, number | undefined, readonly number[]])[] = [
  ['blood-rest-unloaded', undefined, [4.61e-11, 1.91e-11, 1.77e-12]],
  ['blood-rest-loaded', undefined, [3.24e-8, 1.73e-8, 4.44e-9]],
  ['blood-aneurysm', 0.5, [2.52e-9, 2.04e-8, 7.86e-9]],
  ['blood-aneurysm', 0.1, [4.57e-8, 1.47e-8, 4.34e-9]],
  ['blood-aneurysm', 0.01, [5.08e-8, 1.44e-8, 4.22e-9]],
  ['blood-stenosis', 0.5, [1e-11, 7.94e-14, 1.32e-15]],
  ['blood-stenosis', 0.1, [1.43e-12, 3.46e-14, 4.21e-16]],
  ['blood-stenosis', 0.01, [1.59e-12, 3.38e-14, 3.72e-16]],
  ['blood-step', 0.5, [8.2e-8, 3.51e-7, 2.79e-7]],
  ['blood-step', 0.1, [1.52e-8, 1.22e-7, 7.86e-8]],
  ['blood-step', 0.01, [1.61e-8, 1.17e-7, 7.52e-8]],
  ['blood-artery', undefined, [1.18e-3, 3.59e-5, 3.47e-5]],
  ['blood-vein', undefined, [2.46e-4, 2.46e-4, 2.46e-4]],
];

const DRIFT_BEYOND_AREA =
  'The published drift is 3% to 100% of the area and spans the vessel, so it is no truncation error. Its cause is unknown.';
const UNKNOWN_LIMITER = 'The limiter sets the drift at this tenfold jump, and the paper only cites its own.';
/** The paper's balanced scheme of order 5 drifts by up to 1.3e-15 in the stenosis, so figures as small are rounding. */
const PUBLISHED_ROUNDING = 1.3e-15;

const withinFactor = (expected: number, factor: number): Expectation => ({
  text: `${expected} within a factor ${factor}`,
  holds: (value) => value <= expected * factor && value >= expected / factor,
});

/**
 * The paper does not give its steps. At order 3 they are its CFL number's, and the last, shortened one counts only on
 * the coarsest line, which takes 8. At orders 4 and 5 most of the error is that of the steps, and grows as their cube:
 * steps that are 30% off make a factor of 2.2.
 */
function expectInTable1(order: number, variable: string, row: number): Expectation {
  const published = TABLE_1[order][variable][row];
  if (order === 3) return near(published, row > 0 ? 0.04 : 0.25);
  if (variable === 'Q') return near(published, 0.2);
  // The published rate falls to 4.37 in the last row of order 5, so that entry holds more than the scheme's error.
  return order === 5 && row === 3 ? between(TABLE_1[5].A[2] / 2 ** 5 / 2.3, published) : withinFactor(published, 2.3);
}

/** The drift settles within the quick form's steps. The tables print three digits. */
function expectUnbalanced(name: string, published: number): Expectation {
  if (name === 'blood-artery') return notReproducible(published, DRIFT_BEYOND_AREA);
  if (name === 'blood-vein') return notReproducible(published, UNKNOWN_LIMITER);
  if (published > 2 * PUBLISHED_ROUNDING) return near(published, 0.02);
  return atMost(Number((published + PUBLISHED_ROUNDING).toPrecision(3)));
}

/** Runge's estimates. Steps shrink as Δx^(order/3), or SSP-RK3 would cap the order at 3. */
async function accuracy({ solve, full }: CheckContext, order: number): Promise<Finding[]> {
  const meshes = [10, 20, 40, 80, 160, ...(full ? [320] : [])];
  const solutions: Record<string, number[]>[] = [];
  for (const cells of meshes) {
    const cfl = (0.4 / 2 ** (order - 3)) * (10 / cells) ** (order / 3 - 1);
    const { A, u } = (await solve('blood-smooth', { 'mesh.cells': cells, scheme: { order, cfl, limiter: 'none' } }))
      .cells;
    solutions.push({ A, Q: A.map((area, i) => area * u[i]) });
  }
  return ['A', 'Q'].flatMap((variable) => {
    const gaps = solutions.slice(1).map(({ [variable]: fine }, k) => {
      const coarse = solutions[k][variable];
      return (10 / coarse.length) * sumOfSizes(coarse.map((value, i) => value - (fine[2 * i] + fine[2 * i + 1]) / 2));
    });
    const errors = gaps.slice(1).map((gap, row) => {
      const what = `L1 of ${variable}, ${meshes[row + 2]} cells`;
      return finding(what, (gap * gap) / Math.abs(gap - gaps[row]), expectInTable1(order, variable, row), 'paper');
    });
    return [
      ...errors,
      finding(`rate of ${variable}, 160 cells`, Math.log2(gaps[2] / gaps[3]), atLeast(order - 0.3), 'paper'),
    ];
  });
}

async function driftOf(
  name: string,
  overrides: Overrides,
  steps?: number,
): Promise<{ absolute: number; relative: number }> {
  const simulation = await start(name, overrides);
  const before = await cellTable(simulation);
  await simulation.advance(undefined, { steps });
  const changes = (await cellTable(simulation)).A.map((area, i) => area - before.A[i]);
  return { absolute: largestSize(changes), relative: largestSize(changes.map((change, i) => change / before.A[i])) };
}

async function steadyStates(order: number, balanced: boolean, steps?: number): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, shapiro, unbalanced] of STEADY_STATES) {
    const overrides = { scheme: { order, balanced }, ...(shapiro && { 'define.shapiro': shapiro }) };
    const { absolute, relative } = await driftOf(name, overrides, steps);
    const label = shapiro ? `${name}, S = ${shapiro}` : name;
    findings.push(
      balanced
        ? finding(`${label}, relative drift of A`, relative, atMost(1e-13), 'exact solution')
        : finding(`${label}, drift of A`, absolute, expectUnbalanced(name, unbalanced[order - 3]), 'paper'),
    );
  }
  return findings;
}

/** Example 5. The figure is that of the cell averages, less those of the steady flow. */
async function pulse({ solve }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [order, peak] of [
    [3, 3.35e-9],
    [5, 3.95e-9],
  ]) {
    const overrides = { 'mesh.cells': 50, 'scheme.order': order, 'time.end': 0.0025 };
    const { A } = (await solve('blood-aneurysm-pulse', overrides)).cells;
    const steady = await cellTable(await start('blood-aneurysm-pulse', { ...overrides, 'define.pulse': 0 }));
    const height = largestSize(A.map((area, i) => area - steady.A[i]));
    findings.push(finding(`order ${order}, height`, height, near(peak, 0.01), 'regression'));
  }
  return findings;
}

/** The case, the stretch of its middle state, the exact area there, and the tolerance without a limiter. */
const RIEMANN_PROBLEMS = [
  ['blood-tourniquet', [-0.006, 0.008], 6.31999e-5, 3e-4],
  ['blood-rarefactions', [0.085, 0.115], 5.04632e-4, 1e-4],
  ['blood-shocks', [0.08, 0.12], 7.72281e-4, 1e-4],
] as const;

function plateau({ x, A }: CellTable, [from, to]: readonly number[]): number {
  const inside = A.filter((_, i) => x[i] > from && x[i] < to);
  return sumOfSizes(inside) / inside.length;
}

async function riemannProblems({ solve }: CheckContext, order: number): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, stretch, area, tolerance] of RIEMANN_PROBLEMS) {
    const { cells } = await solve(name, { 'scheme.order': order });
    const unlimited = (await solve(name, { scheme: { order, limiter: 'none' } })).cells;
    const [first, last] = [cells.A[0], cells.A.at(-1)!];
    const variation = sumOfSizes(cells.A.slice(1).map((value, i) => value - cells.A[i]));
    const excess = variation / (Math.abs(area - first) + Math.abs(last - area)) - 1;
    findings.push(
      finding(`${name}, middle area, unlimited`, plateau(unlimited, stretch), near(area, tolerance), 'exact solution'),
      finding(`${name}, middle area, limited`, plateau(cells, stretch), near(area, 1e-3), 'exact solution'),
      finding(`${name}, excess of total variation`, excess, atMost(0.05), 'exact solution'),
    );
  }
  const { summary } = await solve('blood-tourniquet', { 'scheme.order': order, boundaries: 'periodic' });
  return [
    ...findings,
    finding(
      'drift of the totals on a ring',
      Math.max(...Object.values(summary.drift)),
      atMost(1e-13),
      'exact solution',
    ),
  ];
}

async function limits(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [k, limit] of [0.409, 0.209, 0.13].entries()) {
    const { largestStableCfl } = await spectrumOf('blood-shocks', { 'scheme.order': ORDERS[k] });
    findings.push(finding(`order ${ORDERS[k]}`, largestStableCfl ?? Infinity, near(limit, 0.02), 'regression'));
  }
  return findings;
}

const checksOfOrder = (order: number): Check[] => [
  { name: `Table 1, order ${order}`, run: (context) => accuracy(context, order) },
  { name: `steady for ${QUICK_STEPS} steps, order ${order}`, run: () => steadyStates(order, true, QUICK_STEPS) },
  { name: `steady to the end, order ${order}`, fullOnly: true, run: () => steadyStates(order, true) },
  { name: `unbalanced, order ${order}`, run: () => steadyStates(order, false, QUICK_STEPS) },
  { name: `Examples 6 and 7, order ${order}`, run: (context) => riemannProblems(context, order) },
];

export const method: Method = {
  name: 'blood-flow',
  paper:
    'Liu and Barsukow, An arbitrarily high-order fully well-balanced hybrid finite element-finite volume method for a one-dimensional blood flow model (2025)',
  checks: [...ORDERS.flatMap(checksOfOrder), { name: 'Example 5', run: pulse }, { name: 'CFL limit', run: limits }],
};
