import type { Overrides } from '../src/case/source.js';
import type { Gpu } from '../src/gpu/device.js';
import { drawChart } from '../src/io/picture/chart.js';
import { Lettering } from '../src/io/picture/lettering.js';
import type { Colour, Raster } from '../src/io/picture/raster.js';
import type { Simulation } from '../src/run/simulation.js';
import { median, timerFor, withRun } from './timing.js';

/** The cost and the error of a run. A ladder is such runs on ever finer grids. */
export type Rung = [seconds: number, error: number];

export type ErrorMeasure = (run: Simulation) => Promise<number>;

export const l1Error =
  (variable: string): ErrorMeasure =>
  async (run) =>
    (await run.summary()).errors![variable].l1;

/** Runs shorter than this are repeated, and their median taken. */
const SHORT_SECONDS = 1;

export async function repeatIfShort(run: () => Promise<Rung>): Promise<Rung> {
  const first = await run();
  if (first[0] > SHORT_SECONDS) return first;
  return [median([first[0], (await run())[0], (await run())[0]]).measured, first[1]];
}

/** Times the time loop alone, as Athena++ does. */
export async function climb(
  gpu: Gpu,
  name: string,
  grids: readonly number[][],
  overrides: Overrides,
  error: ErrorMeasure,
): Promise<Rung[]> {
  const on = (cells: readonly number[]): Overrides => ({ 'mesh.cells': cells, ...overrides });
  await withRun(gpu, name, on(grids[0]), (run) => run.advance(undefined, { steps: 2 }));
  const ladder: Rung[] = [];
  for (const cells of grids) {
    const timed = async (run: Simulation): Promise<Rung> => [
      await timerFor(gpu)(() => run.advance()),
      await error(run),
    ];
    ladder.push(await repeatIfShort(() => withRun(gpu, name, on(cells), timed)));
  }
  return ladder;
}

/** The time to reach an error, on the power law through the two nearest rungs. */
export function secondsToReach(ladder: readonly Rung[], error: number): number {
  const finer = ladder.findIndex((rung) => rung[1] <= error);
  const k = finer < 0 ? ladder.length - 1 : Math.max(finer, 1);
  const [[seconds, above], [nextSeconds, below]] = [ladder[k - 1], ladder[k]];
  return seconds * (nextSeconds / seconds) ** (Math.log(error / above) / Math.log(below / above));
}

const COLOURS: readonly Colour[] = [
  [31, 104, 196],
  [0, 150, 136],
  [106, 61, 184],
  [214, 84, 40],
  [190, 140, 0],
  [110, 110, 110],
];

export async function plotLadders(
  title: string,
  unit: string,
  ladders: Readonly<Record<string, Rung[]>>,
): Promise<Raster> {
  const series = Object.entries(ladders).map(([label, points], k) => ({ label, points, colour: COLOURS[k] }));
  return drawChart({ quantity: 'error', against: unit, series, isLogarithmic: true }, title, await Lettering.load());
}
