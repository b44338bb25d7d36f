import { range } from 'd3-array';
import { atMost } from '../../src/verify/method.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { median, timerFor, withRun } from '../timing.js';

const PLAIN = { 'mesh.cells': [512, 512], boundaries: 'wall' };
const OUTPUT = {
  probes: Object.fromEntries(range(10).map((k) => [`probe${k}`, [0.3 * k, 0.2 * k]])),
  integrals: { kinetic: '0.5*rho*(u^2 + v^2)', entropy: 'rho*log(p/rho^gamma)', enstrophy: '0.5*vorticity^2' },
  forces: ['bottom'],
};
/** The history of a run of 2000 steps has a row so often. */
const STEPS_PER_ROW = 20;
const TURNS = 5;

async function* figures({ gpu }: BenchContext): AsyncIterable<Figure> {
  const timer = timerFor(gpu);
  const rows = gpu.isSoftware ? 1 : 20;
  const { ratios, shares } = await withRun(gpu, 'isentropic-vortex', PLAIN, (plain) =>
    withRun(gpu, 'isentropic-vortex', { ...PLAIN, output: OUTPUT }, async (measured) => {
      const found = { ratios: [] as number[], shares: [] as number[] };
      for (let turn = 0; turn <= TURNS; turn++) {
        // The first turn warms up.
        const steps = turn === 0 ? 1 : STEPS_PER_ROW;
        const timeRows = (run: typeof plain): Promise<number> =>
          timer(async () => {
            for (let row = 0; row < rows; row++) await run.advance(undefined, { steps }).then(() => run.integrals());
          });
        const [without, withAll] = [await timeRows(plain), await timeRows(measured)];
        if (turn === 0) continue;
        found.ratios.push(withAll / without);
        found.shares.push(((await timer(() => measured.integrals())) * rows * steps) / without);
      }
      return found;
    }),
  );
  const what = `Euler, 512², with ten probes, a force, and three integrals every ${STEPS_PER_ROW} steps`;
  yield { what, ...median(ratios), unit: '×', target: atMost(1.1) };
  yield { what: 'the three integrals, once', ...median(shares), unit: 'steps' };
}

export const section: Section = { name: 'measurements', summary: 'What probes, integrals and forces cost', figures };
