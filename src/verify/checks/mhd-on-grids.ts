import type { Overrides } from '../../case/source.js';
import { onGrid } from '../grid-checks.js';
import { atLeast, atMost, finding, orderBetween, type Check, type Finding } from '../method.js';
import { conservation, largestSpread, fieldLoop, LOPSIDED, noisyGas, normalFieldError } from './mhd-measures.js';

/** For `alfven-wave`: a wave that stands between two walls which hold the ends of the field lines. */
export const STANDING_ALFVEN: Overrides = {
  mesh: { type: 'cartesian', x: [0, 1], y: [0, 1 / 16], cells: [16, 1] },
  define: { size: 1e-3 },
  initial: { rho: 1, p: 1, Bx: 1, v: 'size*sin(pi*x)' },
  exact: { v: 'size*sin(pi*x)*cos(pi*t)', By: 'size*cos(pi*x)*sin(pi*t)' },
  boundaries: { left: 'wall', right: 'wall', default: 'periodic' },
  'time.end': 1.25,
};

/** The refined part drifts with the flow, so that patches split and merge throughout. */
const WANDERING: Overrides = {
  'mesh.refine': { levels: 1, patch: 8, criterion: 'hypot(x - 0.2 - 0.6*t, y - 0.4) < 0.05' },
};

export const gridMhdChecks: Check[] = [
  ...(['uniform', 'adaptive'] as const).map((kind): Check => ({
    name: `conservation on ${kind === 'uniform' ? 'a uniform' : 'an adaptive'} grid`,
    fullOnly: kind === 'adaptive',
    async run({ solve }) {
      const [refine, coarse] =
        kind === 'adaptive' ? [WANDERING, onGrid(32, 32, { 'time.end': 0.3 })] : [{}, onGrid(16, 16)];
      const onGpu = await solve('orszag-tang', onGrid(48, 48, { ...LOPSIDED, ...refine }), 'gpu');
      const inF64 = await solve('orszag-tang', { ...LOPSIDED, ...refine, ...coarse });
      return [...conservation(onGpu.summary), ...conservation(inF64.summary)];
    },
  })),
  ...[
    [128, 0.007],
    [256, 0.0025],
  ].map(([cells, most]): Check => ({
    name: `oblique tube on ${cells} cells`,
    fullOnly: cells > 128,
    async run({ solve }) {
      const run = await solve('oblique-mhd-tube', onGrid(cells, cells / 2), 'gpu');
      return [finding('mean error of the normal field', normalFieldError(run.cells), atMost(most), 'exact solution')];
    },
  })),
  { name: 'field loop', run: (context) => fieldLoop(context, onGrid(64, 32)) },
  {
    name: 'current sheets',
    async run({ solve, checkAnswer }) {
      const run = await solve('current-sheet', onGrid(48, 48, { 'time.end': 2 }), 'gpu');
      return [...conservation(run.summary), ...checkAnswer(run)];
    },
  },
  {
    name: 'Alfvén wave between walls',
    async run({ solve }) {
      const errors: number[] = [];
      for (const cells of [16, 32]) {
        errors.push(
          (await solve('alfven-wave', { ...STANDING_ALFVEN, ...onGrid(cells, 1), 'mesh.y': [0, 1 / cells] })).summary
            .errors!.v.l1,
        );
      }
      return [finding('order of v', orderBetween(errors[0], errors[1]), atLeast(2.8), 'exact solution')];
    },
  },
  {
    name: 'noise at rest',
    fullOnly: true,
    async run({ solve }) {
      const findings: Finding[] = [];
      for (const boundaries of ['periodic', 'wall']) {
        for (const pressure of [1, 0.08, 0.01]) {
          const { summary } = await solve(
            'orszag-tang',
            onGrid(12, 12, { ...noisyGas(pressure), boundaries }),
            'gpu',
            10_000,
          );
          const what = `after 10,000 steps, ${boundaries}, p = ${pressure}`;
          findings.push(finding(what, largestSpread(summary), atMost(1e-3), 'exact solution'));
        }
      }
      return findings;
    },
  },
];
