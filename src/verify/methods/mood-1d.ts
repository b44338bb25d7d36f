import { errorFalls, exactly, frontOf, integratedError, NORM_NAMES, norms, noWorseThan } from '../line-checks.js';
import { distanceToOther, valueNear, withCells } from '../line-checks.js';
import { finish, pointErrors, spectrumOf } from '../line-runs.js';
import { atMost, finding, near, notReproducible, type CheckContext, type Finding, type Method } from '../method.js';

/** Table 1: cells, then L1, L2 and L∞ of the density point values. */
const TABLE_1 = [
  [20, 2.136e-4, 2.968e-4, 6.596e-4],
  [40, 1.912e-5, 2.702e-5, 5.75e-5],
  [80, 1.398e-6, 2.138e-6, 4.673e-6],
  [160, 1.934e-7, 2.595e-7, 5.753e-7],
  [320, 3.641e-8, 5.523e-8, 1.276e-7],
];
const TOLERANCES = [0.013, 0.013, 0.032];

async function table(limiter: string): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [cells, ...published] of TABLE_1) {
    const errors = await pointErrors(await finish('mixed-smooth', withCells(cells, { 'scheme.limiter': limiter })));
    norms(errors, 1 / cells).forEach((norm, k) =>
      findings.push(finding(`${cells} cells, ${NORM_NAMES[k]}`, norm, near(published[k], TOLERANCES[k]), 'paper')),
    );
  }
  return findings;
}

const LIMITS = [
  { level: 1, integrator: 'ssp-rk3', limit: 0.76 },
  { level: 2, integrator: 'ssp-rk3', limit: 0.409 },
  { level: 3, integrator: 'ssp-rk3', limit: 0.77 },
  { level: 4, integrator: 'ssp-rk3', limit: 0.56 },
  { level: 1, integrator: 'ssp-rk2', limit: 0.66, published: 0.92 },
  { level: 2, integrator: 'ssp-rk2', limit: 0.33, published: 0.6 },
];

async function limits(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { level, integrator, limit, published } of LIMITS) {
    const overrides = { 'scheme.cascade': [level], 'scheme.integrator': integrator };
    const measured = (await spectrumOf('mixed-advection', overrides)).largestStableCfl ?? Infinity;
    const what = `level ${level}, ${integrator}`;
    findings.push(finding(what, measured, near(limit, 0.02), 'regression'));
    const wrong = published && notReproducible(published, 'An eigenvalue of the update leaves the unit disc sooner.');
    if (wrong) findings.push(finding(`${what}, as published`, measured, wrong, 'paper'));
  }
  return findings;
}

async function scalars(context: CheckContext): Promise<Finding[]> {
  const { solve, full } = context;
  const findings: Finding[] = [];
  for (const [cells, recorded] of [
    [40, 4.5e-5],
    [80, 5.29e-6],
    [160, 6.5e-7],
  ]) {
    const error = await integratedError(context, 'mixed-advection', withCells(cells));
    findings.push(finding(`cosine, ${cells} cells, L1`, error, near(recorded, 0.01), 'regression'));
  }
  const burgers = await solve('mixed-burgers', withCells(full ? 2000 : 400));
  const shapes = await solve('mixed-shapes', { 'time.end': full ? 10 : 1 });
  const { min, max } = shapes.summary;
  return [
    ...findings,
    exactly('Burgers, place of the shock', frontOf(burgers.cells, 'q', 0.5), 0.7, 0.005),
    exactly('Burgers, height of the shock', burgers.summary.max.q - burgers.summary.min.q, 1.696, 0.015),
    finding('four shapes, beyond [0, 1]', Math.max(-min.q, max.q - 1), atMost(2e-3), 'exact solution'),
    ...context.checkAnswer(shapes, 'four shapes'),
  ];
}

const SOD = [
  { what: 'unlimited', name: 'mixed-sod', cells: 100, limiter: 'none', recorded: 2.2e-3 },
  { what: 'MOOD', name: 'mixed-sod', cells: 100, limiter: 'mood', recorded: 4.6e-3 },
  { what: 'entropy, unlimited', name: 'mixed-sod-entropy', cells: 100, limiter: 'none', recorded: 2.4e-3 },
  { what: 'entropy, unlimited', name: 'mixed-sod-entropy', cells: 400, limiter: 'none', recorded: 6.2e-4 },
  { what: 'irregular', name: 'mixed-sod-irregular', cells: 100, limiter: 'mood', recorded: 5.9e-3 },
  { what: 'irregular', name: 'mixed-sod-irregular', cells: 200, limiter: 'mood', recorded: 2.8e-3 },
];

async function sod(context: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { what, name, cells, limiter, recorded } of SOD) {
    const error = await integratedError(context, name, withCells(cells, { 'scheme.limiter': limiter }));
    findings.push(noWorseThan(`${what}, ${cells} cells, L1`, error, recorded));
  }
  const { cells } = await context.solve('mixed-sod-entropy', withCells(400));
  return [
    ...findings,
    exactly('entropy, MOOD, place of the shock', frontOf(cells, 'rho', 0.195), 0.7803, 0.005),
    exactly('entropy, MOOD, density behind it', valueNear(cells, 'rho', 0.73), 0.26557, 0.002),
  ];
}

async function shuOsher(context: CheckContext): Promise<Finding[]> {
  const distance = await distanceToOther(context, 'mixed-shu-osher', 400, 'pampa-shu-osher');
  return [
    noWorseThan('400 cells, L1 distance to PAMPA on 800', distance, 2.3e-2),
    ...(context.full ? await errorFalls(context, 'mixed-shu-osher', 400) : []),
  ];
}

export const method: Method = {
  name: 'mood-1d',
  paper:
    'Abgrall, A combination of residual distribution and the Active Flux formulations or a new class of schemes that can combine several writings of the same hyperbolic problem (2023)',
  checks: [
    { name: 'Table 1, unlimited', run: () => table('none') },
    { name: 'Table 1, MOOD', run: () => table('mood') },
    { name: 'CFL limit', run: limits },
    { name: 'scalar laws, Figures 1 to 3', run: scalars },
    { name: 'Sod, Figures 4 to 9', run: sod },
    { name: 'Shu-Osher, Figure 11', run: shuOsher },
    {
      name: 'LeBlanc, Figures 12 to 14',
      run: async (context) => [
        noWorseThan('200 cells, L1', await integratedError(context, 'mixed-leblanc', withCells(200)), 1.8e-2),
        // Multiples of 3 put the jump on an edge. A cell that it cuts mixes the gases, by a share that alternates.
        ...(await errorFalls(context, 'mixed-leblanc', context.full ? 450 : 150)),
      ],
    },
  ],
};
