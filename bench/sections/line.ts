import { start } from '../../src/verify/line-runs.js';
import { atMost } from '../../src/verify/method.js';
import type { Figure, Section } from '../section.js';
import { cpuSeconds } from '../timing.js';

/** One case for each family of schemes on a line. */
const FAMILIES: Readonly<Record<string, string>> = {
  'semi-discrete': 'isentropic-wave',
  'mixed-variables': 'mixed-smooth',
  pampa: 'pampa-isentropic',
  'one-step': 'one-step-euler-smooth',
  'blood flow': 'blood-smooth',
  ADER: 'ader-sine',
  'implicit Active Flux': 'implicit-sine',
  'implicit finite volumes': 'implicit-volumes-sine',
  'summation by parts': 'sbp-upwind',
};

const SIZES = [1000, 8000];
const CELL_STEPS = 80_000;

/** The best of three stretches, so that compiling and the first factorisation do not count. */
async function secondsPerCellStep(name: string, cells: number): Promise<number> {
  const simulation = await start(name, { 'mesh.cells': cells });
  let best = Infinity;
  for (let stretch = 0; stretch < 3; stretch++) {
    const before = simulation.steps;
    const seconds = await cpuSeconds(() => simulation.advance(undefined, { steps: CELL_STEPS / cells }));
    if (simulation.steps > before) best = Math.min(best, seconds / (cells * (simulation.steps - before)));
  }
  return best;
}

/** The speed of the schemes on a line, in f64. A cost that is linear in the cells has a growth of 1, a quadratic one 8. */
async function* lineFigures(): AsyncIterable<Figure> {
  const sod = await start('sod-1d', { 'mesh.cells': 1000 });
  yield { what: 'Sod on 1000 cells', measured: await cpuSeconds(() => sod.advance()), unit: 's', target: atMost(2) };
  for (const [family, name] of Object.entries(FAMILIES)) {
    const small = await secondsPerCellStep(name, SIZES[0]);
    const large = await secondsPerCellStep(name, SIZES[1]);
    yield { what: `${family}, per cell and step`, measured: 1e6 * large, unit: 'µs' };
    yield {
      what: `${family}, its growth from ${SIZES.join(' to ')} cells`,
      measured: large / small,
      unit: '×',
      target: atMost(2),
    };
  }
}

export const section: Section = { name: 'line', summary: 'The schemes on a line', figures: lineFigures };
