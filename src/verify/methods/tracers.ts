import type { Overrides } from '../../case/source.js';
import type { Summary } from '../../run/simulation.js';
import type { Backend } from '../../solver/solver.js';
import { onGrid } from '../grid-checks.js';
import { irregular } from '../mesh-runs.js';
import { atLeast, atMost, finding, near, orderBetween, type Check, type Finding, type Method } from '../method.js';

const EXACT = 'exact solution';
const TRACERS = { 'equation.tracers': ['dye', 'even'], 'initial.even': 0.3 };

function meshesFor(nx: number, ny: number): Record<string, Overrides> {
  return {
    grid: onGrid(nx, ny),
    'adaptive grid': onGrid(nx / 2, ny / 2, { 'mesh.refine': { levels: 1, patch: 8 } }),
    triangles: irregular('triangles', nx / 2, ny / 2),
    polygons: irregular('polygons', nx / 2, ny / 2),
  };
}

function boundsAndTotals(label: string, { min, max, drift, backend }: Summary): Finding[] {
  const [slack, rounding] = backend === 'gpu' ? [1e-5, 1e-6] : [1e-12, 1e-13];
  return [
    finding(`${label}: dye beyond [0, 1]`, Math.max(-min.dye, max.dye - 1, 0), atMost(slack), EXACT),
    finding(`${label}: change of a uniform tracer`, Math.max(0.3 - min.even, max.even - 0.3), atMost(slack), EXACT),
    finding(`${label}: drift of the dye`, drift.rhodye, atMost(rounding), EXACT),
  ];
}

/** The quick form takes the grid on the GPU and triangles in f64, and the full one every mesh on both. */
function bounded(name: string, [nx, ny]: readonly number[], overrides: Overrides): Check {
  return {
    name: `bounds and totals: ${name}`,
    async run({ solve, full }) {
      const findings: Finding[] = [];
      for (const [mesh, keys] of Object.entries(meshesFor(nx, ny))) {
        const quick: Record<string, Backend[]> = { grid: ['gpu'], triangles: ['cpu'] };
        for (const backend of full ? (['cpu', 'gpu'] as const) : (quick[mesh] ?? [])) {
          const { summary } = await solve(name, { ...TRACERS, ...keys, ...overrides }, backend);
          findings.push(...boundsAndTotals(`${mesh}, ${backend}`, summary));
        }
      }
      return findings;
    },
  };
}

const carried = (dye: string, u: number): Overrides => ({
  equation: { type: 'euler', tracers: ['dye'] },
  define: null,
  initial: { rho: '1 + 0.3*sin(2*pi*(x - y))', u, v: u, p: 1, dye },
  boundaries: 'periodic',
  'mesh.x': [0, 1],
  'mesh.y': [0, 1],
});

const smoothDye: Check = {
  name: 'a smooth tracer',
  async run({ solve }) {
    const dye = '0.5 + 0.5*sin(2*pi*(x + y - t))';
    const exact = { rho: '1 + 0.3*sin(2*pi*(x - y))', u: 0.5, v: 0.5, p: 1, dye };
    const errorOn = async (n: number): Promise<number> =>
      (await solve('shock-bubble', onGrid(n, n, { ...carried(dye, 0.5), exact, 'time.end': 0.2 }))).summary.errors!.dye
        .l1;
    return [finding('order from 20² to 40²', orderBetween(await errorOn(20), await errorOn(40)), atLeast(2.8), EXACT)];
  },
};

const sharpDye: Check = {
  name: 'a jump of a tracer',
  async run({ solve }) {
    const overrides = { ...carried('abs(x - 0.5) < 0.25', 1), 'initial.rho': 1, 'mesh.y': [0, 0.04], 'time.end': 1 };
    const { cells } = await solve('shock-bubble', onGrid(100, 4, overrides));
    const mixed = cells.dye.filter((dye) => dye > 0.05 && dye < 0.95).length / 8;
    return [finding('cells between 0.05 and 0.95, after 100 cells of travel', mixed, atMost(6), 'regression')];
  },
};

/** The numbers of the case `detonation`. */
const [GAMMA, HEAT, ACTIVATION, RATE] = [1.2, 50, 10, 3.6407];
const SPEED = Math.sqrt(GAMMA + ((GAMMA ** 2 - 1) * HEAT) / 2) + Math.sqrt(((GAMMA ** 2 - 1) * HEAT) / 2);

/** The steady wave of Zel'dovich, von Neumann and Döring, where so much fuel is left. */
function steadyWave(fuel: number): { pressure: number; volume: number } {
  const root = (SPEED ** 2 - GAMMA) * Math.sqrt(fuel);
  const pressure = (1 + SPEED ** 2 + root) / (GAMMA + 1);
  return { pressure, volume: 1 - (pressure - 1) / SPEED ** 2 };
}

/** The distance in which that wave burns from one amount of fuel down to another. */
function burningLength(from: number, to: number, steps = 1000): number {
  let length = 0;
  for (let step = 0; step < steps; step++) {
    const fuel = from + ((to - from) * (step + 0.5)) / steps;
    const { pressure, volume } = steadyWave(fuel);
    length += (SPEED * volume * (from - to)) / (steps * RATE * fuel * Math.exp(-ACTIVATION / (pressure * volume)));
  }
  return length;
}

const detonation: Check = {
  name: 'a plane detonation',
  async run({ solve }) {
    const [count, end] = [240, 10];
    const overrides = { 'define.ripple': 0, 'mesh.y': [0, 1], 'time.end': end };
    const { cells, summary } = await solve('detonation', onGrid(count, 1, overrides), 'gpu');
    /** Where the fuel passes a level, and a variable there. */
    const at = (level: number, name: string): number => {
      const k = cells.fuel.findIndex((fuel) => fuel > level);
      const share = (level - cells.fuel[k - 1]) / (cells.fuel[k] - cells.fuel[k - 1]);
      return cells[name][k - 1] + share * (cells[name][k] - cells[name][k - 1]);
    };
    const speed = SPEED + (at(0.5, 'x') + burningLength(1, 0.5)) / end;
    return [
      finding('speed', speed, near(Number(SPEED.toFixed(3)), 0.01), EXACT),
      finding(
        'pressure with half the fuel left',
        at(0.5, 'p'),
        near(Number(steadyWave(0.5).pressure.toFixed(2)), 0.02),
        EXACT,
      ),
      finding(
        'length from 0.8 to 0.2 of the fuel',
        at(0.8, 'x') - at(0.2, 'x'),
        near(Number(burningLength(0.8, 0.2).toFixed(3)), 0.03),
        EXACT,
      ),
      finding('fuel beyond [0, 1]', Math.max(-summary.min.fuel, summary.max.fuel - 1, 0), atMost(1e-5), EXACT),
    ];
  },
};

export const method: Method = {
  name: 'tracers',
  paper: 'Tracers and reactions, against exact solutions',
  checks: [
    bounded('sedov', [48, 48], {
      'initial.dye': 'x + 0.3*y < 0.1',
      'initial.p': 'hypot(x, y) < 0.15 ? 10 : 1e-5',
      boundaries: 'wall',
      'time.end': 0.5,
    }),
    bounded('shock-bubble', [64, 32], { 'initial.dye': 'r < 0.2', 'boundaries.left.even': 0.3, 'time.end': 0.6 }),
    smoothDye,
    sharpDye,
    detonation,
  ],
};
