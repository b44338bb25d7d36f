import { checkCase } from '../../case/check.js';
import { compare } from '../../run/compare.js';
import { solve, type Solution } from '../../run/solve.js';
import type { Backend } from '../../solver/solver.js';
import { onGrid } from '../grid-checks.js';
import { manufacture, type Manufactured } from '../manufactured.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding } from '../method.js';

/** Diffusion on grids, against exact solutions. */

type Values = Record<string, unknown>;

const rounded = (value: number): number => Number(value.toPrecision(5));
const caseOf = (values: Values) => checkCase({ name: 'check', text: JSON.stringify(values) });
const square = (cells: number): Values => ({ type: 'cartesian', x: [0, 1], y: [0, 1], cells: [cells, cells] });

async function run({ gpu }: CheckContext, values: Values, backend: Backend = 'cpu'): Promise<Solution> {
  return solve(caseOf(values), { gpu: backend === 'gpu' ? await gpu() : undefined });
}

const wave = (mean: number, amplitude: number, shift: number): string =>
  `${mean} + ${amplitude}*sin(2*pi*(x + y - t) + ${shift})`;
const standing = (mean: number, shift: number): string => `${mean} + 0.1*sin(2*pi*x + ${shift})*cos(3*y)`;

/** Every term, with coefficients that vary. The field is free of divergence. */
export const EVERY_TERM: Manufactured = {
  state: {
    rho: wave(1, 0.2, 0),
    u: wave(0.3, 0.2, 1),
    v: wave(0.2, 0.2, 2.5),
    w: wave(0.1, 0.2, 2),
    Bx: wave(0.4, 0.2, 3),
    By: wave(0.3, -0.2, 3),
    Bz: wave(0.2, 0.2, 5),
    p: wave(1, 0.2, 4),
    dye: wave(0.5, 0.3, 5),
  },
  coefficients: {
    viscosity: '0.02*sqrt(T)',
    conductivity: '0.05*rho',
    resistivity: '0.03/T',
    diffusivity: '0.03*(1 + dye)',
  },
};

const BETWEEN_WALLS: Manufactured = {
  state: { rho: wave(1, 0.1, 0), u: wave(0.3, 0.2, 1), v: '0.2*sin(pi*y)^2*cos(2*pi*x)', p: 1 },
  coefficients: { viscosity: 0.02, conductivity: 0.05 },
};

const AROUND_AXIS: Manufactured = {
  isAxisymmetric: true,
  state: { rho: standing(1, 0), u: standing(0.3, 1), v: '0.2*sin(3*y)*cos(2*pi*x)', p: standing(1, 4) },
  coefficients: { viscosity: 0.05, conductivity: 0.1 },
};

const PERIODIC_IN_X = { left: 'periodic', right: 'periodic' };
const MANUFACTURED: Readonly<Record<string, (cells: number) => Values>> = {
  'every term': (cells) => ({ ...manufacture(EVERY_TERM), mesh: square(cells), boundaries: 'periodic' }),
  'sliding walls': (cells) => ({
    ...manufacture(BETWEEN_WALLS),
    mesh: square(cells),
    boundaries: {
      ...PERIODIC_IN_X,
      default: { type: 'no-slip', u: BETWEEN_WALLS.state.u, T: `1/(${BETWEEN_WALLS.state.rho})` },
    },
  }),
  'an axis': (cells) => ({
    ...manufacture(AROUND_AXIS),
    mesh: { ...square(cells), axisymmetric: true },
    boundaries: { ...PERIODIC_IN_X, top: 'inflow' },
  }),
};
const BRIEFLY = { time: { end: 0.05 } };

function orders(coarse: Solution, fine: Solution, ratio: number, least: number): Finding[] {
  const [before, after] = [coarse.summary.errors!, fine.summary.errors!];
  const slowest = Math.min(...Object.keys(before).map((name) => orderBetween(before[name].l1, after[name].l1, ratio)));
  return [finding('order of the slowest variable', slowest, atLeast(least), 'exact solution')];
}

const manufacturedChecks: Check[] = Object.entries(MANUFACTURED).flatMap(([name, valuesOn]) => [
  {
    name: `manufactured, ${name}`,
    fullOnly: name !== 'every term',
    async run(context) {
      const [coarse, fine] = [16, 24].map((cells) => ({ ...valuesOn(cells), ...BRIEFLY }));
      return orders(await run(context, coarse), await run(context, fine), 1.5, name === 'every term' ? 2.8 : 2.6);
    },
  },
  {
    name: `manufactured, ${name}, on the GPU`,
    fullOnly: true,
    async run({ gpu }) {
      const { largest } = await compare(caseOf({ ...valuesOn(12), ...BRIEFLY }), await gpu());
      return [finding('largest difference from f64', largest, atMost(2e-5), 'other code')];
    },
  },
]);

const PHASE = '2*pi*(x + 2*y)';
const DIFFUSIVITY = 0.02;
const DECAYING: Readonly<Record<string, Values & { variable: string }>> = {
  'an oblique shear wave': {
    variable: 'u',
    equation: { type: 'euler', viscosity: DIFFUSIVITY },
    initial: { rho: 1, u: `2e-3*sin(${PHASE})`, v: `-1e-3*sin(${PHASE})`, p: 1 },
  },
  'a force-free field': {
    variable: 'Bx',
    equation: { type: 'mhd', resistivity: DIFFUSIVITY },
    initial: { rho: 1, Bx: `0.2*sin(${PHASE})`, By: `-0.1*sin(${PHASE})`, Bz: `0.1*sqrt(5)*cos(${PHASE})`, p: 1 },
  },
};

const decayChecks: Check[] = Object.entries(DECAYING).map(([name, { variable, ...values }]) => ({
  name: `decay of ${name}, 24²`,
  async run(context) {
    const size = async (end: number): Promise<number> => {
      const { cells } = await run(context, { ...values, mesh: square(24), boundaries: 'periodic', time: { end } });
      return Math.hypot(...cells[variable]);
    };
    const rate = Math.log((await size(1e-9)) / (await size(0.2))) / 0.2;
    return [finding('rate', rate, near(rounded(DIFFUSIVITY * 20 * Math.PI ** 2), 0.01), 'exact solution')];
  },
}));

/** The largest error of a profile in y against its means over the cells, as a share of its height. */
function profileError(
  ys: readonly number[],
  found: readonly number[],
  width: number,
  exact: (y: number) => number,
): number {
  const means = ys.map((y) => (exact(y - width / 2) + 4 * exact(y) + exact(y + width / 2)) / 6);
  return Math.max(...found.map((value, k) => Math.abs(value - means[k]))) / Math.max(...means.map(Math.abs));
}

async function couette({ solve: solveCase }: CheckContext, backend: Backend): Promise<Finding[]> {
  const output = { 'output.forces': ['bottom'], 'output.probes': { middle: [1, 0.5] } };
  const { cells, summary, probes } = await solveCase('couette', onGrid(2, 12, output), backend);
  const warming = (y: number): number => (0.72 / 7) * y * (1 - y);
  const temperatures = cells.p.map((p, k) => p / cells.rho[k]);
  const shares = {
    u: profileError(cells.y, cells.u, 1 / 12, (y) => y),
    T: profileError(cells.y, temperatures, 1 / 12, (y) => 1 + warming(y)),
  };
  const rise = probes!.middle_p.at(-1)! / probes!.middle_rho.at(-1)! - 1;
  return [
    ...Object.entries(shares).map(([name, share]) =>
      finding(`error of ${name}`, share, atMost(0.005), 'exact solution'),
    ),
    finding('rise of T in the middle', rise, near(rounded(warming(0.5)), 0.005), 'exact solution'),
    finding('drag on the bottom', summary.forces!.bottom.fx, near(0.1, 0.005), 'exact solution'),
  ];
}

async function hartmann({ solve: solveCase }: CheckContext, backend: Backend): Promise<Finding[]> {
  const { cells } = await solveCase('hartmann', onGrid(2, 12), backend);
  const exact: Record<string, (y: number) => number> = {
    u: (y) => 0.004 * (1 - Math.cosh(5 * y) / Math.cosh(5)),
    Bx: (y) => 0.02 * (Math.sinh(5 * y) / (5 * Math.cosh(5)) - y),
  };
  return Object.entries(exact).map(([name, profile]) =>
    finding(`error of ${name}`, profileError(cells.y, cells[name], 1 / 6, profile), atMost(0.01), 'exact solution'),
  );
}

const onBothBackEnds = (name: string, check: typeof couette): Check[] =>
  (['cpu', 'gpu'] as const).map((backend) => ({
    name: `${name}, ${backend}`,
    fullOnly: backend === 'gpu',
    run: (context) => check(context, backend),
  }));

const becker: Check = {
  name: "Becker's shock",
  async run({ solve: solveCase }) {
    const on = (cells: number) => solveCase('becker-shock', onGrid(cells, 2, { 'time.end': 0.5 }));
    const [coarse, fine] = [await on(48), await on(96)];
    const errors = fine.summary.errors!;
    const ofDensity = orderBetween(coarse.summary.errors!.rho.l1, errors.rho.l1);
    return [
      finding('order of rho', ofDensity, atLeast(2.8), 'exact solution'),
      finding('largest error of rho, 96 cells', errors.rho.linf, atMost(1e-3), 'exact solution'),
    ];
  },
};

const BLAST = 'hypot(x - 0.5, y - 0.4) < 0.15';
const blastChecks: Check[] = ['mood', 'blend'].map((limiter) => ({
  name: `a blast between no-slip walls, ${limiter}`,
  async run(context) {
    const { summary } = await run(context, {
      equation: { type: 'euler', viscosity: '0.05*rho', tracers: ['dye'], diffusivity: 0.05 },
      mesh: { ...square(16), obstacles: [{ x: [0.75, 0.875], y: [0.25, 0.5] }] },
      initial: { rho: 'y < 0.5 ? 1 : 0.01', p: `${BLAST} ? 1 : 1e-6`, dye: 'x + 0.3*y < 0.7' },
      boundaries: 'no-slip',
      scheme: { limiter },
      time: { end: 0.1 },
    });
    const { min, max, drift } = summary;
    return [
      finding('dye beyond [0, 1]', Math.max(-min.dye, max.dye - 1, 0), atMost(1e-10), 'exact solution'),
      finding(
        'drift of mass, energy and dye',
        Math.max(drift.rho, drift.E, drift.rhodye),
        atMost(1e-13),
        'exact solution',
      ),
    ];
  },
}));

export const gridDiffusionChecks: readonly Check[] = [
  ...manufacturedChecks,
  ...decayChecks,
  ...onBothBackEnds('Couette flow on 12 cells', couette),
  ...onBothBackEnds('Hartmann flow on 12 cells', hartmann),
  becker,
  ...blastChecks,
];
