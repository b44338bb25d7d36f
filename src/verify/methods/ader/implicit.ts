import { cellTable } from '../../../run/solve.js';
import { finish, pointErrors, start, sumOfSizes } from '../../line-runs.js';
import { atLeast, atMost, finding, near, notReproducible, orderBetween } from '../../method.js';
import type { Check, CheckContext, Expectation, Finding } from '../../method.js';
import { TABLE_4_1, TABLE_4_2 } from './published.js';

const UNKNOWN_SETUP = 'The dissertation does not give the setup. Ours is that of Table 4.1: [0, 2], T = 2, CFL 4.';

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

async function meanPointError(name: string, cells: number, scheme: object): Promise<number> {
  const simulation = await finish(name, { 'mesh.cells': cells, scheme: { type: 'implicit', ...scheme } });
  return sumOfSizes(await pointErrors(simulation)) / cells;
}

async function rungeKutta(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [column, method] of ['crank-nicolson', 'radau-ia', 'radau-iia', 'dirk'].entries()) {
    const errors: number[] = [];
    for (const [cells, ...published] of TABLE_4_2) {
      errors.push(2 * (await meanPointError('implicit-volumes-sine', cells, { method, cfl: 4 })));
      findings.push(
        finding(
          `${method}, ${cells} cells, L1`,
          errors.at(-1)!,
          notReproducible(published[column], UNKNOWN_SETUP),
          'paper',
        ),
      );
    }
    findings.push(
      finding(`${method}, order`, orderBetween(errors[3], errors[4]), near(column === 0 ? 2 : 3, 0.05), 'paper'),
    );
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

async function shapes({ solve }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const scheme of SHAPE_RUNS) {
    const cells = scheme.method === 'finite-volume' ? 200 : 100;
    const overrides = { 'mesh.cells': cells, scheme: { type: 'implicit', ...scheme } };
    const before = await cellTable(await start('implicit-shapes', overrides));
    const after = (await solve('implicit-shapes', overrides)).cells;
    const growth = Math.hypot(...after.q) / Math.hypot(...before.q);
    findings.push(
      finding(`${Object.values(scheme).join(' ')}, growth of L2`, growth, atMost(1 + 1e-9), 'exact solution'),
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
