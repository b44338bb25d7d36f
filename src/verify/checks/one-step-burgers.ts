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

async function quadrants({ solve, full }: CheckContext): Promise<Finding[]> {
  const n = full ? 200 : 50;
  const run = async (scheme: Record<string, string>) =>
    (await solve('burgers-four-quadrants', onGrid(n, n, { scheme: { type: 'one-step', ...scheme } }))).summary;
  const [fixed, limited] = [await run({}), await run({ limiter: 'blend' })];
  // Shocks of total strength times length about 2, each misplaced by a quarter of a cell.
  const allowed = atMost(0.5 / n);
  return [
    finding(`entropy fix, ${n}² cells, L1`, fixed.errors!.q.l1, allowed, 'exact solution'),
    finding('entropy fix, overshoot', Math.max(-1 - fixed.min.q, fixed.max.q - 0.8), atMost(0.1), 'exact solution'),
    finding('limited, L1', limited.errors!.q.l1, allowed, 'exact solution'),
    finding('limited, overshoot', Math.max(-1 - limited.min.q, limited.max.q - 0.8), atMost(1e-14), 'exact solution'),
  ];
}

/** Barsukow (2021), on a grid. */
export const planarChecks: readonly Check[] = [
  { name: '2D Burgers, order', run: order },
  { name: '2D Burgers, Figure 21', run: quadrants },
  backEndsAgree('burgers-checkerboard', onGrid(24, 24, { 'time.end': 0.05, output: {}, scheme: 'one-step' })),
];
