import { builtInCase } from '../../src/case/catalogue.js';
import type { GridPiece } from '../../src/solver/piece.js';
import { Simulation } from '../../src/run/simulation.js';
import { atMost } from '../../src/verify/method.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { secondsUnit, timerFor } from '../timing.js';

const LEVELS = 3;
/** A hardware GPU needs the larger grid to be kept busy by the fine patches alone. */
const COARSEST = { software: [96, 32], hardware: [384, 128] };
/** The two runs take so many turns, so that a drifting machine treats them alike. */
const TURNS = 100;

/** The density of each cell of the finest grid. Those within a coarser cell all get its average. */
async function densityOn([nx, ny]: readonly number[], run: Simulation): Promise<Float64Array> {
  const { x, y } = run.checked.description.mesh as Record<'x' | 'y', number[]>;
  const { size } = run.checked.problem.equation;
  const density = new Float64Array(nx * ny);
  for await (const piece of run.pieces() as AsyncIterable<GridPiece>) {
    const [left, right] = piece.x.map((at) => Math.round((nx * (at - x[0])) / (x[1] - x[0])));
    const [bottom, top] = piece.y.map((at) => Math.round((ny * (at - y[0])) / (y[1] - y[0])));
    const ratio = (right - left) / piece.cells[0];
    for (let j = bottom; j < top; j++) {
      for (let i = left; i < right; i++) {
        const cell = Math.floor((j - bottom) / ratio) * piece.cells[0] + Math.floor((i - left) / ratio);
        density[j * nx + i] = piece.averages[cell * size];
      }
    }
  }
  return density;
}

/** Double Mach reflection with three refinements, against the uniform grid of its finest level. Both run to the end. */
async function* figures({ gpu }: BenchContext): AsyncIterable<Figure> {
  const coarsest = COARSEST[gpu.isSoftware ? 'software' : 'hardware'];
  const finest = coarsest.map((count) => count << LEVELS);
  const runs = [
    await Simulation.create(builtInCase('double-mach', { 'mesh.cells': finest }), { gpu }),
    await Simulation.create(
      builtInCase('adaptive-double-mach', { 'mesh.cells': coarsest, 'mesh.refine.levels': LEVELS }),
      { gpu },
    ),
  ];
  try {
    const { end } = runs[0].checked.description.time;
    const seconds = [0, 0];
    // A driver may compile at the first dispatch.
    for (const run of runs) await run.advance(end, { steps: 1 });
    for (let turn = 1; turn <= TURNS; turn++) {
      for (const [k, run] of runs.entries()) seconds[k] += await timerFor(gpu)(() => run.advance((turn / TURNS) * end));
    }
    const [uniform, adaptive] = [await densityOn(finest, runs[0]), await densityOn(finest, runs[1])];
    const difference = uniform.reduce((sum, value, cell) => sum + Math.abs(adaptive[cell] - value), 0);
    const [allCellSteps, cellSteps] = runs.map(({ solver }) => solver.progress.cellSteps);
    yield { what: `double Mach on ${finest.join(' × ')}`, measured: seconds[0], unit: secondsUnit(gpu) };
    yield { what: `the same with ${LEVELS} refinements`, measured: seconds[1], unit: secondsUnit(gpu) };
    yield { what: 'adaptive over uniform, time', measured: seconds[1] / seconds[0], unit: '×', target: atMost(0.5) };
    yield { what: 'adaptive over uniform, cell-steps', measured: cellSteps / allCellSteps, unit: '×' };
    yield {
      what: 'mean difference in density, over its mean',
      measured: (100 * difference) / uniform.reduce((sum, value) => sum + value),
      unit: '%',
      target: atMost(1),
    };
  } finally {
    for (const run of runs) run.dispose();
  }
}

export const section: Section = { name: 'adaptive', summary: 'What refinement saves', figures };
