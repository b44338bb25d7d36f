import type { Solution } from '../../run/solve.js';
import { onGrid } from '../grid-checks.js';
import { atLeast, atMost, finding, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding } from '../method.js';
import { backEndsAgree } from '../one-step-runs.js';

/** The checkerboard before it breaks. Each definition is one more iteration of q = q₀(x − q·t, y − q·t). */
const ITERATIONS = 20;
const SMOOTH = {
  define: Object.fromEntries(
    Array.from({ length: ITERATIONS + 1 }, (_, k) => [
      `q${k}`,
      k === 0 ? 0 : `sin(2 * pi * (x - q${k - 1} * t)) * sin(2 * pi * (y - q${k - 1} * t)) + 0.1`,
    ]),
  ),
  exact: { q: `q${ITERATIONS}` },
  'time.end': 0.05,
  output: {},
};

async function order({ solve }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const evolution of ['entropy-fix', 'fixed-point', 'averaged']) {
    const overrides = { ...SMOOTH, scheme: { type: 'one-step', evolution } };
    const error = async (n: number): Promise<number> =>
      (await solve('burgers-checkerboard', onGrid(n, n, overrides))).summary.errors!.q.l1;
    findings.push(
      finding(`${evolution}, order`, orderBetween(await error(64), await error(128)), atLeast(2.7), 'paper'),
    );
  }
  return findings;
}

const overshootOf = (q: number): number => Math.max(-1 - q, q - 0.8, 0);

/** The largest overshoot among the cells that have no shock within two cells. The weakest shock jumps by 0.7. */
function overshootOffShocks(q: readonly number[], n: number): number {
  const span = (k: number): number[] => [-2, -1, 0, 1, 2].map((step) => k + step).filter((at) => at >= 0 && at < n);
  return q.reduce((largest, value, cell) => {
    if (overshootOf(value) <= largest) return largest;
    const block = span(Math.floor(cell / n)).flatMap((row) => span(cell % n).map((column) => q[row * n + column]));
    return Math.max(...block) - Math.min(...block) > 0.7 ? largest : overshootOf(value);
  }, 0);
}

async function quadrants({ solve, full }: CheckContext): Promise<Finding[]> {
  const n = full ? 200 : 50;
  const run = (scheme: Record<string, string>): Promise<Solution> =>
    solve('burgers-four-quadrants', onGrid(n, n, { scheme: { type: 'one-step', ...scheme } }));
  const [fixed, limited] = [await run({}), await run({ limiter: 'blend' })];
  const overshoot = ({ summary: { min, max } }: Solution): number => Math.max(overshootOf(min.q), overshootOf(max.q));
  // Shocks of total strength times length about 2, each misplaced by a quarter of a cell.
  const allowed = atMost(0.5 / n);
  // A shock that reaches an edge leaves the average on one side of it and the point on the other. That parabola
  // overshoots by a third of the jump, 1.8, on any grid. Elsewhere only the kink of the fan does, by less than Δx/t.
  const [atShocks, atKink] = [atMost(0.6), atMost(Number((1 / (0.3 * n)).toPrecision(3)))];
  return [
    finding(`entropy fix, ${n}² cells, L1`, fixed.summary.errors!.q.l1, allowed, 'exact solution'),
    finding('entropy fix, overshoot', overshoot(fixed), atShocks, 'exact solution'),
    finding('entropy fix, overshoot off the shocks', overshootOffShocks(fixed.cells.q, n), atKink, 'exact solution'),
    finding('limited, L1', limited.summary.errors!.q.l1, allowed, 'exact solution'),
    finding('limited, overshoot', overshoot(limited), atMost(1e-14), 'exact solution'),
  ];
}

/** Barsukow (2021), on a grid. */
export const planarChecks: readonly Check[] = [
  { name: '2D Burgers, order', run: order },
  { name: '2D Burgers, Figure 21', run: quadrants },
  backEndsAgree('burgers-checkerboard', onGrid(24, 24, { 'time.end': 0.05, output: {}, scheme: 'one-step' })),
];
