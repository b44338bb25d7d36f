import type { Overrides } from '../../case/source.js';
import type { Backend } from '../../solver/solver.js';
import { distanceFromUniform } from '../adaptive-runs.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { CheckContext, Finding, Method } from '../method.js';

const ROUNDING = 1e-13;

/** The paper's level ℓ has 16·2^ℓ cells a side. */
const levels = (coarsest: number, finest = coarsest): Overrides => ({
  'mesh.cells': [16 << coarsest, 16 << coarsest],
  'mesh.refine.levels': finest - coarsest,
});
const label = (coarsest: number, finest: number): string =>
  coarsest === finest ? `level ${finest}` : `levels ${coarsest}-${finest}`;

/** The coarsest and the finest level, and the published L1 error. */
type Row = readonly [number, number, number];

async function errorTable(
  { solve }: CheckContext,
  name: string,
  rows: readonly Row[],
  backend: Backend,
  overrides: Overrides = {},
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [coarsest, finest, published] of rows) {
    const { summary } = await solve(name, { ...levels(coarsest, finest), ...overrides }, backend);
    findings.push(finding(`${name}, ${label(coarsest, finest)}`, summary.errors!.q.l1, near(published, 0.05), 'paper'));
  }
  return findings;
}

/** The coarsest and the finest level, and the published errors of p and u. */
const TABLE_4 = [
  [2, 2, 2.48e-4, 8.85e-6],
  [3, 3, 3.11e-5, 1.07e-6],
  [2, 3, 1.82e-4, 2.91e-5],
  [3, 4, 2.29e-5, 3.68e-6],
];

async function standingWave({ solve, full }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [coarsest, finest, pressure, velocity] of TABLE_4.filter((row) => full || row[1] < 4)) {
    const { p, u } = (await solve('adaptive-standing-wave', levels(coarsest, finest))).summary.errors!;
    // On one level the leading error of u passes through zero at a whole period, so the printed one is only a bound.
    const expected = coarsest === finest ? atMost(velocity) : near(velocity, 0.05);
    findings.push(
      finding(`p on ${label(coarsest, finest)}`, p.l1, near(pressure, 0.05), 'paper'),
      finding(`u on ${label(coarsest, finest)}`, u.l1, expected, 'paper'),
    );
  }
  return findings;
}

/** A disc of fine patches that wanders whatever the solution does, so that patches keep splitting and merging. */
const WANDERING = {
  'mesh.cells': [16, 16],
  'mesh.refine': { levels: 2, patch: 8, criterion: 'hypot(x - 0.2 - 2 * t, y - 0.3 - t) < 0.1' },
  'time.end': 0.25,
};

async function quadraticData({ solve }: CheckContext): Promise<Finding[]> {
  const q = '1 + (x - t) - 2 * (x - t)^2 + 3 * (x - t) * (y - t / 2) + (y - t / 2)^2';
  const data = { ...WANDERING, initial: { q }, exact: { q }, boundaries: 'inflow' };
  const findings: Finding[] = [];
  for (const subcycling of [true, false]) {
    const { summary } = await solve('adaptive-disc', { ...data, 'scheme.subcycling': subcycling });
    findings.push(
      finding(subcycling ? 'subcycled' : 'global steps', summary.errors!.q.linf, atMost(ROUNDING), 'exact solution'),
    );
  }
  return findings;
}

async function conservation({ solve }: CheckContext): Promise<Finding[]> {
  const blast = {
    'mesh.cells': [24, 24],
    'mesh.refine': { levels: 1, patch: 8 },
    boundaries: 'periodic',
    'time.end': 0.04,
  };
  const runs = [
    ['q of the subcycled swirl', 'adaptive-swirl', WANDERING, 'q'],
    ["q of Burgers' shocks, limited", 'adaptive-burgers', WANDERING, 'q'],
    ['mass of the MHD blast, with MOOD', 'adaptive-mhd-blast', blast, 'rho'],
  ] as const;
  const findings: Finding[] = [];
  for (const [what, name, overrides, variable] of runs) {
    findings.push(
      finding(what, (await solve(name, overrides)).summary.drift[variable], atMost(ROUNDING), 'exact solution'),
    );
  }
  return findings;
}

async function constantState({ solve, full }: CheckContext): Promise<Finding[]> {
  const size = full ? levels(3, 4) : { ...levels(1, 2), 'mesh.refine.patch': 8, 'time.end': 0.25 };
  const constant = { ...size, initial: { q: 1 }, exact: { q: 1 }, 'scheme.flux': 'constant-preserving' };
  const { summary } = await solve('adaptive-disc-diagonal', {
    ...constant,
    equation: { type: 'advection', streamFunction: 'sin(pi * x)^2 * sin(pi * y)^2 * cos(pi * t) / pi' },
    'scheme.subcycling': false,
  });
  return [finding('preserving flux, global steps', summary.errors!.q.linf, atMost(ROUNDING), 'paper')];
}

async function vortexOrder({ solve, full }: CheckContext): Promise<Finding[]> {
  const errors: number[] = [];
  for (const cells of full ? [64, 128] : [16, 32]) {
    const refine = { levels: 1, patch: 8, regions: [{ x: [0, 5], y: [0, 5] }] };
    const { summary } = await solve('isentropic-vortex', {
      'mesh.cells': [cells, cells],
      'mesh.refine': refine,
      'time.end': 0.5,
    });
    errors.push(summary.errors!.rho.l1);
  }
  return [
    finding(
      'order of ρ, as a vortex enters a fine block',
      orderBetween(errors[0], errors[1]),
      atLeast(2.7),
      'exact solution',
    ),
  ];
}

async function againstUniform(
  { solve, checkAnswer }: CheckContext,
  name: string,
  cells: readonly number[],
  overrides: Overrides,
  backend: Backend,
): Promise<Finding[]> {
  const adaptive = await solve(`adaptive-${name}`, { 'mesh.cells': cells, ...overrides }, backend);
  const uniform = await solve(
    name,
    { 'mesh.cells': cells.map((count) => count * 2 ** adaptive.summary.measures.finestLevel) },
    backend,
  );
  return [
    ...checkAnswer(adaptive),
    finding(
      'L1 distance of ρ from the uniform finest grid',
      distanceFromUniform(adaptive.cells, uniform.cells, 'rho'),
      atMost(0.01),
      'regression',
    ),
  ];
}

async function rotation({ solve }: CheckContext): Promise<Finding[]> {
  const { summary } = await solve('adaptive-rotating-disc', levels(3, 6), 'gpu');
  // The paper gives no CFL number. The damping of a step, (1 − ν)(1 − ν + ν²), changes by 30% as ν does by 0.15.
  return [finding('levels 3-6', summary.errors!.q.l1, near(4.67e-6, 0.3), 'paper')];
}

async function vortexStability({ solve }: CheckContext): Promise<Finding[]> {
  const errorAt = async (end: number): Promise<number> =>
    (await solve('adaptive-acoustic-vortex', { 'time.end': end }, 'gpu')).summary.errors!.u.l1;
  const growth = (await errorAt(40)) / (await errorAt(20));
  return [
    finding(
      'growth of the error of u from t = 20 to 40; the paper finds an instability',
      growth,
      atMost(1.5),
      'regression',
    ),
  ];
}

export const method: Method = {
  name: 'amr',
  paper: 'Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023)',
  checks: [
    { name: 'Table 4: standing wave', run: standingWave },
    { name: 'Remark 3.1: quadratic data through regrids', run: quadraticData },
    { name: 'drift through regrids', run: conservation },
    { name: 'a constant in the swirl', run: constantState },
    { name: 'order of the default scheme', run: vortexOrder },
    {
      name: 'Table 1: refined diagonal',
      fullOnly: true,
      run: (context) =>
        errorTable(
          context,
          'adaptive-disc-diagonal',
          [
            [4, 4, 6.46e-5],
            [4, 5, 5.08e-5],
          ],
          'gpu',
        ),
    },
    {
      name: 'Table 1: dynamic refinement',
      fullOnly: true,
      run: (context) => errorTable(context, 'adaptive-disc', [[3, 5, 8.47e-6]], 'gpu'),
    },
    { name: 'Table 2: rotation', fullOnly: true, run: rotation },
    {
      name: 'Table 3: swirl',
      fullOnly: true,
      // The paper gives no CFL number; this one fits its Table 5.
      run: (context) => errorTable(context, 'adaptive-swirl', [[3, 4, 5.5914e-6]], 'gpu', { 'scheme.cfl': 0.5 }),
    },
    { name: 'section 4.6: vortex on two levels', fullOnly: true, run: vortexStability },
    {
      name: 'double Mach reflection',
      fullOnly: true,
      run: (context) => againstUniform(context, 'double-mach', [48, 16], {}, 'gpu'),
    },
    {
      name: 'MHD blast',
      fullOnly: true,
      run: (context) => againstUniform(context, 'mhd-blast', [16, 16], { 'mesh.refine.patch': 8 }, 'gpu'),
    },
  ],
};
