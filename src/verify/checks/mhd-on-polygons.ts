import { builtInCase } from '../../case/catalogue.js';
import type { Overrides } from '../../case/source.js';
import { compare } from '../../run/compare.js';
import { irregular, meshOrder } from '../mesh-runs.js';
import { atLeast, atMost, finding, orderBetween, type Check, type Finding } from '../method.js';
import { conservation, fieldLoop, largestSpread, LOPSIDED, noisyGas, normalFieldError } from './mhd-measures.js';

/** Constrained transport on triangles and polygons. Problems without a case of their own replace the data of this one. */
const PERIODIC_BOX = 'orszag-tang';

const obliqueTube = (cells: number): Overrides => ({ 'mesh.type': 'triangles', 'mesh.cells': [cells, cells / 2] });

const checksOn = (type: string): Check[] => [
  {
    name: `MHD on ${type}: conservation`,
    async run({ solve }) {
      const onGpu = await solve(PERIODIC_BOX, { ...irregular(type, 32), ...LOPSIDED }, 'gpu');
      const inF64 = await solve(PERIODIC_BOX, { ...irregular(type, 12), ...LOPSIDED });
      return [...conservation(onGpu.summary), ...conservation(inF64.summary)];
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
    run: (context) => fieldLoop(context, irregular(type, 64, 32)),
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
      const coarse = normalFieldError((await solve('oblique-mhd-tube', obliqueTube(64), 'gpu')).cells);
      const fine = normalFieldError((await solve('oblique-mhd-tube', obliqueTube(128), 'gpu')).cells);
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
