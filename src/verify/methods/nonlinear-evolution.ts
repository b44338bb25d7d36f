import type { Overrides } from '../../case/source.js';
import { planarChecks } from '../checks/one-step-burgers.js';
import {
  distanceToFiner,
  exactly,
  frontOf,
  integratedError,
  noWorseThan,
  valueNear,
  withCells,
} from '../line-checks.js';
import { finish, largestSize, pointErrors, sumOfSizes } from '../line-runs.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding, Method, Run } from '../method.js';

/** The paper plots its errors, so these come from a prototype. They are for 64, 128 and 256 cells. */
const SMOOTH = [
  { name: 'one-step-burgers-smooth', evolutions: ['entropy-fix'], errors: [1.32e-5, 1.71e-6, 2.15e-7] },
  { name: 'p-system-smooth', evolutions: ['projector', 'runge-kutta'], errors: [4.13e-5, 5.28e-6, 6.53e-7] },
  { name: 'isentropic-smooth', evolutions: ['projector', 'runge-kutta'], errors: [4.92e-5, 6.96e-6, 8.73e-7] },
  { name: 'one-step-euler-smooth', evolutions: ['projector'], errors: [2.172e-5, 2.793e-6, 3.516e-7] },
];

/** A system's errors are measured against a finer line. */
function accuracy({ name, evolutions, errors: recorded }: (typeof SMOOTH)[number]): Check {
  async function run({ solve, full }: CheckContext): Promise<Finding[]> {
    const findings: Finding[] = [];
    let finest: number[] | undefined;
    for (const evolution of evolutions.toReversed()) {
      const overrides = { 'scheme.evolution': evolution };
      const errors: number[] = [];
      for (const cells of full ? [64, 128, 256] : [64, 128]) {
        const { summary, cells: table } = await solve(name, withCells(cells, overrides));
        if (!summary.errors) finest ??= (await solve(name, withCells(full ? 2048 : 512, overrides))).cells.rho;
        const error = summary.errors?.q.l1 ?? distanceToFiner(table.rho, finest!);
        findings.push(
          finding(`${evolution}, ${cells} cells, L1`, error, near(recorded[errors.length], 0.04), 'regression'),
        );
        errors.push(error);
      }
      findings.push(
        finding(`${evolution}, order`, orderBetween(errors.at(-2)!, errors.at(-1)!), near(3, 0.07), 'paper'),
      );
    }
    return findings;
  }
  return { name: `accuracy, ${name}`, run };
}

async function scalarJumps(context: CheckContext): Promise<Finding[]> {
  const { solve } = context;
  const jump = (left: number, right: number, end: number, overrides: Overrides = {}): Promise<number> =>
    integratedError(context, 'one-step-burgers-jumps', {
      mesh: { type: 'line', x: [-1, 1], cells: 200 },
      'initial.q': `x < 0 ? ${left} : ${right}`,
      boundaries: 'outflow',
      'time.end': end,
      ...overrides,
    });
  const fast = await solve('one-step-fast-shock');
  const steepening = await solve('one-step-steepening');
  const quartic = await solve('one-step-quartic', withCells(400));
  const unfixed = { 'scheme.evolution': 'fixed-point' };
  return [
    exactly('speed of the shock 11 | 1', (frontOf(fast.cells, 'q', 6) - 0.5) / 0.04, 6, 0.015),
    exactly('speed of the shock from a ramp', (frontOf(steepening.cells, 'q', 0.75) - 0.7) / 0.3, 0.75, 0.03),
    exactly(
      'speed of the quartic shock 1 | −5',
      quartic.cells.x[quartic.cells.q.findIndex((q) => q < -2)] / 0.01,
      -26,
      0.03,
    ),
    noWorseThan('2 | −0.5, L1', await jump(2, -0.5, 0.15), 6.3e-3),
    noWorseThan('1 | 0, L1', await jump(1, 0, 0.3), 1.2e-3),
    noWorseThan('−1 | 1, L1', await jump(-1, 1, 0.3), 1.3e-2),
    finding('2 | −0.5 without the entropy fix, L1', await jump(2, -0.5, 0.15, unfixed), atLeast(0.1), 'paper'),
  ];
}

async function ripples({ solve, checkAnswer }: CheckContext): Promise<Finding[]> {
  const overshoot = ({ summary: { min, max } }: Run): number => Math.max(-min.q, max.q - 1);
  const unlimited = overshoot(await solve('one-step-shapes', { 'scheme.limiter': 'none' }));
  const findings: Finding[] = [];
  for (const limiter of ['power-law', 'symmetric-power-law']) {
    const run = await solve('one-step-shapes', { 'scheme.limiter': limiter });
    findings.push(
      finding(`${limiter}, share of the ripples left`, overshoot(run) / unlimited, atMost(0.5), 'regression'),
      ...checkAnswer(run, limiter),
    );
  }
  return findings;
}

async function systemJumps({ solve }: CheckContext): Promise<Finding[]> {
  const pSystem = (await solve('p-system-jumps')).cells;
  const isentropic = (await solve('isentropic-jumps')).cells;
  const { rho, x } = (await solve('isentropic-transonic')).cells;
  const steps = rho.flatMap((value, i) => (Math.abs(x[i] - 0.3) < 0.03 ? [value - rho[i - 1]] : []));
  return [
    exactly('p-system, left middle density', valueNear(pSystem, 'rho', 0.3), 0.48436, 0.002),
    exactly('p-system, left middle u', valueNear(pSystem, 'u', 0.3), -0.85214, 0.002),
    exactly('p-system, right middle density', valueNear(pSystem, 'rho', 0.7), 1.73204, 0.002),
    exactly('p-system, right middle u', valueNear(pSystem, 'u', 0.7), 1.35914, 0.002),
    exactly('isentropic, density between the shocks', valueNear(isentropic, 'rho', 0.73), 4.048, 0.01),
    exactly('isentropic, density between the fans', valueNear(isentropic, 'rho', 0.28), 0.3357, 0.03),
    finding('transonic fan, largest step between cells', largestSize(steps), atMost(0.1), 'exact solution'),
  ];
}

async function tubes({ solve }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, pressure, velocity, recorded] of [
    ['one-step-sod', 0.30313, 0.92745, 1.8e-3],
    ['one-step-lax', 2.4661, 1.5287, 5.3e-3],
  ] as const) {
    const { cells } = await solve(name);
    findings.push(
      exactly(`${name}, middle pressure`, valueNear(cells, 'p', 0.56), pressure, 0.01),
      exactly(`${name}, middle velocity`, valueNear(cells, 'u', 0.56), velocity, 0.01),
      noWorseThan(`${name}, L1 of the points`, sumOfSizes(await pointErrors(await finish(name))) / 200, recorded),
    );
  }
  const contact = { initial: { rho: 'abs(x - 0.5) < 0.2 ? 2 : 1', u: 1, p: 1 }, 'mesh.cells': 50 };
  const { u, p } = (await solve('one-step-euler-smooth', contact)).cells;
  const shuOsher = await solve('one-step-shu-osher');
  return [
    ...findings,
    finding('contact, change of u and p', largestSize([...u, ...p].map((value) => value - 1)), atMost(1e-13), 'paper'),
    finding('Shu-Osher, place of the shock', frontOf(shuOsher.cells, 'rho', 2), near(2.4, 0.02), 'regression'),
  ];
}

export const method: Method = {
  name: 'nonlinear-evolution',
  paper: 'Barsukow, The Active Flux scheme for nonlinear problems (2021)',
  checks: [
    ...SMOOTH.map(accuracy),
    { name: 'scalar jumps, Figures 2 and 7 to 12', run: scalarJumps },
    { name: 'power laws, Figure 5', run: ripples },
    { name: 'jumps in systems, Figures 14, 16 and 17', run: systemJumps },
    { name: 'Euler, Figures 19 and 20, Lemma 2', run: tubes },
    ...planarChecks,
  ],
};
