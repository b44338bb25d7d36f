import { checkCase, type Case } from '../../case/check.js';
import { compare } from '../../run/compare.js';
import { solve } from '../../run/solve.js';
import { manufacture, type Manufactured } from '../manufactured.js';
import { atLeast, atMost, finding, orderBetween, type Check, type Finding } from '../method.js';
import { boundaryLayerChecks } from './boundary-layers.js';
import { EVERY_TERM } from './diffusion-on-grids.js';

/** Diffusion on jittered triangles and polygons. */

interface Flow extends Manufactured {
  readonly boundaries: unknown;
}

const caseOf = (values: object): Case => checkCase({ name: 'diffusion.yaml', text: JSON.stringify(values) });
const wave = (mean: number, size: number, phase: number): string =>
  `${mean} + ${size}*sin(2*pi*(x + y - t) + ${phase})`;
const ringWave = (mean: number, phase: number): string => `${mean} + 0.1*sin(2*pi*(x - t) + ${phase})*cos(3*y)`;
const CHANNEL = { left: 'periodic', right: 'periodic' };

const FLOWS: Readonly<Record<string, Flow>> = {
  'every term': { ...EVERY_TERM, boundaries: 'periodic' },
  'sliding, heated walls': {
    state: { rho: wave(1, 0.1, 0), u: wave(0.3, 0.2, 1), v: '0.2*sin(pi*y)^2*cos(2*pi*x)', p: wave(1, 0.1, 4) },
    coefficients: { viscosity: 0.02, conductivity: 0.05 },
    boundaries: {
      ...CHANNEL,
      default: { type: 'no-slip', u: wave(0.3, 0.2, 1), T: `(${wave(1, 0.1, 4)})/(${wave(1, 0.1, 0)})` },
    },
  },
  'around an axis': {
    isAxisymmetric: true,
    state: { rho: ringWave(1, 0), u: ringWave(0.3, 1), v: '0.1*sin(3*y)*cos(2*pi*x)', p: ringWave(1, 4) },
    coefficients: { viscosity: 0.02, conductivity: 0.05 },
    boundaries: { ...CHANNEL, bottom: 'axis', top: 'inflow' },
  },
};

function manufactured(flow: Flow, type: string, cells: number): Case {
  const mesh = { type, x: [0, 1], y: [0, 1], cells, jitter: 0.2, axisymmetric: flow.isAxisymmetric };
  return caseOf({ ...manufacture(flow), mesh, boundaries: flow.boundaries, time: { end: 0.05 } });
}

async function leastOrder(flow: Flow, type: string): Promise<Finding[]> {
  const coarse = (await solve(manufactured(flow, type, 10))).summary.errors!;
  const fine = (await solve(manufactured(flow, type, 20))).summary.errors!;
  const orders = Object.keys(flow.state).map((name) => orderBetween(coarse[name].l1, fine[name].l1));
  return [finding('least order in L1 of any variable', Math.min(...orders), atLeast(2), 'exact solution')];
}

/** The gas between a still, adiabatic wall and a sliding one at T = 1. It starts at rest. */
async function couette(): Promise<Finding[]> {
  // Pr·U²/2cp
  const heating = 0.72 / 7;
  const { cells } = await solve(
    caseOf({
      equation: { type: 'euler', gamma: 1.4, viscosity: 0.05 },
      mesh: { type: 'triangles', x: [0, 1], y: [0, 1], cells: [2, 6], jitter: 0.2 },
      initial: { rho: 1, p: 1 },
      boundaries: { ...CHANNEL, bottom: 'no-slip', top: { type: 'no-slip', u: 1, T: 1 } },
      time: { end: 30 },
    }),
  );
  const worst = (error: (cell: number) => number): number =>
    Math.max(...cells.y.map((_, cell) => Math.abs(error(cell))));
  const warmth = (cell: number): number => cells.p[cell] / cells.rho[cell] / (1 + heating * (1 - cells.y[cell] ** 2));
  return [
    finding(
      'largest error of u',
      worst((cell) => cells.u[cell] - cells.y[cell]),
      atMost(0.005),
      'exact solution',
    ),
    finding(
      'largest relative error of T',
      worst((cell) => warmth(cell) - 1),
      atMost(0.005),
      'exact solution',
    ),
  ];
}

const checksOn = (type: string): Check[] =>
  Object.entries(FLOWS).flatMap(([name, flow]): Check[] => [
    {
      name: `on ${type}, ${name}: order`,
      fullOnly: type === 'polygons' || flow.isAxisymmetric,
      run: () => leastOrder(flow, type),
    },
    {
      name: `on ${type}, ${name}: GPU`,
      fullOnly: true,
      async run({ gpu }) {
        const { largest } = await compare(manufactured(flow, type, 10), await gpu());
        return [finding('GPU against f64', largest, atMost(2e-5), 'other code')];
      },
    },
  ]);

export const polygonDiffusionChecks: Check[] = [
  ...['triangles', 'polygons'].flatMap(checksOn),
  { name: 'on triangles: Couette flow', run: couette },
  ...boundaryLayerChecks,
];
