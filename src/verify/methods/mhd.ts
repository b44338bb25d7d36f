import type { Overrides } from '../../case/source.js';
import { lineMhdChecks } from '../checks/line-splitting.js';
import { magneticTubeChecks } from '../checks/magnetic-tubes.js';
import { gridMhdChecks } from '../checks/mhd-on-grids.js';
import { densityRange, onGrid, valueAt } from '../grid-checks.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding, Method } from '../method.js';

/** The order on two grids of the GPU, and how far the reference is from it on the coarser. */
function smoothWave(name: string, variable: string, nx: number, ny: number, scheme: Overrides): Check['run'] {
  return async ({ solve }) => {
    const coarse = await solve(name, onGrid(nx, ny, scheme), 'gpu');
    const fine = await solve(name, onGrid(2 * nx, 2 * ny, scheme), 'gpu');
    const { cells } = await solve(name, onGrid(nx, ny, scheme));
    const gaps = Object.keys(cells).flatMap((column) =>
      cells[column].map((value, k) => Math.abs(value - coarse.cells[column][k])),
    );
    const [before, after] = [coarse, fine].map(({ summary }) => summary.errors![variable].l1);
    return [
      finding(`order of ${variable}`, orderBetween(before, after), atLeast(2.8), 'exact solution'),
      finding('GPU against f64', Math.max(...gaps), atMost(2e-5), 'other code'),
    ];
  };
}

/** The expected values are those of Athena++ on 512², with PPM and HLLD, averaged to 64². */
async function orszagTang({ solve }: CheckContext, overrides: Overrides): Promise<Finding[]> {
  const { summary, cells } = await solve('orszag-tang', onGrid(64, 64, overrides), 'gpu');
  const inCell = (column: number, row: number, expected: number): Finding =>
    finding(
      `rho in cell (${column}, ${row})`,
      valueAt(cells, 'rho', (column + 0.5) / 64, (row + 0.5) / 64),
      near(expected, 0.1),
      'other code',
    );
  const asymmetry = Math.max(...cells.rho.map((rho, k) => Math.abs(rho - cells.rho[cells.rho.length - 1 - k])));
  return [
    ...densityRange(summary, [0.088, 0.4921], 0.1, 'other code'),
    inCell(40, 16, 0.2853),
    inCell(16, 40, 0.1405),
    finding('asymmetry under a half turn', asymmetry, atMost(0.005), 'exact solution'),
    finding('drift of mass', summary.drift.rho, atMost(1e-6), 'exact solution'),
    summary.addedEnergy
      ? finding('drift of energy', summary.drift.E, atMost(1e-6), 'exact solution')
      : finding('drift of energy', summary.drift.E, atMost(0.0065), 'regression'),
  ];
}

function asRecorded(name: string, nx: number, ny: number, overrides: Overrides): Check['run'] {
  return async ({ solve, checkAnswer }) => checkAnswer(await solve(name, onGrid(nx, ny, overrides), 'gpu'));
}

async function lowPressureVortex({ solve, checkAnswer }: CheckContext, scheme: Overrides): Promise<Finding[]> {
  const settings = {
    ...scheme,
    'define.strength': 5.389489439,
    'time.end': 0.1,
    'scheme.limiter': 'blend',
    'scheme.sensor': 0,
  };
  const coarse = (await solve('mhd-vortex', onGrid(40, 40, settings))).summary;
  const fine = await solve('mhd-vortex', onGrid(80, 80, settings));
  const order = orderBetween(coarse.errors!.Bx.l1, fine.summary.errors!.Bx.l1);
  return [...checkAnswer(fine, '80²'), finding('order of Bx', order, atLeast(2.4), 'regression')];
}

/** The examples of the paper, with a way to keep div B small. */
function examples(scheme: Overrides): Check[] {
  const blend = { ...scheme, 'scheme.limiter': 'blend' };
  return [
    { name: 'sine wave, Example 4.3', run: smoothWave('mhd-sine', 'rho', 16, 16, scheme) },
    { name: 'Alfvén wave', run: smoothWave('alfven-wave', 'Bz', 32, 16, scheme) },
    { name: 'vortex at p = 5e-12 with blend, Example 4.3', run: (context) => lowPressureVortex(context, scheme) },
    { name: 'Orszag-Tang, Example 4.4', run: (context) => orszagTang(context, scheme) },
    { name: 'Orszag-Tang with blend', fullOnly: true, run: (context) => orszagTang(context, blend) },
    { name: 'rotor, Example 4.5', run: asRecorded('rotor', 48, 48, scheme) },
    { name: 'blast, Example 4.6', run: asRecorded('mhd-blast', 64, 64, scheme) },
    { name: 'shock and cloud, Example 4.7', run: asRecorded('shock-cloud', 48, 48, scheme) },
    { name: 'shock and cloud with blend', fullOnly: true, run: asRecorded('shock-cloud', 48, 48, blend) },
    { name: 'strong blast', fullOnly: true, run: asRecorded('strong-blast', 48, 48, scheme) },
    ...[200, 2000, 20000].map((strength) => ({
      name: `jet with B² = ${strength}, Example 4.8`,
      fullOnly: true,
      run: asRecorded(`mhd-jet-${strength}`, 40, 120, scheme),
    })),
    { name: 'jet with B² = 20000 with blend', fullOnly: true, run: asRecorded('mhd-jet-20000', 40, 120, blend) },
  ];
}

export const method: Method = {
  name: 'mhd',
  paper: 'Duan, Chandrashekar and Klingenberg, Active flux for ideal magnetohydrodynamics (2025)',
  checks: [
    ...examples({ 'scheme.divergence': 'powell' }),
    ...lineMhdChecks,
    ...magneticTubeChecks,
    ...[...gridMhdChecks, ...examples({})].map((check) => ({ ...check, name: `constrained transport: ${check.name}` })),
  ],
};
