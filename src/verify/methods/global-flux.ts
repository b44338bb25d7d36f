import { builtInCase } from '../../case/catalogue.js';
import type { Overrides } from '../../case/source.js';
import { compare } from '../../run/compare.js';
import type { CellTable } from '../../run/solve.js';
import type { Backend } from '../../solver/solver.js';
import { atLeast, atMost, finding, near, notReproducible, orderBetween } from '../method.js';
import type { Check, CheckContext, Expectation, Finding, Method } from '../method.js';

const SCHEMES = {
  GF: { type: 'global-flux' },
  'FV-1': { type: 'finite-volume', order: 1 },
  'FV-2': { type: 'finite-volume', order: 2 },
};
type Label = keyof typeof SCHEMES;

/** By scheme, a row of errors for each of the meshes 20², 40² and 80². */
type Table = Partial<Record<Label, readonly (readonly number[])[]>>;

const TABLE_1: Table = { GF: [[3.95e-4], [9.17e-5], [2.26e-5]], 'FV-1': [[6.51e-2], [5.42e-2], [3.97e-2]] };

const TABLE_2: Table = {
  GF: [
    [1.52e-2, 3.67e-2, 3.67e-2, 4.59e-2],
    [5.95e-3, 1.15e-2, 1.15e-2, 1.54e-2],
    [1.76e-3, 3.06e-3, 3.06e-3, 4.35e-3],
  ],
  'FV-1': [
    [0.358, 0.677, 0.677, 1.16],
    [0.247, 0.44, 0.44, 0.829],
    [0.149, 0.259, 0.259, 0.515],
  ],
  'FV-2': [[0.106], [3.62e-2], [1.07e-2]],
};

const TABLE_3: Table = {
  GF: [
    [0.546, 1.3, 1.13, 2.58],
    [0.444, 1.02, 0.771, 2.1],
    [0.318, 0.696, 0.492, 1.53],
  ],
  'FV-1': [
    [0.65, 1.54, 1.54, 3.12],
    [0.621, 1.46, 1.46, 3.01],
    [0.582, 1.31, 1.31, 2.83],
  ],
  'FV-2': [[0.529], [0.245], [6.55e-2]],
};

const TABLE_4: Table = {
  GF: [
    [1.15e-4, 4.29e-4, 1.11e-3],
    [2.69e-5, 1.01e-4, 2.39e-4],
    [6.49e-6, 2.46e-5, 5.5e-5],
  ],
  'FV-1': [
    [1.54e-2, 0.157, 0.171],
    [8.25e-3, 0.108, 0.111],
    [4.3e-3, 6.6e-2, 6.43e-2],
  ],
  'FV-2': [[2.49e-4], [5.26e-5], [1.09e-5]],
};

/** The paper's norm, by conserved variable: √(ΔxΔy·Σe²) against the exact values at the centres. */
async function centreErrors(
  context: CheckContext,
  name: string,
  overrides: Overrides,
  backend?: Backend,
): Promise<Map<string, number>> {
  const { equation, exact, units, endTime } = builtInCase(name, overrides).problem;
  const { cells } = await context.solve(name, overrides, backend);
  const [solved, expected, sums] = [0, 1, 2].map(() => new Float64Array(equation.size));
  cells.area.forEach((area, cell) => {
    solved.set(equation.primitives.map((variable, k) => cells[variable][cell] / units.primitive[k]));
    exact!.evaluate(expected, 0, cells.x[cell] / units.length, cells.y[cell] / units.length, endTime);
    for (const state of [solved, expected]) equation.toConserved(state, 0, state, 0);
    for (let k = 0; k < equation.size; k++) sums[k] += area * (solved[k] - expected[k]) ** 2;
  });
  return new Map(equation.conserved.map((variable, k) => [variable, Math.sqrt(sums[k]) * units.conserved[k]]));
}

function tableCheck(name: string, caseName: string, table: Table, variables: readonly string[], share = 0.02): Check {
  const expectation = (label: string, published: number): Expectation =>
    label === 'FV-2'
      ? notReproducible(published, 'The scheme as printed gives other errors; its order is checked instead.')
      : near(published, share);
  return {
    name,
    async run(context) {
      const findings: Finding[] = [];
      for (const [label, rows] of Object.entries(table)) {
        for (const [level, row] of rows.slice(0, context.full ? 3 : 2).entries()) {
          const n = 20 * 2 ** level;
          const errors = await centreErrors(context, caseName, {
            scheme: SCHEMES[label as Label],
            'mesh.cells': [n, n],
          });
          row.forEach((published, k) => {
            const what = `${label}, ${n}², ${variables[k]}`;
            findings.push(finding(what, errors.get(variables[k])!, expectation(label, published), 'paper'));
          });
        }
      }
      return findings;
    },
  };
}

// Minmod flattens extrema, which costs up to half an order in this norm, so the order is that of the unlimited slopes.
const secondOrder: Check = {
  name: 'order of FV-2 without its limiter',
  async run(context) {
    const scheme = { ...SCHEMES['FV-2'], limiter: 'none' };
    const errors = (n: number): Promise<Map<string, number>> =>
      centreErrors(context, 'global-flux-potential-flow', { scheme, 'mesh.cells': [n, n] });
    const [coarse, fine] = [await errors(20), await errors(40)];
    return [...coarse].map(([variable, error]) =>
      finding(`potential flow, ${variable}`, orderBetween(error, fine.get(variable)!), atLeast(1.8), 'exact solution'),
    );
  },
};

const lake: Check = {
  name: 'Table 5: lake at rest',
  async run(context) {
    const findings: Finding[] = [];
    for (const [backend, limit] of [
      ['cpu', 1e-13],
      ['gpu', 1e-6],
    ] as const) {
      for (const n of [20, 40]) {
        const errors = await centreErrors(context, 'global-flux-lake', { 'mesh.cells': [n, n] }, backend);
        findings.push(
          finding(`largest error, ${n}², ${backend}`, Math.max(...errors.values()), atMost(limit), 'exact solution'),
        );
      }
    }
    return findings;
  },
};

const kineticEnergy = ({ rho, u, v }: CellTable): number =>
  rho.reduce((sum, density, cell) => sum + density * (u[cell] ** 2 + v[cell] ** 2), 0);

const lowMach: Check = {
  name: 'Kelvin-Helmholtz at Mach 0.01',
  fullOnly: true,
  async run({ solve }) {
    const run = async (overrides: Overrides): Promise<number> =>
      kineticEnergy(
        (await solve('global-flux-kelvin-helmholtz', { 'mesh.cells': [64, 32], ...overrides }, 'gpu')).cells,
      );
    const start = await run({ 'time.end': 1e-6 });
    return [
      finding('kinetic energy kept by GF', (await run({})) / start, near(1.009, 0.01), 'regression'),
      finding(
        'kinetic energy kept by FV-1',
        (await run({ scheme: SCHEMES['FV-1'] })) / start,
        atMost(0.1),
        'regression',
      ),
    ];
  },
};

const circularSod: Check = {
  name: 'circular Sod',
  async run({ solve, checkAnswer, full }) {
    const findings: Finding[] = [];
    for (const n of full ? [40, 80, 200] : [40, 80]) {
      const run = await solve('global-flux-sod', { 'mesh.cells': [n, n] }, 'gpu');
      const { min } = run.summary;
      findings.push(
        finding(`${n}²: least density`, min.rho, near(0.125, 1e-3), 'exact solution'),
        finding(`${n}²: least pressure`, min.p, near(0.1, 1e-3), 'exact solution'),
        ...checkAnswer(run, `${n}²`),
      );
    }
    return findings;
  },
};

const backends: Check = {
  name: 'GPU against f64',
  async run({ gpu }) {
    const findings: Finding[] = [];
    for (const [label, scheme] of Object.entries(SCHEMES)) {
      const checked = builtInCase('global-flux-potential-flow', { scheme, 'mesh.cells': [20, 20] });
      findings.push(
        finding(`${label}, potential flow`, (await compare(checked, await gpu())).largest, atMost(2e-5), 'other code'),
      );
    }
    return findings;
  },
};

const GAS = ['rho', 'rhou', 'rhov', 'E'];

export const method: Method = {
  name: 'global-flux',
  paper:
    'Barsukow, Ciallella, Ricchiuto and Torlo, Genuinely multi-dimensional stationarity preserving global flux Finite Volume formulation for nonlinear hyperbolic PDEs',
  checks: [
    // The vortex's amplitude is inferred from this table, to two digits.
    tableCheck('Table 1: acoustic vortex', 'global-flux-acoustic-vortex', TABLE_1, ['u'], 0.07),
    tableCheck('Table 2: steady vortex', 'global-flux-steady-vortex', TABLE_2, GAS),
    tableCheck('Table 3: moving vortex', 'global-flux-moving-vortex', TABLE_3, GAS),
    tableCheck('Table 4: potential flow', 'global-flux-potential-flow', TABLE_4, ['h', 'hu', 'hv']),
    secondOrder,
    lake,
    lowMach,
    circularSod,
    backends,
  ],
};
