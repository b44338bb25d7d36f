import type { Overrides } from '../../case/source.js';
import { lineMhdChecks } from '../checks/line-splitting.js';
import { densityRange, onGrid, valueAt } from '../grid-checks.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding, Method } from '../method.js';

/** The order on two grids of the GPU, and how far the reference is from it on the coarser. */
function smoothWave(name: string, variable: string, nx: number, ny: number): Check['run'] {
  return async ({ solve }) => {
    const coarse = await solve(name, onGrid(nx, ny), 'gpu');
    const fine = await solve(name, onGrid(2 * nx, 2 * ny), 'gpu');
    const { cells } = await solve(name, onGrid(nx, ny));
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
async function orszagTang({ solve }: CheckContext, overrides: Overrides = {}): Promise<Finding[]> {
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
    finding('drift of energy', summary.drift.E, atMost(0.0065), 'regression'),
  ];
}

function asRecorded(name: string, nx: number, ny: number, overrides: Overrides = {}): Check['run'] {
  return async ({ solve, checkAnswer }) => checkAnswer(await solve(name, onGrid(nx, ny, overrides), 'gpu'));
}

async function lowPressureVortex({ solve, checkAnswer }: CheckContext): Promise<Finding[]> {
  const settings = { 'define.strength': 5.389489439, 'time.end': 0.1, 'scheme.limiter': 'blend', 'scheme.sensor': 0 };
  const coarse = (await solve('mhd-vortex', onGrid(40, 40, settings))).summary;
  const fine = await solve('mhd-vortex', onGrid(80, 80, settings));
  const order = orderBetween(coarse.errors!.Bx.l1, fine.summary.errors!.Bx.l1);
  return [...checkAnswer(fine, '80²'), finding('order of Bx', order, atLeast(2.4), 'regression')];
}

const BLEND = { 'scheme.limiter': 'blend' };

export const method: Method = {
  name: 'mhd',
  paper: 'Duan, Chandrashekar and Klingenberg, Active flux for ideal magnetohydrodynamics (2025)',
  checks: [
    { name: 'sine wave, Example 4.3', run: smoothWave('mhd-sine', 'rho', 16, 16) },
    { name: 'Alfvén wave', run: smoothWave('alfven-wave', 'Bz', 32, 16) },
    { name: 'vortex at p = 5e-12 with blend, Example 4.3', run: lowPressureVortex },
    { name: 'Orszag-Tang, Example 4.4', run: orszagTang },
    { name: 'Orszag-Tang with blend', fullOnly: true, run: (context) => orszagTang(context, BLEND) },
    { name: 'rotor, Example 4.5', run: asRecorded('rotor', 48, 48) },
    { name: 'blast, Example 4.6', run: asRecorded('mhd-blast', 64, 64) },
    { name: 'shock and cloud, Example 4.7', run: asRecorded('shock-cloud', 48, 48) },
    { name: 'shock and cloud with blend', fullOnly: true, run: asRecorded('shock-cloud', 48, 48, BLEND) },
    { name: 'strong blast', fullOnly: true, run: asRecorded('strong-blast', 48, 48) },
    ...[200, 2000, 20000].map((strength) => ({
      name: `jet with B² = ${strength}, Example 4.8`,
      fullOnly: true,
      run: asRecorded(`mhd-jet-${strength}`, 40, 120),
    })),
    { name: 'jet with B² = 20000 with blend', fullOnly: true, run: asRecorded('mhd-jet-20000', 40, 120, BLEND) },
    ...lineMhdChecks,
  ],
};
