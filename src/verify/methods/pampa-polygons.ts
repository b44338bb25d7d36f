import { builtInCase } from '../../case/catalogue.js';
import { compare } from '../../run/compare.js';
import { polygonMhdChecks } from '../checks/mhd-on-polygons.js';
import { meshOrder, irregular, meanWhere } from '../mesh-runs.js';
import { atLeast, atMost, finding, near, type Check, type Method } from '../method.js';

/** Table 1: L1 of the averages, with the mesh size halved from row to row. Table 2 repeats it. */
const ROTATION_ERRORS = [9.591e-3, 3.261e-3, 6.385e-4, 9.086e-5];
/** What rounding may add to a bound. */
const SLACK = 1e-5;

const rotation = (published: number, row: number): Check => ({
  name: `Table 1, row ${row + 1}`,
  fullOnly: row > 0,
  async run({ solve }) {
    const { summary } = await solve(
      'pampa-rotation',
      { 'mesh.cells': [13 * 2 ** row, 15 * 2 ** row] },
      row > 0 ? 'gpu' : 'cpu',
    );
    return [finding(`L1 of q, ${summary.cells} triangles`, summary.errors!.q.l1, near(published, 0.15), 'paper')];
  },
});

const checks: Check[] = [
  ...ROTATION_ERRORS.map(rotation),
  {
    name: 'Euler vortex',
    run(context) {
      const meshes = (context.full ? [48, 96] : [16, 32]).map((n) => irregular('polygons', n));
      return meshOrder(context, 'isentropic-vortex', 'rho', meshes, 2.7, context.full ? 'gpu' : 'cpu');
    },
  },
  {
    name: 'Moving vortex',
    fullOnly: true,
    run: (context) =>
      meshOrder(
        context,
        'polygon-vortex',
        'rho',
        [{ 'mesh.cells': [54, 63] }, { 'mesh.cells': [108, 126] }],
        2.7,
        'gpu',
      ),
  },
  {
    name: 'GPU against reference',
    async run({ gpu }) {
      const { largest } = await compare(builtInCase('isentropic-vortex', irregular('polygons', 12)), await gpu());
      return [finding('largest difference', largest, atMost(2e-5), 'other code')];
    },
  },
  {
    name: 'KPP',
    async run({ full, solve }) {
      const { summary, cells } = await solve('kpp', full ? {} : { 'mesh.cells': [20, 23] }, full ? 'gpu' : 'cpu');
      return [
        finding('least q less π/4', summary.min.q - Math.PI / 4, atLeast(-SLACK), 'exact solution'),
        finding('greatest q less 7π/2', summary.max.q - 3.5 * Math.PI, atMost(SLACK), 'exact solution'),
        finding(
          'q between the two turns of the spiral, which a wrong solution merges',
          meanWhere(cells, 'q', (x, y) => Math.abs(x) < 0.3 && y > 1.4 && y < 1.65),
          atLeast(4),
          'regression',
        ),
      ];
    },
  },
  {
    name: 'Acoustic vortex',
    fullOnly: true,
    async run({ solve }) {
      const { summary } = await solve('polygon-acoustic-vortex', {}, 'gpu');
      return [finding('greatest u after 100 crossings, of 1', summary.max.u, near(0.9, 0.2), 'paper')];
    },
  },
  {
    name: 'Riemann problems',
    async run({ full, solve, checkAnswer }) {
      const [mesh, backend] = full ? [{}, 'gpu' as const] : [{ 'mesh.cells': [14, 16] }, 'cpu' as const];
      const shocks = await solve('polygon-four-shocks', mesh, backend);
      const slips = await solve('polygon-lax-liu', mesh, backend);
      return [
        ...checkAnswer(shocks, 'four shocks'),
        finding(
          'four shocks: least rho, that of the undisturbed quadrant',
          shocks.summary.min.rho,
          near(0.138, 0.1),
          'exact solution',
        ),
        ...checkAnswer(slips, 'slip lines'),
      ];
    },
  },
  {
    name: 'Double Mach reflection',
    fullOnly: true,
    async run({ solve, checkAnswer }) {
      const run = await solve('polygon-double-mach', {}, 'gpu');
      const density = meanWhere(run.cells, 'rho', (x, y) => x > 1.4 && x < 2.2 && y > 1.8);
      return [
        ...checkAnswer(run),
        finding(
          'place of the incident shock',
          1.4 + (0.8 * (density - 1.4)) / (8 - 1.4),
          near(1.8, 0.02),
          'exact solution',
        ),
      ];
    },
  },
  ...polygonMhdChecks,
];

export const method: Method = {
  name: 'pampa-polygons',
  paper: 'Abgrall, Boscheri and Liu, Virtual finite element and hyperbolic problems: the PAMPA algorithm (2025)',
  checks,
};
