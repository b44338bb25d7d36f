import { builtInCase } from '../../case/catalogue.js';
import type { Overrides } from '../../case/source.js';
import { compare } from '../../run/compare.js';
import type { Summary } from '../../run/simulation.js';
import type { CellTable } from '../../run/solve.js';
import { irregular, meshOrder } from '../mesh-runs.js';
import { atLeast, atMost, finding, orderBetween, type Check, type Finding } from '../method.js';

/** Constrained transport on triangles and polygons. Problems without a case of their own replace the data of this one. */
const PERIODIC_BOX = 'orszag-tang';
const NORMAL_FIELD = 5 / Math.sqrt(4 * Math.PI);

/** Without its symmetry, nothing but the scheme keeps the momentum. */
export const LOPSIDED: Overrides = {
  'initial.rho': '25/(36*pi) * (1 + 0.3*sin(2*pi*(x + y)))',
  'initial.u': '0.3 - sin(2*pi*y)',
  'time.end': 1,
};

/** Tóth (2000), across x + 2y = const. */
const obliqueTube = (cells: number): Overrides => ({
  mesh: { type: 'triangles', x: [0, 1], y: [0, 0.5], cells: [cells, cells / 2] },
  define: { s: 'mod(x + 2*y + 1e-9, 1)', b: NORMAL_FIELD, flow: 's < 0.5 ? 10 : -10' },
  initial: {
    rho: 1,
    p: 's < 0.5 ? 20 : 1',
    u: 'flow/sqrt(5)',
    v: '2*flow/sqrt(5)',
    Bx: '-b/sqrt(5)',
    By: '3*b/sqrt(5)',
  },
  'time.end': 0.04 / Math.sqrt(5),
});

/** Gardiner and Stone (2005). */
const fieldLoop = (type: string): Overrides => ({
  mesh: { type, x: [-1, 1], y: [-0.5, 0.5], cells: [64, 32], jitter: 0.2 },
  initial: { rho: 1, p: 1, u: 2, v: 1, w: 1, Az: '1e-3 * max(0.3 - hypot(x, y), 0)' },
  'time.end': 2,
});

/** A uniform magnetised gas with noise of 1e-5. */
export function noisyGas(pressure: number, [u, v]: readonly number[] = [0, 0]): Overrides {
  const noisy = (value: number, seed: number): string => `${value} + 1e-5*(random(${seed}) - 0.5)`;
  const initial = {
    rho: noisy(1, 1),
    p: `${pressure}*(${noisy(1, 2)})`,
    u: noisy(u, 3),
    v: noisy(v, 4),
    Bx: 1,
    By: 0.5,
  };
  return { initial, 'time.end': 1e5 };
}

export const largestSpread = ({ min, max }: Summary): number =>
  Math.max(...Object.keys(min).map((name) => max[name] - min[name]));

function normalFieldError({ x, y, Bx, By }: CellTable): number {
  const cells = [...x.keys()].filter((k) => Math.abs(((x[k] + 2 * y[k]) % 1) - 0.5) < 0.3);
  return (
    cells.reduce((sum, k) => sum + Math.abs((Bx[k] + 2 * By[k]) / Math.sqrt(5) / NORMAL_FIELD - 1), 0) / cells.length
  );
}

const noSources = ({ measures }: Summary, limit = 2e-5): Finding =>
  finding('largest flux of B out of a cell', measures.divergence, atMost(limit), 'exact solution');

const checksOn = (type: string): Check[] => [
  {
    name: `MHD on ${type}: conservation`,
    async run({ solve }) {
      const findings: Finding[] = [];
      for (const [backend, cells, drift, flux] of [
        ['gpu', 32, 1e-5, 2e-5],
        ['cpu', 12, 1e-12, 1e-12],
      ] as const) {
        const { summary } = await solve(PERIODIC_BOX, { ...irregular(type, cells), ...LOPSIDED }, backend);
        const largest = Math.max(...Object.values(summary.drift));
        findings.push(
          finding(`largest drift of a total, ${backend}`, largest, atMost(drift), 'exact solution'),
          noSources(summary, flux),
        );
      }
      return findings;
    },
  },
  {
    name: `MHD on ${type}: Alfvén wave`,
    async run(context) {
      const meshes = [32, 64].map((cells) => ({ ...irregular(type, cells, cells / 2), 'mesh.jitter': 0 }));
      const { largest } = await compare(
        builtInCase('alfven-wave', { ...meshes[0], 'time.end': 0.2 }),
        await context.gpu(),
      );
      return [
        ...(await meshOrder(context, 'alfven-wave', 'Bz', meshes, 2.8, 'gpu')),
        // Upwinded quadratic elements promise no more on a general mesh (Johnson and Pitkäranta 1986).
        ...(await meshOrder(context, 'alfven-wave', 'Bx', meshes, 2.5, 'gpu')),
        finding('GPU against f64', largest, atMost(2e-5), 'other code'),
      ];
    },
  },
  {
    name: `MHD on ${type}: field loop`,
    async run({ solve }) {
      const { summary, cells } = await solve(PERIODIC_BOX, fieldLoop(type), 'gpu');
      const energy = cells.area.reduce((sum, area, k) => sum + area * (cells.Bx[k] ** 2 + cells.By[k] ** 2), 0);
      const kept = energy / (1e-6 * Math.PI * 0.3 ** 2);
      return [
        finding('share of its energy kept', kept, atLeast(0.9), 'exact solution'),
        finding('the same', kept, atMost(1), 'exact solution'),
        finding('Bz over its field', Math.max(summary.max.Bz, -summary.min.Bz) / 1e-3, atMost(1e-3), 'exact solution'),
      ];
    },
  },
  {
    name: `MHD on ${type}: noise`,
    async run({ solve }) {
      const findings: Finding[] = [];
      for (const boundaries of ['periodic', 'wall']) {
        for (const pressure of [1, 0.05]) {
          const { summary } = await solve(
            PERIODIC_BOX,
            { ...irregular(type, 6), ...noisyGas(pressure), boundaries },
            'gpu',
            10_000,
          );
          findings.push(
            finding(
              `after 10,000 steps, ${boundaries}, p = ${pressure}`,
              largestSpread(summary),
              atMost(1e-3),
              'exact solution',
            ),
          );
        }
      }
      return findings;
    },
  },
];

const checks: Check[] = [
  ...['triangles', 'polygons'].flatMap(checksOn),
  {
    name: 'MHD on triangles: oblique tube',
    async run({ solve }) {
      const coarse = normalFieldError((await solve(PERIODIC_BOX, obliqueTube(64), 'gpu')).cells);
      const fine = normalFieldError((await solve(PERIODIC_BOX, obliqueTube(128), 'gpu')).cells);
      return [
        finding('order of the error in the normal field', orderBetween(coarse, fine), atLeast(1), 'exact solution'),
      ];
    },
  },
  ...['supersonic-ramp', 'cylinder'].map((name): Check => ({
    name: `MHD on triangles: at rest in the walls of ${name}`,
    async run({ solve }) {
      const initial = { rho: 1, p: 1, Bx: 1, By: 0.5 };
      const { summary } = await solve(name, { equation: 'mhd', initial, boundaries: 'wall' }, 'gpu', 300);
      return [finding('largest spread of a variable', largestSpread(summary), atMost(2e-5), 'exact solution')];
    },
  })),
];

export const polygonMhdChecks: Check[] = checks.map((check) => ({ ...check, fullOnly: true }));
