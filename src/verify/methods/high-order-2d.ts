import { builtInCase } from '../../case/catalogue.js';
import type { Overrides } from '../../case/source.js';
import type { Complex } from '../../math/complex.js';
import { lobatto } from '../../math/quadrature.js';
import type { CartesianMesh } from '../../mesh/mesh.js';
import { INTEGRATORS } from '../../numerics/time/runge-kutta.js';
import { compare } from '../../run/compare.js';
import type { CellTable } from '../../run/solve.js';
import { HighOrder, type HighOrderSettings } from '../../schemes/high-order/discretisation.js';
import { Element, type ElementKind } from '../../schemes/high-order/element.js';
import { cflLimit, spectrum } from '../../schemes/high-order/spectrum.js';
import type { Problem } from '../../solver/problem.js';
import type { Backend } from '../../solver/solver.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding, Method } from '../method.js';

/** Lists of five values run over these. */
const ORDERS = [3, 4, 5, 6, 7];
const TABLE_3 = [0.27, 0.2, 0.17, 0.12, 0.088];
const PAPER_CFL = [0.27, 0.2, 0.17, 0.12, 0.085];
const TABLE_4: Record<number, readonly number[]> = {
  32: [6.87e-4, 1.15e-4, 7.65e-5, 1.2e-5, 3.79e-6],
  64: [1.1e-4, 8.06e-6, 3.1e-6, 2.01e-7, 3.33e-8],
};

const paperScheme = (order: number, cfl = PAPER_CFL[order - 3]): Overrides[string] => ({
  order,
  cfl,
  element: 'minimal',
  integrator: 'ssp-rk3',
});

/** The spectrum about a uniform state, with the other settings as a case would get them. */
function spectrumOf(
  flow: Overrides,
  element: Element,
  modes: number,
  nudge?: number,
): { values: Complex[]; settings: HighOrderSettings } {
  const uniform = {
    ...flow,
    'mesh.cells': [3, 3],
    exact: flow.initial,
    scheme: { order: element.degree + 1, element: 'minimal' },
  };
  const { problem, description } = builtInCase('high-order-gaussian', uniform);
  const settings = description.scheme as unknown as HighOrderSettings;
  return {
    values: spectrum(new HighOrder(problem as Problem<CartesianMesh>, element, settings), modes, nudge),
    settings,
  };
}

const advectionSpectrum = (velocity: readonly number[], element: Element): Complex[] =>
  spectrumOf({ 'equation.velocity': velocity, initial: { q: 0 } }, element, 10, 1).values;

const growth = (values: readonly Complex[]): number => values.reduce((most, { re }) => Math.max(most, re), -Infinity);

// The paper cuts its limits off after two digits, which costs up to 5%.
const stepLimits: Check = {
  name: 'Table 3: CFL limits',
  async run() {
    const limit = (order: number, kind: ElementKind): number =>
      cflLimit(advectionSpectrum([1, 1], new Element(order, kind)), INTEGRATORS['ssp-rk3']);
    return [
      ...ORDERS.map((order, k) => finding(`order ${order}`, limit(order, 'minimal'), near(TABLE_3[k], 0.05), 'paper')),
      finding('tensor element, order 4', limit(4, 'tensor'), near(0.14, 0.05), 'paper'),
      finding('tensor element, order 5', limit(5, 'tensor'), near(0.089, 0.05), 'paper'),
    ];
  },
};

const edgePoints: Check = {
  name: 'growth rates for advection',
  async run() {
    return ORDERS.flatMap((order, k) => {
      const angles = [0, 1, 2, 3, 4].map((step) => (step * Math.PI) / 16);
      const element = new Element(order, 'minimal');
      const values = angles.flatMap((angle) => advectionSpectrum([Math.cos(angle), Math.sin(angle)], element));
      const stable = finding(
        `order ${order}, Gauss points`,
        growth(values),
        atMost([5e-13, 5e-13, 5e-13, 1e-12, 5e-12][k]),
        'paper',
      );
      if (order === 3) return [stable];
      const others = {
        Lobatto: lobatto(order).nodes.slice(1, -1),
        uniform: Array.from({ length: order - 2 }, (_, node) => (node + 1) / (order - 1)),
      };
      const unstable = Object.entries(others).map(([name, nodes]) => {
        const rate = growth(advectionSpectrum([1, 0], new Element(order, 'minimal', nodes)));
        return finding(`order ${order}, ${name} points`, rate, atLeast(1e-3), 'paper');
      });
      return [stable, ...unstable];
    });
  },
};

const SYSTEMS: Record<string, Overrides> = {
  Euler: { equation: 'euler', initial: { rho: 1, u: 0.6, v: 0.3, p: 1 } },
  'MHD, without eigenvectors': {
    equation: 'mhd',
    initial: { rho: 1, u: 0.5, v: 0.2, Bx: 0.9, By: 0.45, Bz: 0.1, p: 0.1 },
  },
};

const systems: Check = {
  name: 'default steps for systems',
  async run({ full }) {
    return Object.entries(SYSTEMS).flatMap(([name, flow]) =>
      (full ? ORDERS : [4, 5]).flatMap((order) => {
        const { values, settings } = spectrumOf(flow, new Element(order, 'minimal'), full ? 8 : 4);
        const limit = cflLimit(values, INTEGRATORS[settings.integrator]);
        return [
          finding(`${name}, order ${order}: growth rate`, growth(values), atMost(1e-8), 'exact solution'),
          finding(`${name}, order ${order}: CFL limit`, limit, atLeast(settings.cfl), 'exact solution'),
        ];
      }),
    );
  },
};

/** The step shrinks faster than the cells, so that SSP-RK3 does not cap the order. */
async function gaussianError({ solve }: CheckContext, order: number, n: number, backend: Backend): Promise<number> {
  const scheme = paperScheme(order, PAPER_CFL[order - 3] * (32 / n) ** ((order - 3) / 3));
  return (await solve('high-order-gaussian', { scheme, 'mesh.cells': [n, n] }, backend)).summary.errors!.q.l1;
}

function gaussian(
  name: string,
  backend: Backend,
  share: number,
  floor: number,
  isQuick: (order: number, n: number) => boolean,
): Check {
  return {
    name,
    async run(context) {
      const findings: Finding[] = [];
      for (const [k, order] of ORDERS.entries()) {
        for (const n of [32, 64]) {
          if (TABLE_4[n][k] <= floor || !(context.full || isQuick(order, n))) continue;
          const error = await gaussianError(context, order, n, backend);
          findings.push(finding(`order ${order}, ${n}²`, error, near(TABLE_4[n][k], share), 'paper'));
        }
      }
      return findings;
    },
  };
}

/** On fine meshes the errors fall below the jump with which the vortex's tails meet in the usual box. */
const WIDE_BOX = { 'mesh.x': [-7, 7], 'mesh.y': [-7, 7], 'define.a': 'x - t', 'define.b': 'y - t' };

const designOrder: Check = {
  name: 'design order with the default step',
  async run({ solve, full }) {
    const studies = [
      {
        name: 'isentropic-vortex',
        variable: 'rho',
        aspect: 1,
        cells: full ? [56, 84] : [32, 48],
        changes: full ? WIDE_BOX : { 'time.end': 0.5 },
      },
      {
        name: 'alfven-wave',
        variable: 'By',
        aspect: 2,
        cells: full ? [16, 32] : [8, 12],
        changes: { 'time.end': full ? 1 : 0.25 },
      },
    ];
    const findings: Finding[] = [];
    for (const { name, variable, aspect, cells, changes } of studies) {
      for (const order of [4, 5]) {
        const errors: number[] = [];
        for (const n of cells) {
          const { summary } = await solve(name, { ...changes, scheme: { order }, 'mesh.cells': [aspect * n, n] });
          errors.push(summary.errors![variable].l1);
        }
        const measured = orderBetween(errors[0], errors[1], cells[1] / cells[0]);
        findings.push(finding(`${name}, order ${order}`, measured, near(order, 0.5 / order), 'exact solution'));
      }
    }
    return findings;
  },
};

const momentumSquared = ({ rho, u, v }: CellTable): number =>
  rho.reduce((sum, density, cell) => sum + density ** 2 * (u[cell] ** 2 + v[cell] ** 2), 0);

const paperCases: Check = {
  name: 'cone, sound waves and Gresho vortex',
  fullOnly: true,
  async run({ solve }) {
    const findings: Finding[] = [];
    for (const [k, order] of ORDERS.slice(0, 3).entries()) {
      const scheme = paperScheme(order);
      const cone = await solve('high-order-cone', { scheme }, 'gpu');
      const sound = await solve('high-order-acoustics', { scheme }, 'gpu');
      const vortex = async (end: number): Promise<number> =>
        momentumSquared((await solve('high-order-gresho', { scheme, 'mesh.cells': [15, 15], 'time.end': end })).cells);
      const kept = (await vortex(1)) / (await vortex(1e-9));
      findings.push(
        finding(
          `order ${order}: tip of the cone`,
          cone.summary.max.q,
          near([0.9034, 0.9479, 0.9563][k], 0.002),
          'regression',
        ),
        finding(
          `order ${order}: error of p`,
          sound.summary.errors!.p.l1,
          near([3.86e-3, 8.16e-5, 4.77e-5][k], 0.05),
          'regression',
        ),
        finding(`order ${order}: swirl kept on 15²`, kept, near([0.896, 0.996, 0.997][k], 0.003), 'regression'),
      );
    }
    return findings;
  },
};

const backends: Check = {
  name: 'GPU against f64',
  async run({ gpu, full }) {
    const findings: Finding[] = [];
    for (const order of full ? [4, 5, 6, 7] : [4]) {
      const checked = builtInCase('isentropic-vortex', { scheme: { order }, 'mesh.cells': [16, 16] });
      findings.push(
        finding(`vortex, order ${order}`, (await compare(checked, await gpu())).largest, atMost(2e-5), 'other code'),
      );
    }
    return findings;
  },
};

export const method: Method = {
  name: 'high-order-2d',
  paper:
    'Barsukow, Chandrashekar, Klingenberg and Lechner, A generalized Active Flux method of arbitrarily high order in two dimensions (2025)',
  checks: [
    stepLimits,
    edgePoints,
    systems,
    gaussian('Table 4 in f64', 'cpu', 0.02, 0, (order, n) => n === 32 || order <= 5),
    // Rounding in f32 leaves errors of about 1e-7.
    gaussian('Table 4 in f32', 'gpu', 0.1, 3e-6, (order) => order <= 5),
    designOrder,
    paperCases,
    backends,
  ],
};
