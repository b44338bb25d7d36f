import type { Overrides } from '../../case/source.js';
import { onGrid } from '../grid-checks.js';
import { atLeast, atMost, finding, orderBetween, type Check, type Finding, type Method } from '../method.js';

const EXACT = 'exact solution';
const LAKE = { 'define.height': 0, exact: { h: '1 - bathymetry' } };

function lake(name: string, overrides: Overrides): Check {
  return {
    name: `a lake at rest: ${name}`,
    async run({ solve }) {
      const findings: Finding[] = [];
      for (const backend of ['cpu', 'gpu'] as const) {
        const { errors } = (await solve('wave-over-hump', onGrid(32, 16, { ...LAKE, ...overrides }), backend)).summary;
        const largest = Math.max(...Object.values(errors!).map(({ linf }) => linf));
        findings.push(
          finding(`${backend}: error of h, u and v`, largest, atMost(backend === 'gpu' ? 2e-5 : 1e-12), EXACT),
        );
      }
      return findings;
    },
  };
}

const WAVES = {
  'equation.bathymetry': '0.2*sin(pi*x)*cos(2*pi*y)',
  initial: { h: '1 + 0.05*cos(pi*x + 2*pi*y) - bathymetry', u: 0.3, v: '0.1*sin(pi*x)' },
  boundaries: 'periodic',
  'time.end': 0.2,
};

/** The mean distance of the averages on a grid from those of the next finer one. */
function distance(coarse: readonly number[], fine: readonly number[], across: number): number {
  const gaps = coarse.map((own, cell) => {
    const first = 4 * across * Math.floor(cell / across) + 2 * (cell % across);
    return Math.abs(
      own - (fine[first] + fine[first + 1] + fine[first + 2 * across] + fine[first + 2 * across + 1]) / 4,
    );
  });
  return gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
}

const waves: Check = {
  name: 'waves over a bed',
  async run({ solve }) {
    const sizes = [20, 40, 80];
    const runs: Record<string, number[]>[] = [];
    for (const n of sizes) {
      const { h, u, v } = (await solve('wave-over-hump', onGrid(n, n, WAVES))).cells;
      runs.push({ h, hu: h.map((depth, cell) => depth * u[cell]), hv: h.map((depth, cell) => depth * v[cell]) });
    }
    return Object.keys(runs[0]).map((name) => {
      const [coarse, fine] = [0, 1].map((k) => distance(runs[k][name], runs[k + 1][name], sizes[k]));
      return finding(`order of ${name}, from 20², 40² and 80²`, orderBetween(coarse, fine), atLeast(2.8), EXACT);
    });
  },
};

/** Flow over a bump with its discharge q and its head constant. The bed is what a given depth needs. */
const RAPID = {
  'equation.bathymetry': '2 - depth - q^2/(2*depth^2)',
  define: { q: 0.4, depth: '1 - 0.2*sin(pi*x/2)^2' },
  initial: { h: 'depth', u: 'q/depth' },
  exact: { h: 'depth', u: 'q/depth' },
  boundaries: 'periodic',
  'time.end': 2,
};

const river: Check = {
  name: 'steady flow over a bump',
  async run({ solve }) {
    const errorOn = async (n: number): Promise<number> =>
      (await solve('wave-over-hump', onGrid(n, 1, RAPID))).summary.errors!.h.l1;
    return [finding('order of h', orderBetween(await errorOn(20), await errorOn(40)), atLeast(2.8), EXACT)];
  },
};

export const method: Method = {
  name: 'beds',
  paper: 'Water over a bed on grids, against exact solutions',
  checks: [
    lake('a hump', {}),
    lake('a cliff', { 'equation.bathymetry': '0.9*(hypot(x - 1, y - 0.5) < 0.3)' }),
    waves,
    river,
  ],
};
