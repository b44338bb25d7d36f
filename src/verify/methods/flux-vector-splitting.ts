import type { Overrides } from '../../case/source.js';
import type { Backend } from '../../solver/solver.js';
import { lineSplittingChecks } from '../checks/line-splitting.js';
import { densityRange, frontInRow, onGrid, totalVariation, valueAt } from '../grid-checks.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding, Method } from '../method.js';

const BLEND = { 'scheme.limiter': 'blend' };
/** Four units in the last place of f32, at the size of the data. */
const ULPS = 5e-7;

async function vortexError(
  { solve }: CheckContext,
  cells: number,
  overrides: Overrides,
  backend?: Backend,
): Promise<number> {
  return (await solve('isentropic-vortex', onGrid(cells, cells, overrides), backend)).summary.errors!.rho.l1;
}

/** A check on the GPU, and in the full form on the reference as well. */
function onBoth(
  name: string,
  run: (context: CheckContext, backend: Backend) => Promise<Finding[]>,
  fullOnly = false,
): Check[] {
  return [
    { name: `${name}, GPU`, fullOnly, run: (context) => run(context, 'gpu') },
    { name: `${name}, f64`, fullOnly: true, run: (context) => run(context, 'cpu') },
  ];
}

async function vortex({ solve }: CheckContext, backend: Backend): Promise<Finding[]> {
  const [coarse, fine] = [
    (await solve('isentropic-vortex', onGrid(40, 40), backend)).summary,
    (await solve('isentropic-vortex', onGrid(80, 80), backend)).summary,
  ];
  return [
    finding('L1 on 40²', coarse.errors!.rho.l1, atMost(8e-5), 'exact solution'),
    finding('L1 on 80²', fine.errors!.rho.l1, atMost(1e-5), 'exact solution'),
    finding('order', orderBetween(coarse.errors!.rho.l1, fine.errors!.rho.l1), atLeast(2.9), 'paper'),
    finding('share limited', coarse.limitedFraction + fine.limitedFraction, atMost(0), 'exact solution'),
  ];
}

async function splittings(context: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  // Steger and Warming's splitting has a kink where a velocity changes sign, which costs an order.
  for (const [splitting, order] of Object.entries({ jacobian: 2.7, 'steger-warming': 1.9, 'van-leer-hanel': 2.7 })) {
    const settings = { 'scheme.splitting': splitting, 'scheme.limiter': 'none' };
    const errors = [await vortexError(context, 32, settings, 'gpu'), await vortexError(context, 64, settings, 'gpu')];
    findings.push(finding(`order of ${splitting}`, orderBetween(errors[0], errors[1]), atLeast(order), 'paper'));
  }
  return findings;
}

async function nearVacuum(context: CheckContext): Promise<Finding[]> {
  const settings = { ...BLEND, 'define.strength': 10.0828, 'scheme.sensor': 0 };
  const errors = [await vortexError(context, 40, settings), await vortexError(context, 80, settings)];
  return [finding('order', orderBetween(errors[0], errors[1]), atLeast(2.7), 'paper')];
}

async function sod({ solve }: CheckContext, backend: Backend): Promise<Finding[]> {
  const { summary, cells } = await solve('sod', {}, backend);
  return [
    finding('L1', summary.errors!.rho.l1, atMost(4.2e-3), 'exact solution'),
    finding('total variation (exact 0.875)', totalVariation(cells.rho, 100), atMost(0.93), 'exact solution'),
  ];
}

async function scalarBounds({ solve, full }: CheckContext, backend: Backend): Promise<Finding[]> {
  const findings: Finding[] = [];
  const size = full && backend === 'gpu' ? 100 : 30;
  for (const [name, low, high] of [['cone-and-square', 0, 1] as const, ['burgers-sine-2d', -0.5, 1.5] as const]) {
    for (const bounds of ['global', 'local']) {
      const { min, max } = (await solve(name, onGrid(size, size, { ...BLEND, 'scheme.bounds': bounds }), backend))
        .summary;
      const excess = Math.max(low - min.q, max.q - high, 0);
      findings.push(
        finding(`${name} beyond ${bounds} bounds`, excess, atMost(backend === 'gpu' ? ULPS : 1e-15), 'paper'),
      );
    }
  }
  return findings;
}

async function sedov(
  { solve, checkAnswer, full }: CheckContext,
  backend: Backend,
  overrides: Overrides = {},
): Promise<Finding[]> {
  const size = full ? 101 : 51;
  const run = await solve('sedov', onGrid(size, size, overrides), backend);
  const { summary, cells } = run;
  const peak = cells.rho.indexOf(summary.max.rho);
  return [
    ...checkAnswer(run),
    finding('radius of the peak', Math.hypot(cells.x[peak], cells.y[peak]), near(1, 0.05), 'exact solution'),
    ...(full ? [finding('peak on 101² (exact 6)', summary.max.rho, near(4.47, 0.05), 'regression')] : []),
  ];
}

async function doubleMach({ solve }: CheckContext, backend: Backend): Promise<Finding[]> {
  const { summary, cells } = await solve('double-mach', onGrid(180, 60), backend);
  return [
    ...densityRange(summary, [1.4, 21.04], 0.03, 'regression'),
    finding('foot of the Mach stem', frontInRow(cells, 'rho', 3, 0), near(2.8, 0.01), 'regression'),
  ];
}

function jet(mach: number, bowShock: number, overrides: Overrides = {}) {
  return async ({ solve, checkAnswer, full }: CheckContext, backend: Backend): Promise<Finding[]> => {
    const run = await solve(`jet-mach-${mach}`, full ? onGrid(120, 60, overrides) : onGrid(80, 40, overrides), backend);
    return [
      ...checkAnswer(run),
      finding('bow shock', frontInRow(run.cells, 'rho', 0.75, 0), near(bowShock, 0.05), 'regression'),
    ];
  };
}

async function reflection({ solve, full }: CheckContext, backend: Backend): Promise<Finding[]> {
  const { cells } = await solve('shock-reflection', full ? onGrid(120, 30) : onGrid(60, 15), backend);
  const behind = (name: string, exact: number): Finding =>
    finding(`${name} behind the reflection`, valueAt(cells, name, 3.5, 0.2), near(exact, 0.01), 'exact solution');
  return [behind('rho', 2.6872), behind('p', 2.934)];
}

async function fourShocks({ solve }: CheckContext, backend: Backend): Promise<Finding[]> {
  return densityRange((await solve('riemann-3', onGrid(100, 100), backend)).summary, [0.135, 1.754], 0.03, 'paper');
}

async function step({ solve, checkAnswer }: CheckContext, backend: Backend): Promise<Finding[]> {
  const run = await solve('forward-step', onGrid(120, 40), backend);
  const { summary, cells } = run;
  return [
    ...checkAnswer(run),
    finding('greatest rho', summary.max.rho, near(6.11, 0.03), 'regression'),
    finding('p before the step (Pitot)', valueAt(cells, 'p', 0.59, 0), near(12.06, 0.05), 'exact solution'),
  ];
}

export const method: Method = {
  name: 'flux-vector-splitting',
  paper: 'Duan, Barsukow and Klingenberg, Active flux methods: flux vector splitting and bound-preservation (2024)',
  checks: [
    ...onBoth('vortex, Example 5.6', vortex),
    { name: 'splittings, Example 5.6', run: splittings },
    { name: 'near-vacuum vortex with blend, Example 5.6', run: nearVacuum },
    ...onBoth('Sod, Example 5.7', sod),
    ...onBoth('scalars with blend, Examples 5.4 and 5.5', scalarBounds),
    ...onBoth('Sedov, Example 5.8', sedov),
    { name: 'Sedov with blend', fullOnly: true, run: (context) => sedov(context, 'gpu', BLEND) },
    ...onBoth('step, Example 5.9', step, true),
    ...onBoth('Mach 80 jet, Example 5.10', jet(80, 1.73), true),
    ...onBoth('Mach 2000 jet, Example 5.10', jet(2000, 0.69)),
    { name: 'Mach 2000 jet with blend', fullOnly: true, run: (context) => jet(2000, 0.69, BLEND)(context, 'gpu') },
    ...onBoth('shock reflection, Example D.5', reflection),
    ...onBoth('four shocks, Example D.6', fourShocks, true),
    ...onBoth('double Mach, Example D.7', doubleMach, true),
    ...lineSplittingChecks,
  ],
};
