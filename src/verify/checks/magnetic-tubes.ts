import { bisectRight, range, sum } from 'd3-array';
import type { Overrides } from '../../case/source.js';
import { totalVariation } from '../grid-checks.js';
import { atMost, finding, type Check, type CheckContext, type Run } from '../method.js';

/** Brio and Wu's density at t = 0.1 from Athena++ on 4800 cells, as straight pieces that follow it to 1.2e-4 in the mean. */
// prettier-ignore
const BRIO_WU = {
  x: [
    0, 0.3184, 0.3197, 0.3228, 0.3526, 0.3778, 0.3949, 0.4153, 0.4174, 0.4214, 0.4695, 0.4701, 0.4711, 0.4718, 0.4726,
    0.4839, 0.4857, 0.4886, 0.5293, 0.5505, 0.5551, 0.5572, 0.5582, 0.5591, 0.5597, 0.5607, 0.5614, 0.5643, 0.6414,
    0.6418, 0.6422, 0.6426, 0.6432, 0.6436, 0.8303, 0.8699, 1,
  ],
  rho: [
    1, 1, 0.9998, 0.9914, 0.8852, 0.7993, 0.7436, 0.6792, 0.6753, 0.6762, 0.6768, 0.8272, 0.787, 0.7869, 0.7762,
    0.7056, 0.6976, 0.6963, 0.6966, 0.696, 0.6939, 0.6879, 0.6703, 0.6139, 0.5139, 0.2679, 0.2332, 0.2354, 0.2351,
    0.236, 0.2343, 0.2368, 0.1283, 0.117, 0.117, 0.125, 0.125,
  ],
};

function brioWuDensity(x: number): number {
  const k = bisectRight(BRIO_WU.x, x) - 1;
  const share = (x - BRIO_WU.x[k]) / (BRIO_WU.x[k + 1] - BRIO_WU.x[k]);
  return BRIO_WU.rho[k] + share * (BRIO_WU.rho[k + 1] - BRIO_WU.rho[k]);
}

/** The exact solution of Ryu and Jones (1995), Table 2a: the waves that change the density, and its values between them. */
const RYU_JONES = {
  speeds: [1.2 - 2.3305 / 1.08, 0.60588 - 0.51594 / 1.4903, 0.57538, 0.53432 + 0.48144 / 1.309, 2.2638],
  rho: [1.08, 1.4903, 1.6343, 1.4735, 1.309, 1],
};

const ryuJonesDensity = (x: number): number => RYU_JONES.rho[bisectRight(RYU_JONES.speeds, (x - 0.5) / 0.2)];

const SAMPLES = 64;

function densityError({ cells: { x, rho } }: Run, density: (x: number) => number): number {
  const average = (cell: number): number =>
    sum(range(SAMPLES), (k) => density(x[cell] + ((k + 0.5) / SAMPLES - 0.5) / x.length)) / SAMPLES;
  return sum(rho, (value, cell) => Math.abs(value - average(cell))) / x.length;
}

function tube({ solve }: CheckContext, name: string, cells: number, isLine: boolean): Promise<Run> {
  const overrides: Overrides = { 'mesh.cells': isLine ? cells : [cells, 1] };
  return isLine ? solve(name, overrides) : solve(`${name}-2d`, overrides, 'gpu');
}

/** The bounds are what Athena++ reaches by default, and twice its excess variation. */
export const magneticTubeChecks: Check[] = [true, false].flatMap((isLine): Check[] => [
  {
    name: `Brio-Wu on 400 cells of a ${isLine ? 'line' : 'grid'}`,
    async run(context) {
      const error = densityError(await tube(context, 'brio-wu', 400, isLine), brioWuDensity);
      return [finding('L1 error of rho', error, atMost(0.0029), 'other code')];
    },
  },
  {
    name: `Ryu-Jones 2a on 512 cells of a ${isLine ? 'line' : 'grid'}`,
    async run(context) {
      const run = await tube(context, 'ryu-jones', 512, isLine);
      const excess = totalVariation(run.cells.rho, 512) / totalVariation(RYU_JONES.rho, RYU_JONES.rho.length) - 1;
      return [
        finding('excess variation of rho', excess, atMost(0.15), 'exact solution'),
        finding('L1 error of rho', densityError(run, ryuJonesDensity), atMost(0.002), 'exact solution'),
      ];
    },
  },
]);
