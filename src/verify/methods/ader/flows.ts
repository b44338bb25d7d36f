import type { Overrides } from '../../../case/source.js';
import type { CellTable } from '../../../run/solve.js';
import { finish, largestSize, unknownsOf } from '../../line-runs.js';
import { atLeast, atMost, finding, near, orderBetween } from '../../method.js';
import type { Check, CheckContext, Finding } from '../../method.js';

/** A scheme and its cells. */
type Setup = readonly [type: string, order: number, cells: number, keys?: Record<string, string>];

const P1_L1 = { pointUpdate: 'riemann', limitedPoints: 'riemann' };

const overridesFor = ([type, order, cells, keys]: Setup): Overrides => ({
  'mesh.cells': cells,
  scheme: { type, order, ...keys },
});
const labelOf = ([type, order, cells, keys]: Setup): string =>
  `${type} ${order}${keys === P1_L1 ? ' P1 L1' : ''}, ${cells} cells`;

const between = (table: CellTable, name: string, from: number, to: number): number[] =>
  table[name].filter((_, i) => table.x[i] > from && table.x[i] < to);

async function shapes({ solve, checkAnswer, full }: CheckContext): Promise<Finding[]> {
  const setups: Setup[] = [
    ['ader-dg', 6, 34],
    ['ader', 3, 100],
    ['ader', 4, 100],
    ['ader', 5, 100, P1_L1],
  ];
  if (full) setups.push(['ader-dg', 6, 68], ['ader-dg', 6, 200], ['ader', 5, 100], ['ader', 6, 100], ['ader', 7, 100]);
  const findings: Finding[] = [];
  for (const setup of setups) {
    const run = await solve('ader-shapes', overridesFor(setup));
    const { min, max } = run.summary;
    // The limiter lets 1e-5 pass in each of thousands of steps.
    findings.push(
      finding(`${labelOf(setup)}, beyond [0, 1]`, Math.max(-min.q, max.q - 1), atMost(1e-3), 'exact solution'),
      ...checkAnswer(run, labelOf(setup)),
    );
  }
  return findings;
}

async function equivalences(): Promise<Finding[]> {
  const gap = async (one: object, other: object): Promise<number> => {
    const run = async (scheme: object): Promise<number[]> =>
      unknownsOf(await finish('ader-shapes', { scheme, 'time.end': 0.5 }));
    const [a, b] = [await run(one), await run(other)];
    return largestSize(a.map((value, k) => value - b[k]));
  };
  const unlimited = { type: 'ader', order: 6, limiter: 'none' };
  return [
    finding('P1 against P2', await gap(unlimited, { ...unlimited, pointUpdate: 'riemann' }), atMost(1e-11), 'paper'),
    finding(
      'characteristic against Taylor form',
      await gap({ type: 'classical' }, { type: 'classical', form: 'taylor' }),
      atMost(1e-11),
      'paper',
    ),
  ];
}

async function acoustics({ solve }: CheckContext): Promise<Finding[]> {
  const errorOf = async (setup: Setup): Promise<number> =>
    (await solve('ader-acoustics', { ...overridesFor(setup), 'scheme.limiter': 'none' })).summary.errors!.p.l1;
  const gain = async (worse: Setup, better: Setup): Promise<Finding> =>
    finding(
      `error of ${labelOf(worse)} over ${labelOf(better)}`,
      (await errorOf(worse)) / (await errorOf(better)),
      atLeast(10),
      'regression',
    );
  return [await gain(['ader-dg', 6, 34], ['ader-dg', 6, 68]), await gain(['ader', 3, 200], ['ader', 6, 80])];
}

async function burgersShock({ solve, full }: CheckContext): Promise<Finding[]> {
  const setups: Setup[] = [
    ['ader-dg', 6, 34],
    ['ader-dg', 6, 100],
  ];
  for (const order of full ? [3, 4, 5, 6] : [3, 6]) setups.push(['ader', order, 100], ['ader', order, 100, P1_L1]);
  const findings: Finding[] = [];
  for (const setup of setups) {
    const { summary, cells } = await solve('ader-burgers-shock', overridesFor(setup));
    const last = cells.q.findLastIndex((q) => q > (2.163 - 0.169) / 2);
    const place = cells.x[last] + cells.area[last] / 2;
    findings.push(
      finding(
        `${labelOf(setup)}, cells from the shock`,
        Math.abs(place - 0.69256) / cells.area[last],
        atMost(1),
        'exact solution',
      ),
      finding(
        `${labelOf(setup)}, beyond [−0.2, 2.163]`,
        Math.max(-0.2 - summary.min.q, summary.max.q - 2.163),
        atMost(1e-3),
        'exact solution',
      ),
    );
  }
  return findings;
}

async function damBreak({ solve, full }: CheckContext): Promise<Finding[]> {
  const setups: Setup[] = [
    ['ader-dg', 6, 34],
    ['ader', 6, 32],
    ['ader', 6, 100],
  ];
  if (full) setups.push(['ader-dg', 6, 100], ['ader', 6, 100, P1_L1]);
  const findings: Finding[] = [];
  for (const setup of setups) {
    const { summary, cells } = await solve('ader-dam-break', overridesFor(setup));
    const plateau = between(cells, 'h', 0.48, 0.58);
    const height = plateau.reduce((sum, h) => sum + h) / plateau.length;
    findings.push(
      finding(
        `${labelOf(setup)}, middle height`,
        height,
        near(0.72692, setup[2] === 100 ? 1e-4 : 1e-3),
        'exact solution',
      ),
      finding(
        `${labelOf(setup)}, beyond [0.5, 1]`,
        Math.max(0.5 - summary.min.h, summary.max.h - 1),
        atMost(1e-4),
        'exact solution',
      ),
    );
  }
  return findings;
}

async function box({ solve }: CheckContext): Promise<Finding[]> {
  const { summary, cells } = await solve('ader-box');
  return [
    finding('height of the box', cells.rho[50], near(1, 1e-3), 'exact solution'),
    finding('beyond [0, 1]', Math.max(-summary.min.rho, summary.max.rho - 1), atMost(1e-3), 'exact solution'),
  ];
}

/** The edge, its stretch on the line, its speed, and the amplitude on it. */
const EDGES = [
  [2, 5, 25, 2, 3 / 8],
  [3, 25, 45, 1, 1 / 4],
  [4, 45, 75, 1, 1 / 2],
  [5, 75, 95, 40 / 23, 23 / 160],
];

async function network({ solve, full }: CheckContext): Promise<Finding[]> {
  const { summary, cells } = await solve('ader-network');
  const findings = EDGES.map(([edge, from, to, speed, amplitude]) => {
    // Three neighbouring averages of a sine give its amplitude, if a cell spans this much phase.
    const phase = (2 * Math.PI * cells.area[0]) / (3 * speed);
    const [before, here, after] = between(cells, 'q', (from + to) / 2, to);
    const measured = (Math.hypot(here, (after - before) / (2 * Math.sin(phase))) * phase) / (2 * Math.sin(phase / 2));
    return finding(`amplitude on edge ${edge}`, measured, near(amplitude, 1e-3), 'exact solution');
  });
  findings.push(
    finding('largest value on edge 6', largestSize(between(cells, 'q', 95, 125)), atMost(1e-3), 'exact solution'),
  );
  if (!full) return findings;
  const fine = (await solve('ader-network', { 'mesh.cells': 500 })).summary;
  return [
    ...findings,
    finding('order of L1', orderBetween(summary.errors!.q.l1, fine.errors!.q.l1), atLeast(1), 'exact solution'),
  ];
}

export const FLOW_CHECKS: readonly Check[] = [
  { name: 'four shapes', run: shapes },
  { name: 'equal schemes', run: equivalences },
  { name: 'acoustics', fullOnly: true, run: acoustics },
  { name: "Burgers' shock", run: burgersShock },
  { name: 'dam break', run: damBreak },
  { name: 'box system', run: box },
  { name: 'network', run: network },
];
