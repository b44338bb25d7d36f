import type { Overrides } from '../../case/source.js';
import { gridLine } from '../../mesh/mesh.js';
import type { GridPiece } from '../../solver/piece.js';
import { onGrid } from '../grid-checks.js';
import { beforeAndAfter } from '../mesh-runs.js';
import { atLeast, atMost, finding, near, notReproducible, orderBetween } from '../method.js';
import type { CheckContext, Finding, Method } from '../method.js';
import { backEndsAgree, inspectEnd, kineticEnergy, onlyPiece } from '../one-step-runs.js';

/** The scheme as the paper has it. */
const AS_PUBLISHED = { 'scheme.correction': false };
const ADDITIVE = { 'scheme.evolution': 'additive' };

/** The largest error of any variable at any corner, after one step. */
function packetError(n: number, overrides: Overrides): Promise<number> {
  const step = 0.45 / n / Math.sqrt(1.4);
  return inspectEnd(
    'euler-wave-packet',
    onGrid(n, n, { ...overrides, time: { end: step, step } }),
    async (simulation) => {
      const { exact, units } = simulation.checked.problem;
      const { x, y, points } = (await onlyPiece(simulation)) as GridPiece;
      const expected = new Float64Array(4);
      let error = 0;
      for (let corner = 0; 4 * corner < points.length; corner++) {
        const place = [gridLine(x, n, corner % (n + 1)), gridLine(y, n, Math.floor(corner / (n + 1)))];
        exact!.evaluate(expected, 0, place[0] / units.length, place[1] / units.length, step / units.time);
        expected.forEach(
          (value, k) => (error = Math.max(error, Math.abs(points[4 * corner + k] - value * units.primitive[k]))),
        );
      }
      return error;
    },
  );
}

async function wavePacket(): Promise<Finding[]> {
  const additive = [await packetError(32, ADDITIVE), await packetError(64, ADDITIVE)];
  const transported = [await packetError(32, AS_PUBLISHED), await packetError(64, AS_PUBLISHED)];
  const absent = 'The operator about the foot has no printed formulas; ours is the transported one.';
  return [
    finding('additive, 32² cells', additive[0], near(6.283e-8, 0.02), 'paper'),
    finding('additive, order', orderBetween(additive[0], additive[1]), near(1.99, 0.02), 'paper'),
    finding('transported, 32² cells', transported[0], near(2.935e-9, 0.02), 'regression'),
    finding('transported, order', orderBetween(transported[0], transported[1]), near(2.99, 0.02), 'paper'),
    // This column was made with exact acoustic increments and centre values, which moves terms of the next order.
    finding('column RB-TAI, 32² cells', transported[0], near(3.04e-9, 0.1), 'paper'),
    finding('column RB-Exact, 32² cells', transported[0], notReproducible(2.081e-9, absent), 'paper'),
  ];
}

/** The L1 errors of density on 32², 64² and 128² cells, from an independent prototype in f64. */
const VORTEX_RUNS = [
  {
    what: 'as published, CFL 0.8',
    overrides: { ...AS_PUBLISHED, 'scheme.cfl': 0.8 },
    errors: [3.65e-4, 8.0e-5, 2.07e-5],
  },
  { what: 'corrected, CFL 0.8', overrides: { 'scheme.cfl': 0.8 }, errors: [4.19e-4, 5.66e-5, 8.21e-6] },
  { what: 'as published, CFL 0.3', overrides: { ...AS_PUBLISHED, 'scheme.cfl': 0.3 }, errors: [5.34e-4, 6.7e-5] },
];

async function vortex({ solve, full }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  const orders: number[] = [];
  for (const { what, overrides, errors } of VORTEX_RUNS) {
    const measured: number[] = [];
    for (const [level, expected] of errors.slice(0, full ? undefined : -1).entries()) {
      const n = 32 << level;
      const { summary } = await solve('transported-vortex', onGrid(n, n, overrides));
      measured.push(summary.errors!.rho.l1);
      findings.push(finding(`${what}, ${n}² cells`, measured[level], near(expected, 0.1), 'regression'));
    }
    orders.push(orderBetween(measured.at(-2) ?? NaN, measured.at(-1)!));
  }
  const why = 'Frozen coefficients leave an error of second order in time, which scheme.correction removes.';
  return [
    ...findings,
    finding('corrected, order', orders[1], atLeast(2.7), 'exact solution'),
    finding('as published, order at CFL 0.8', orders[0], notReproducible(3, why), 'paper'),
  ];
}

async function ranking({ solve }: CheckContext): Promise<Finding[]> {
  const error = async (overrides: Overrides): Promise<number> =>
    (await solve('transported-vortex', overrides)).summary.errors!.rho.l1;
  const additive = await error({ ...ADDITIVE, 'scheme.cfl': 0.3 });
  const semiDiscrete = await error({ scheme: { limiter: 'none', splitting: 'jacobian' } });
  return [
    finding('additive, CFL 0.3, 64² cells', additive, near(8.97e-5, 0.1), 'regression'),
    finding('semi-discrete error over additive', semiDiscrete / additive, atLeast(1), 'paper'),
    // The paper goes up to 1. The vortex's fastest cell is unstable beyond 0.94, so such a step is not taken here.
    finding(
      'error at CFL 0.9, 32² cells',
      await error(onGrid(32, 32, { ...AS_PUBLISHED, 'scheme.cfl': 0.9 })),
      atMost(1e-3),
      'paper',
    ),
  ];
}

async function pulse(): Promise<Finding[]> {
  const n = 80;
  const { points } = await inspectEnd('transported-pulse', onGrid(n, n, AS_PUBLISHED), onlyPiece);
  const [onAxis, onDiagonal] = [0, 1].map((rise) =>
    Math.max(...Array.from({ length: n / 2 }, (_, k) => points[4 * ((n / 2 + rise * k) * (n + 1) + n / 2 + k) + 3])),
  );
  return [
    finding('peak p on the axis, h = 0.1', onAxis, near(0.73508, 5e-4), 'regression'),
    finding('asymmetry of the peak', Math.abs(onDiagonal / onAxis - 1), atMost(3e-3), 'paper'),
  ];
}

async function shearLayer({ gpu }: CheckContext): Promise<Finding[]> {
  const { before, after } = await beforeAndAfter('transported-shear-layer', AS_PUBLISHED, await gpu());
  return [
    finding(
      'share of kinetic energy kept',
      kineticEnergy(after) / kineticEnergy(before),
      near(0.9508, 0.005),
      'regression',
    ),
  ];
}

async function kelvinHelmholtz({ solve }: CheckContext): Promise<Finding[]> {
  const { measures } = (await solve('transported-kelvin-helmholtz', AS_PUBLISHED, 'gpu')).summary;
  return [finding('entropy at the end, without a limiter', measures.entropy, near(2.11, 0.1), 'regression')];
}

export const method: Method = {
  name: 'transported-increments',
  paper:
    'Duraisamy, Fully discrete Active Flux method based on transported acoustic increments for the compressible Euler equations',
  checks: [
    { name: 'wave packet, Table 1', run: wavePacket },
    { name: 'isentropic vortex, §5.1', run: vortex },
    { name: 'three schemes on the vortex, Figure 4', fullOnly: true, run: ranking },
    { name: 'pulse, §5.2', run: pulse },
    { name: 'shear layer, §5.3', fullOnly: true, run: shearLayer },
    { name: 'Kelvin-Helmholtz, §5.4', fullOnly: true, run: kelvinHelmholtz },
    backEndsAgree('transported-vortex', onGrid(32, 32, { 'time.end': 2 })),
  ],
};
