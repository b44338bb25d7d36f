import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInCase } from '../../src/case/catalogue.js';
import { InputError } from '../../src/errors.js';
import type { Gpu } from '../../src/gpu/device.js';
import { cellTable } from '../../src/run/solve.js';
import { measureErrors } from '../../src/run/statistics.js';
import type { Piece } from '../../src/solver/piece.js';
import { atLeast, type Expectation } from '../../src/verify/method.js';
import { runAthena, type AthenaMode, type AthenaProblem, type AthenaTable } from '../athena.js';
import { climb, l1Error, plotLadders, repeatIfShort, secondsToReach, type Rung } from '../ladder.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { secondsUnit } from '../timing.js';
import { vortexLadders } from './accuracy.js';

const VORTEX: AthenaProblem = { program: 'vortex', x: [-5, 5], y: [-5, 5], gamma: 1.4, end: 1 };
const ORSZAG_TANG: AthenaProblem = { program: 'orszag_tang', x: [-0.5, 0.5], y: [-0.5, 0.5], gamma: 5 / 3, end: 0.5 };
const ALFVEN: AthenaProblem = {
  program: 'cpaw',
  x: [0, Math.sqrt(5)],
  y: [0, Math.sqrt(5) / 2],
  gamma: 5 / 3,
  end: 1,
  parameters: { b_par: 1, b_perp: 0.1, pres: 0.1, v_par: 0, ang_2: 0, dir: 1 },
};
const FOUR_SHOCKS: AthenaProblem = {
  program: 'riemann3',
  x: [0, 1],
  y: [0, 1],
  gamma: 1.4,
  end: 0.8,
  boundary: 'outflow',
};
const ORSZAG_TANG_DENSITY = 'orszag-tang-density-64.csv';
const FOUR_SHOCKS_DENSITY = 'riemann-3-density-40.csv';

type Ladders = Record<string, Rung[]>;
type AthenaError = (last: AthenaTable, first: AthenaTable, cells: number[]) => number | Promise<number>;

const squares = (...sizes: number[]): number[][] => sizes.map((size) => [size, size]);
const oblongs = (...sizes: number[]): number[][] => sizes.map((size) => [2 * size, size]);
const meanGap = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, k) => sum + Math.abs(value - b[k]), 0) / a.length;

async function athenaLadders(
  folder: string,
  problem: AthenaProblem,
  grids: Partial<Record<AthenaMode, number[][]>>,
  error: AthenaError,
): Promise<Ladders> {
  const ladders: Ladders = {};
  for (const [mode, list] of Object.entries(grids)) {
    const ladder: Rung[] = (ladders[`Athena++ ${mode}`] = []);
    for (const cells of list) {
      const run = async (): Promise<Rung> => {
        const { seconds, first, last } = await runAthena(folder, problem, mode as AthenaMode, cells);
        return [seconds, await error(last, first, cells)];
      };
      ladder.push(await repeatIfShort(run));
    }
  }
  return ladders;
}

/** By the same code that measures ours. */
const vortexError: AthenaError = async ({ dens, mom1, mom2, Etot }, _first, [nx, ny]) => {
  const averages = Float64Array.from(dens.flatMap((rho, k) => [rho, mom1[k], mom2[k], Etot[k]]));
  async function* pieces(): AsyncIterable<Piece> {
    yield { kind: 'grid', x: VORTEX.x, y: VORTEX.y, cells: [nx, ny], averages, points: new Float64Array() };
  }
  return (await measureErrors(pieces(), builtInCase('isentropic-vortex').problem, VORTEX.end, 3))!.rho.l1;
};

/** The relative L1 distance of a density from the square of averages in a file, whose side divides its own. */
function distanceFrom(path: string): (density: readonly number[]) => number {
  if (!existsSync(path)) throw new InputError(`There is no ${path}. See docs/performance.md.`);
  const reference = readFileSync(path, 'utf8').trim().split(/[,\n]/).map(Number);
  const side = Math.sqrt(reference.length);
  return (density) => {
    const size = Math.sqrt(density.length);
    const means = reference.map(() => 0);
    const coarse = (k: number): number => Math.floor((side * k) / size);
    density.forEach(
      (rho, k) =>
        (means[side * coarse(Math.floor(k / size)) + coarse(k % size)] += (rho * reference.length) / density.length),
    );
    return (
      meanGap(means, reference) /
      meanGap(
        reference,
        reference.map(() => 0),
      )
    );
  };
}

function* verdicts(
  race: string,
  error: number,
  ours: Rung[],
  theirs: Ladders,
  unit: string,
  targets: Record<string, Expectation>,
): Iterable<Figure> {
  const seconds = secondsToReach(ours, error);
  yield { what: `${race}: activeflux`, measured: seconds, unit };
  for (const [name, ladder] of Object.entries(theirs)) {
    yield {
      what: `${race}: sooner than ${name}`,
      measured: secondsToReach(ladder, error) / seconds,
      unit: '×',
      target: targets[name],
    };
  }
}

async function* raceFourShocks(gpu: Gpu, athena: string): AsyncIterable<Figure> {
  const distance = distanceFrom(join(athena, FOUR_SHOCKS_DENSITY));
  const ours = await climb(gpu, 'riemann-3', squares(80, 120), {}, async (run) => distance((await cellTable(run)).rho));
  const grids = { default: squares(80, 120, 160), PPM: squares(40, 80) };
  const theirs = await athenaLadders(athena, FOUR_SHOCKS, grids, ({ dens }) => distance(dens));
  yield* verdicts('riemann-3 to 3%', 0.03, ours, theirs, secondsUnit(gpu), {});
}

async function* figures(context: BenchContext): AsyncIterable<Figure> {
  const { gpu, athena } = context;
  if (!athena)
    throw new InputError("The race needs --athena DIR, a folder of Athena++'s programs. See docs/performance.md.");
  const distance = distanceFrom(join(athena, ORSZAG_TANG_DENSITY));
  const unit = secondsUnit(gpu);

  const ours = await vortexLadders(context);
  const vortexGrids = {
    default: squares(128, 192, 256),
    PPM: squares(64, 96, 136),
    'fourth order': squares(48, 64, 104),
  };
  const theirs = await athenaLadders(athena, VORTEX, vortexGrids, vortexError);
  const fourth = 'Athena++ fourth order';
  yield* verdicts('vortex to 2e-5', 2e-5, ours['order 3'], theirs, unit, {
    'Athena++ default': atLeast(3),
    [fourth]: atLeast(1),
  });
  yield* verdicts('vortex to 2e-6, order 5', 2e-6, ours['order 5'], { [fourth]: theirs[fourth] }, unit, {
    [fourth]: atLeast(1),
  });
  await context.savePicture('race', await plotLadders('Isentropic vortex', unit, { ...ours, ...theirs }));

  // After one period the wave is back where it started.
  const wave = await climb(gpu, 'alfven-wave', oblongs(24, 36), {}, l1Error('Bz'));
  const waveGrids = { default: oblongs(64, 128), PPM: oblongs(16, 24) };
  const theirWave = await athenaLadders(athena, ALFVEN, waveGrids, (last, first) => meanGap(last.Bcc3, first.Bcc3));
  yield* verdicts('Alfvén wave to 1e-4', 1e-4, wave, theirWave, unit, { 'Athena++ default': atLeast(2) });

  const shocks = await climb(gpu, 'orszag-tang', squares(64, 128), {}, async (run) =>
    distance((await cellTable(run)).rho),
  );
  const shockGrids = { default: squares(128, 192), PPM: squares(64, 128) };
  const theirShocks = await athenaLadders(athena, ORSZAG_TANG, shockGrids, ({ dens }) => distance(dens));
  yield* verdicts('Orszag-Tang to 2%', 0.02, shocks, theirShocks, unit, { 'Athena++ default': atLeast(1) });
  if (existsSync(join(athena, FOUR_SHOCKS.program))) yield* raceFourShocks(gpu, athena);
}

export const section: Section = { name: 'race', summary: 'Time to equal error, against Athena++', figures };
