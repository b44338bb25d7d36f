import type { Overrides } from '../../case/source.js';
import type { Gpu } from '../../gpu/device.js';
import { largestSize } from '../line-runs.js';
import { beforeAndAfter, meshOrder, irregular, meanWhere } from '../mesh-runs.js';
import { atLeast, atMost, finding, near, type Check, type Finding, type Method } from '../method.js';

/**
 * Table 1: nearly equilateral meshes with the edges 1, 0.5, 0.25 and 0.16, and L1 of h, hu and hv. The text gives 0.15 for
 * the last, but Tables 1 and 2 both measure that mesh as 0.64 of the third.
 */
const TABLE_1: readonly { cells: [number, number]; errors: Record<string, number> }[] = [
  { cells: [20, 23], errors: { h: 1.693e-4, hu: 6.368e-4, hv: 7.482e-4 } },
  { cells: [40, 46], errors: { h: 3.352e-5, hu: 1.31e-4, hv: 1.265e-4 } },
  { cells: [80, 92], errors: { h: 5.296e-6, hu: 1.831e-5, hv: 1.826e-5 } },
  { cells: [125, 144], errors: { h: 1.484e-6, hu: 5.152e-6, hv: 5.144e-6 } },
];

const coarse: Overrides = { 'mesh.cells': [16, 18] };

/** How far h, hu and hv of a steady state have moved, cell by cell. */
async function drift(
  name: string,
  overrides: Overrides,
  gpu?: Gpu,
): Promise<{ area: number[]; changes: Record<string, number[]> }> {
  const { before, after } = await beforeAndAfter(name, overrides, gpu);
  const change = (factor?: string): number[] =>
    after.h.map((h, cell) =>
      factor ? h * after[factor][cell] - before.h[cell] * before[factor][cell] : h - before.h[cell],
    );
  return { area: after.area, changes: { h: change(), hu: change('u'), hv: change('v') } };
}

const table1 = ({ cells, errors }: (typeof TABLE_1)[number], row: number): Check => ({
  name: `Table 1, row ${row + 1}`,
  fullOnly: row > 1,
  async run() {
    const { area, changes } = await drift('ripa-steady-vortex', {
      'mesh.cells': cells,
      'scheme.splitting': 'jacobian',
      'scheme.limiter': 'none',
    });
    return Object.entries(errors).map(([name, published]) => {
      const error = changes[name].reduce((sum, change, cell) => sum + Math.abs(change) * area[cell], 0) / 400;
      return finding(`L1 of ${name}, ${area.length} triangles`, error, near(published, 0.1), 'paper');
    });
  },
});

/**
 * In f32 the pressure and the bed's force g·h·∇b cancel only to a rounding error. That is the same at every step, and
 * nothing opposes the eddies that it drives, so momentum grows in proportion to time. These are the figures of Example 3.
 */
const LAKE_ROUNDING = Number((2 ** -23 * 9.812 * 4 * 0.4 * 20).toPrecision(2));

const balance = (name: string, title: string, singleLimit: number): Check => ({
  name: title,
  async run({ full, gpu }) {
    const mesh = full ? {} : { 'mesh.cells': [10, 12], 'mesh.jitter': 0.2 };
    const runs: [string, Overrides, number, Gpu?][] = [
      ['f64', mesh, 1e-12],
      ['f64, upwind matrices', { ...mesh, 'scheme.splitting': 'jacobian', 'time.end': 2 }, 1e-12],
      ['f32', mesh, singleLimit, await gpu()],
    ];
    const findings: Finding[] = [];
    for (const [label, overrides, limit, device] of runs) {
      const { changes } = await drift(name, overrides, device);
      findings.push(
        finding(
          `largest change of h, hu and hv, ${label}`,
          largestSize(Object.values(changes).flat()),
          atMost(limit),
          'exact solution',
        ),
      );
    }
    return findings;
  },
});

const checks: Check[] = [
  ...TABLE_1.map(table1),
  {
    name: 'Example 2, moving vortex',
    fullOnly: true,
    run: (context) =>
      meshOrder(
        context,
        'ripa-moving-vortex',
        'h',
        [
          { 'mesh.cells': [80, 92], 'time.end': 1 },
          { 'mesh.cells': [160, 184], 'time.end': 1 },
        ],
        2.6,
        'gpu',
      ),
  },
  balance('ripa-lake-at-rest', 'Example 3, lake at rest', LAKE_ROUNDING),
  balance('ripa-isobaric', 'Example 6, isobaric state', 2e-5),
  {
    name: 'Examples 4 and 6, small waves',
    async run({ full }) {
      const findings: Finding[] = [];
      for (const [name, height] of [
        ['ripa-lake-ripple', 1e-4],
        ['ripa-isobaric-ripple', 0.005],
      ] as const) {
        const { changes } = await drift(name, full ? {} : coarse);
        findings.push(
          finding(
            `${name}: largest change of h over the wave's height`,
            largestSize(changes.h) / height,
            atMost(1.5),
            'exact solution',
          ),
        );
      }
      return findings;
    },
  },
  {
    name: 'Examples 2, 5 and 7 to 9',
    async run({ full, solve, checkAnswer }) {
      const findings: Finding[] = [];
      for (const name of [
        'vortex-meets-bump',
        'circular-dam-break',
        'two-lakes',
        'two-lakes-ring',
        'radial-dam-break',
      ]) {
        const run = await solve(`ripa-${name}`, full ? {} : coarse, full ? 'gpu' : 'cpu');
        findings.push(...checkAnswer(run, name));
        if (name === 'circular-dam-break')
          findings.push(finding(`${name}: greatest h`, run.summary.max.h, atMost(10.1), 'exact solution'));
      }
      return findings;
    },
  },
  {
    name: 'Euler vortex, regular mesh',
    run(context) {
      const meshes = (context.full ? [48, 96] : [16, 32]).map((n) => ({
        'mesh.type': 'triangles',
        'mesh.cells': [n, n],
      }));
      return meshOrder(context, 'isentropic-vortex', 'rho', meshes, 2.8, context.full ? 'gpu' : 'cpu');
    },
  },
  {
    // Upwinded or penalised elements of degree k have the order k + ½ on general meshes (Johnson and Pitkäranta 1986).
    name: 'Euler vortex, irregular mesh',
    run(context) {
      const meshes = (context.full ? [48, 96] : [16, 32]).map((n) => irregular('triangles', n));
      return meshOrder(context, 'isentropic-vortex', 'rho', meshes, 2.5, context.full ? 'gpu' : 'cpu');
    },
  },
  {
    name: 'Alfvén wave',
    fullOnly: true,
    run: (context) =>
      meshOrder(context, 'alfven-wave', 'Bz', [irregular('triangles', 20), irregular('triangles', 40)], 2.8, 'gpu'),
  },
  {
    name: 'Strong shocks',
    fullOnly: true,
    async run({ solve, checkAnswer }) {
      const findings: Finding[] = [];
      for (const [name, nx, ny] of [
        ['sedov', 64, 64],
        ['forward-step', 90, 30],
        ['jet-mach-2000', 80, 40],
        ['strong-blast', 48, 48],
      ] as const) {
        findings.push(...checkAnswer(await solve(name, irregular('triangles', nx, ny), 'gpu'), name));
      }
      return findings;
    },
  },
  {
    name: 'Oblique shock',
    fullOnly: true,
    async run({ solve }) {
      const { cells } = await solve('supersonic-ramp', {}, 'gpu');
      const pressure = meanWhere(cells, 'p', (x, y) => x > 0.9 && y < 0.6 * (x - 0.5));
      return [finding('pressure ratio', pressure, near(1.7066, 0.01), 'exact solution')];
    },
  },
  {
    name: 'Transonic aerofoil',
    fullOnly: true,
    async run({ solve }) {
      const { cells } = await solve('naca0012', {}, 'gpu');
      const above = (from: number): number =>
        meanWhere(cells, 'p', (x, y) => x > from && x < from + 0.08 && y > 0 && y < 0.1);
      return [
        finding(
          'pressure at 0.74 of the upper side over that at 0.52',
          above(0.7) / above(0.48),
          atLeast(1.6),
          'other code',
        ),
      ];
    },
  },
];

export const method: Method = {
  name: 'pampa-triangles-ripa',
  paper:
    'Liu, A well-balanced PAMPA method for shallow water equations with horizontal temperature gradients on triangular meshes (2024)',
  checks,
};
