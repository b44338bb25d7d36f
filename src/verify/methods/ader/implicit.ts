import type { Overrides } from '../../../case/source.js';
import { cellTable } from '../../../run/solve.js';
import { finish, pointErrors, start, sumOfSizes } from '../../line-runs.js';
import { atLeast, atMost, finding, near, orderBetween } from '../../method.js';
import type { Check, CheckContext, Expectation, Finding } from '../../method.js';
import { TABLE_4_1, TABLE_4_2 } from './published.js';

/** An entry that is printed with one digit, 0.0003, may stand for anything up to 0.0004. */
function expectInTable41(published: number): Expectation {
  if (published !== 0.0003) return near(published, 0.05);
  return { text: '0.0003 to one digit', holds: (value) => value >= 0.00025 && value < 0.0004 };
}

async function finiteVolumes({ solve }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const order of [3, 4]) {
    for (const [cells, ...published] of TABLE_4_1) {
      const { summary } = await solve('implicit-volumes-sine', { 'mesh.cells': cells, 'scheme.order': order });
      findings.push(
        finding(
          `order ${order}, ${cells} cells, L1`,
          2 * summary.errors!.q.l1,
          expectInTable41(published[order - 3]),
          'paper',
        ),
      );
    }
  }
  return findings;
}

async function meanPointError(name: string, cells: number, scheme: object, overrides?: Overrides): Promise<number> {
  const simulation = await finish(name, { ...overrides, 'mesh.cells': cells, scheme: { type: 'implicit', ...scheme } });
  return sumOfSizes(await pointErrors(simulation)) / cells;
}

/**
 * The dissertation gives no setup for Table 4.2. One period on [0, 1] fits it, at the CFL numbers of its figures: 3 for
 * the third-order columns, and 6 for Crank-Nicolson, which no setup fits together with them.
 */
const RUNGE_KUTTA = [
  { method: 'crank-nicolson', order: 2, cfl: 6 },
  ...['radau-ia', 'radau-iia', 'dirk'].map((method) => ({ method, order: 3, cfl: 3 })),
];
const ONE_PERIOD = { 'mesh.x': [0, 1], 'time.end': 1 };

/** One step more or less changes an error by order/steps. Entries above 0.001 are cut off after four decimals. */
function expectInTable42(published: number, order: number, steps: number): Expectation {
  return near(published, Math.min(order / steps + (published > 1e-3 ? 1e-4 / published : 0), 0.25));
}

async function rungeKutta(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [column, { method, order, cfl }] of RUNGE_KUTTA.entries()) {
    const errors: number[] = [];
    for (const [cells, ...published] of TABLE_4_2) {
      errors.push(await meanPointError('implicit-volumes-sine', cells, { method, cfl }, ONE_PERIOD));
      const expected = expectInTable42(published[column], order, cells / cfl);
      findings.push(finding(`${method}, ${cells} cells, L1`, errors.at(-1)!, expected, 'paper'));
    }
    findings.push(finding(`${method}, order`, orderBetween(errors[3], errors[4]), near(order, 0.05), 'paper'));
  }
  return findings;
}

/** The mean point error on 40 cells, for orders 3, 4 and 5. */
const SINE_ERRORS = { 'single-step': [1.749e-2, 1.6e-3, 2.521e-5], modified: [1.903e-2, 2.129e-3, 3.884e-5] };

async function activeFlux(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [method, expected] of Object.entries(SINE_ERRORS)) {
    for (const order of [3, 4, 5]) {
      const errorOn = (cells: number): Promise<number> => meanPointError('implicit-sine', cells, { method, order });
      findings.push(
        finding(`${method} ${order}, 40 cells`, await errorOn(40), near(expected[order - 3], 0.001), 'regression'),
        finding(
          `${method} ${order}, order`,
          orderBetween(await errorOn(80), await errorOn(160)),
          atLeast(order - 0.1),
          'paper',
        ),
      );
    }
  }
  return findings;
}

const SHAPE_RUNS: readonly Record<string, string | number>[] = [
  ...[3, 4].map((order) => ({ method: 'finite-volume', order, cfl: 6 })),
  ...['crank-nicolson', 'radau-ia', 'radau-iia', 'dirk'].map((method) => ({ method })),
  ...['single-step', 'modified'].flatMap((method) => [3, 4, 5].map((order) => ({ method, order }))),
  { method: 'single-step', order: 5, cfl: 2 },
  { method: 'modified', order: 5, cfl: 2, downwindSlope: 'next-cell' },
];

async function shapes({ solve, checkAnswer }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const scheme of SHAPE_RUNS) {
    const cells = scheme.method === 'finite-volume' ? 200 : 100;
    // Below order 5 these steps blur the shapes past recognition, so that only the norms can be checked.
    const overrides = {
      'mesh.cells': cells,
      scheme: { type: 'implicit', ...scheme },
      ...(scheme.order !== 5 && { exact: null }),
    };
    const before = await cellTable(await start('implicit-shapes', overrides));
    const run = await solve('implicit-shapes', overrides);
    const label = Object.values(scheme).join(' ');
    const growth = Math.hypot(...run.cells.q) / Math.hypot(...before.q);
    findings.push(
      finding(`${label}, growth of L2`, growth, atMost(1 + 1e-9), 'exact solution'),
      ...checkAnswer(run, label),
    );
  }
  return findings;
}

async function box({ solve }: CheckContext): Promise<Finding[]> {
  const errorOn = async (cells: number): Promise<number> =>
    (await solve('implicit-box', { 'mesh.cells': cells })).summary.errors!.rho.l1;
  // A scheme of order p smears a jump over Δx^(p/(p + 1)).
  return [
    finding('order of L1', orderBetween(await errorOn(100), await errorOn(400), 4), near(3 / 4, 0.1), 'exact solution'),
  ];
}

export const IMPLICIT_CHECKS: readonly Check[] = [
  { name: 'Table 4.1', run: finiteVolumes },
  { name: 'Table 4.2', run: rungeKutta },
  { name: 'Figures 4.8 and 4.16', run: activeFlux },
  { name: 'implicit, four shapes', run: shapes },
  { name: 'implicit, box system', run: box },
];
