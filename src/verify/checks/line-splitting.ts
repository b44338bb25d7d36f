import type { Overrides } from '../../case/source.js';
import { errorFalls, densityPeak, exactly, frontOf, noWorseThan, withCells } from '../line-checks.js';
import { spectrumOf, sumOfSizes } from '../line-runs.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding } from '../method.js';

const SPLITTINGS = ['llf', 'jacobian', 'steger-warming', 'van-leer-hanel'];

/** The papers' own limiter, with a sensor of strength κ. */
const blend = (sensor: number, splitting: string = 'llf'): Overrides => ({
  'scheme.limiter': 'blend',
  'scheme.sensor': sensor,
  'scheme.splitting': splitting,
});

async function defaults(context: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const name of ['sod-1d', 'leblanc', 'double-rarefaction', 'shu-osher']) {
    findings.push(...(await errorFalls(context, name, context.full ? 800 : 200)));
  }
  const { summary, cells } = await context.solve('sonic-tube');
  const relative = summary.errors!.rho.l1 / (sumOfSizes(cells.rho) / summary.cells);
  return [...findings, finding('sonic-tube, relative L1', relative, atMost(4e-3), 'exact solution')];
}

async function accuracy({ solve }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const splitting of SPLITTINGS) {
    const errors: number[] = [];
    for (const cells of [160, 320]) {
      const overrides = { ...blend(0, splitting), 'scheme.cfl': 0.18 };
      errors.push((await solve('isentropic-wave', withCells(cells, overrides))).summary.errors!.rho.l1);
    }
    // Steger and Warming's fluxes have a kink where the velocity changes sign.
    const order = splitting === 'steger-warming' ? 2 : 3;
    findings.push(finding(`${splitting}, order`, orderBetween(errors[0], errors[1]), near(order, 0.1), 'paper'));
    if (splitting === 'llf') findings.push(noWorseThan('llf, 320 cells, L1', errors[1], 8.8e-7));
  }
  const { largestStableCfl } = await spectrumOf('pampa-cosine', { scheme: 'semi-discrete' });
  return [
    ...findings,
    finding('CFL limit for advection', largestStableCfl ?? Infinity, near(0.409, 0.02), 'regression'),
  ];
}

async function burgers({ solve }: CheckContext): Promise<Finding[]> {
  const peak = async (scheme: Record<string, string>): Promise<number> =>
    (await solve('burgers-square', { scheme: { cfl: 0.2, ...scheme } })).summary.max.q;
  return [
    exactly('local bounds, peak', await peak({ limiter: 'blend', bounds: 'local' }), 1.191, 0.015),
    finding('global bounds, peak', await peak({ limiter: 'blend' }), atMost(2), 'paper'),
    finding('unlimited llf, spike', await peak({ limiter: 'none' }), near(3.5, 0.05), 'regression'),
    finding(
      'unlimited jacobian, spike',
      await peak({ limiter: 'none', splitting: 'jacobian' }),
      atLeast(30),
      'regression',
    ),
  ];
}

async function positivity({ solve, checkAnswer, full }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, sensor] of Object.entries({ leblanc: 10, 'double-rarefaction': 0, 'blast-waves': 1 })) {
    for (const splitting of SPLITTINGS) {
      const run = await solve(name, withCells(full ? 400 : 100, blend(sensor, splitting)));
      findings.push(...checkAnswer(run, `${name}, ${splitting}`));
    }
  }
  const powerLaw = { ...blend(0), 'scheme.reconstruction': 'power-law' };
  const blast = await solve('blast-waves', withCells(full ? 400 : 100, powerLaw));
  const { cells } = await solve('leblanc', withCells(600, blend(10)));
  return [
    ...findings,
    ...checkAnswer(blast, 'blast-waves, power law'),
    finding('blast-waves, power law, drift of the mass', blast.summary.drift.rho, atMost(1e-13), 'exact solution'),
    noWorseThan(
      'leblanc, 600 cells, distance from the exact shock',
      Math.abs(frontOf(cells, 'rho', 0.0035) - 0.9142),
      0.019,
    ),
  ];
}

async function fineLines({ solve }: CheckContext): Promise<Finding[]> {
  const leblanc = await solve('leblanc', withCells(6000, blend(10)));
  const [blastPeak, blastPlace] = densityPeak((await solve('blast-waves', blend(1))).cells);
  const [sedovPeak, sedovPlace] = densityPeak((await solve('sedov-1d', blend(0))).cells);
  return [
    exactly('leblanc, 6000 cells, place of the shock', frontOf(leblanc.cells, 'rho', 0.0035), 0.9142, 0.005),
    finding('blast-waves, peak density', blastPeak, near(6.22, 0.01), 'regression'),
    finding('blast-waves, its place', blastPlace, near(0.778, 0.003), 'regression'),
    exactly('sedov-1d, peak density', sedovPeak, 6, 0.025),
    finding('sedov-1d, its place', sedovPlace, near(1.428, 0.005), 'regression'),
  ];
}

/** Duan, Barsukow and Klingenberg (2024), on a line. */
export const lineSplittingChecks: readonly Check[] = [
  { name: '1D defaults', run: defaults },
  { name: '1D accuracy, Example D.1', run: accuracy },
  { name: '1D Burgers, Example 5.1', run: burgers },
  { name: '1D positivity, Examples 5.2, 5.3, D.2 and D.3', run: positivity },
  { name: '1D published sizes, Examples 5.2, 5.3 and D.4', fullOnly: true, run: fineLines },
];

async function magneticTubes({ solve, checkAnswer, full }: CheckContext): Promise<Finding[]> {
  const ryuJones = await solve('ryu-jones', withCells(200, { ...blend(50), 'scheme.cfl': 0.2 }));
  const findings = [
    finding('ryu-jones, 200 cells, peak density', ryuJones.summary.max.rho, near(1.633, 0.003), 'regression'),
  ];
  for (const [limiter, overrides] of Object.entries({ mood: {}, blend: blend(1000) })) {
    const run = await solve('mhd-leblanc', withCells(full ? 2000 : 250, overrides));
    findings.push(...checkAnswer(run, `mhd-leblanc, ${limiter}`));
  }
  return findings;
}

/** Duan, Chandrashekar and Klingenberg (2025), on a line. */
export const lineMhdChecks: readonly Check[] = [
  { name: '1D Brio-Wu, Example 4.1', run: (context) => errorFalls(context, 'brio-wu', context.full ? 400 : 100) },
  { name: '1D Ryu-Jones and Leblanc, Examples 4.1 and 4.2', run: magneticTubes },
];
