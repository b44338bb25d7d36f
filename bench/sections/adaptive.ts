import type { Gpu } from '../../src/gpu/device.js';
import { gauss } from '../../src/math/quadrature.js';
import type { Simulation } from '../../src/run/simulation.js';
import { atMost } from '../../src/verify/method.js';
import type { Figure, Section } from '../section.js';
import { cpuSeconds, withRun } from '../timing.js';

const LEVELS = 3;
const LARGEST_SHARE = atMost(0.333);
const UNIFORM_STEPS = 4;

type Seconds = Record<'adaptive' | 'uniform', number>;

/** The coarsest grid. A hardware GPU needs the larger one to be kept busy by the fine patches alone. */
const coarseCells = (gpu: Gpu): number[] => (gpu.isSoftware ? [192, 64] : [384, 128]);

const withAdaptive = <T>(gpu: Gpu, levels: number, use: (run: Simulation) => Promise<T>): Promise<T> =>
  withRun(gpu, 'adaptive-double-mach', { 'mesh.cells': coarseCells(gpu), 'mesh.refine.levels': levels }, use);

const withUniform = <T>(gpu: Gpu, use: (run: Simulation) => Promise<T>): Promise<T> =>
  withRun(gpu, 'double-mach', { 'mesh.cells': coarseCells(gpu).map((count) => count << LEVELS) }, use);

async function wholeRun(simulation: Simulation): Promise<number> {
  await simulation.advance();
  return (await simulation.summary()).solveSeconds;
}

/** The processor time of some steps that follow some others, and the simulated time that they cover. */
async function sample(simulation: Simulation, untimed: number, timed: number): Promise<[number, number]> {
  await simulation.advance(undefined, { steps: untimed });
  const before = simulation.time;
  return [await cpuSeconds(() => simulation.advance(undefined, { steps: timed })), simulation.time - before];
}

/**
 * Whole runs take hours on a software driver. There the adaptive run is sampled at two Gauss times, from the state of the
 * coarsest grid, once the tree has grown and the shocks have sharpened. The timed steps include a regrid.
 * The uniform run's first steps are longer than its later ones, so its count of steps is scaled from the coarsest grid's.
 */
function sampledRuns(gpu: Gpu): Promise<Seconds> {
  return withAdaptive(gpu, 0, async (coarse) => {
    const { end } = coarse.checked.description.time;
    const { nodes, weights } = gauss(2);
    let adaptive = 0;
    for (const [k, node] of nodes.entries()) {
      await coarse.advance(node * end);
      await withAdaptive(gpu, LEVELS, async (fine) => {
        await fine.restore(coarse.state, coarse.solver.save());
        const [seconds, covered] = await sample(fine, 80, 16);
        adaptive += (weights[k] * end * seconds) / covered;
      });
    }
    await coarse.advance();
    const [seconds] = await withUniform(gpu, (run) => sample(run, 1, UNIFORM_STEPS));
    return { adaptive, uniform: (seconds / UNIFORM_STEPS) * (coarse.steps << LEVELS) };
  });
}

const wholeRuns = async (gpu: Gpu): Promise<Seconds> => ({
  adaptive: await withAdaptive(gpu, LEVELS, wholeRun),
  uniform: await withUniform(gpu, wholeRun),
});

/** Double Mach reflection with three refinements, against the uniform grid of its finest level. */
async function* adaptiveFigures(gpu: Gpu): AsyncIterable<Figure> {
  const { adaptive, uniform } = await (gpu.isSoftware ? sampledRuns(gpu) : wholeRuns(gpu));
  const grid = coarseCells(gpu)
    .map((count) => count << LEVELS)
    .join(' × ');
  const how = gpu.isSoftware ? ', estimated from samples' : '';
  yield { what: `double Mach on ${grid}${how}`, measured: uniform, unit: 's' };
  yield { what: `the same with ${LEVELS} refinements`, measured: adaptive, unit: 's' };
  yield { what: 'adaptive over uniform', measured: adaptive / uniform, unit: '×', target: LARGEST_SHARE };
}

export const section: Section = {
  name: 'adaptive',
  summary: 'What refinement saves',
  figures: ({ gpu }) => adaptiveFigures(gpu),
};
