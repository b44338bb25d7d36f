import type { Gpu } from '../../src/gpu/device.js';
import { gauss } from '../../src/math/quadrature.js';
import type { Simulation } from '../../src/run/simulation.js';
import { atMost } from '../../src/verify/method.js';
import type { Figure, Section } from '../section.js';
import { cpuSeconds, withRun } from '../timing.js';

const LEVELS = 3;
const LARGEST_SHARE = atMost(0.333);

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

/** The processor time for a unit of simulated time, over some steps that follow some others. */
async function pace(simulation: Simulation, untimed: number, timed: number): Promise<number> {
  await simulation.advance(undefined, { steps: untimed });
  const before = simulation.time;
  return (await cpuSeconds(() => simulation.advance(undefined, { steps: timed }))) / (simulation.time - before);
}

/**
 * Whole runs take hours on a software driver. There the adaptive run is sampled at two Gauss times, from the state of the
 * coarsest grid, once the tree has grown and the shocks have sharpened. The timed steps include a regrid.
 */
function sampledAdaptiveRun(gpu: Gpu): Promise<number> {
  return withAdaptive(gpu, 0, async (coarse) => {
    const { end } = coarse.checked.description.time;
    const { nodes, weights } = gauss(2);
    let seconds = 0;
    for (const [k, node] of nodes.entries()) {
      await coarse.advance(node * end);
      await withAdaptive(gpu, LEVELS, async (fine) => {
        await fine.restore(coarse.state, coarse.solver.save());
        seconds += weights[k] * end * (await pace(fine, 80, 16));
      });
    }
    return seconds;
  });
}

/** Double Mach reflection with three refinements, against the uniform grid of its finest level. */
async function* adaptiveFigures(gpu: Gpu): AsyncIterable<Figure> {
  const adaptive = await (gpu.isSoftware ? sampledAdaptiveRun(gpu) : withAdaptive(gpu, LEVELS, wholeRun));
  const uniform = await withUniform(gpu, async (run) =>
    gpu.isSoftware ? run.checked.description.time.end * (await pace(run, 1, 4)) : wholeRun(run),
  );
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
