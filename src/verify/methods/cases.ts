import { BUILT_IN_NAMES, builtInCase } from '../../case/catalogue.js';
import type { Case } from '../../case/check.js';
import { Admissibility } from '../../equations/admissibility.js';
import { forEachCell } from '../../run/cells.js';
import { Simulation } from '../../run/simulation.js';
import { coarsen } from '../coarsen.js';
import { atMost, finding, type Finding, type Method } from '../method.js';

/** In cells times steps. A run is cut short at the second. */
const USUAL_WORK = 60_000;
const MOST_WORK = 600_000;
/** Cells along a side, tried in turn until a run promises to need no more than the work beside them. */
const GRIDS = [
  { across: 20, work: USUAL_WORK },
  { across: 12, work: USUAL_WORK },
  { across: 8, work: MOST_WORK },
  { across: 4, work: Infinity },
];
const QUICK_GRIDS = [{ across: 8, work: Infinity }];
const FEW_STEPS = 3;

const CUT_SHORT = `Cut short at ${MOST_WORK} cell steps: its mesh is a file, or it is too long even on the coarsest grid.`;

/** Starts a case on the finest of the grids that it can afford, to judge by its first step. */
async function startAffordably(checked: Case, [{ across, work }, ...coarser]: typeof GRIDS): Promise<Simulation> {
  const simulation = await Simulation.create(coarsen(checked, across));
  await simulation.advance(undefined, { steps: 1 });
  const needed = (simulation.solver.cells * checked.description.time.end) / simulation.time;
  const isFromFile = checked.description.mesh.cells === undefined;
  return needed > work && !isFromFile ? startAffordably(checked, coarser) : simulation;
}

async function countInadmissible({ solver, checked }: Simulation): Promise<number> {
  const { equation } = checked.problem;
  const admissibility = new Admissibility(equation);
  let count = 0;
  for await (const piece of solver.pieces()) {
    forEachCell(piece, (cell) => (count += Number(!admissibility.isAdmissible(piece.averages, cell * equation.size))));
  }
  return count;
}

async function runCoarsely(name: string, full: boolean): Promise<Finding[]> {
  const checked = builtInCase(name);
  const { end } = checked.description.time;
  const simulation = await startAffordably(checked, full ? GRIDS : QUICK_GRIDS);
  const { solver } = simulation;
  const mayGoOn = (): boolean => (full ? solver.progress.cellSteps < MOST_WORK : simulation.steps < FEW_STEPS);
  while (simulation.time < end && mayGoOn()) await simulation.advance(end, { steps: 1 });

  const share = simulation.time / end;
  const when = share < 1 ? `at ${Number((100 * share).toPrecision(2))}% of its time` : 'at its end';
  const expected = { ...atMost(0), note: full && share < 1 ? CUT_SHORT : undefined };
  const what = `inadmissible cells of ${solver.cells}, ${when}`;
  return [finding(what, await countInadmissible(simulation), expected, 'exact solution')];
}

export const method: Method = {
  name: 'cases',
  paper: 'Every built-in case on a coarse grid, in f64',
  checks: BUILT_IN_NAMES.map((name) => ({ name, run: ({ full }) => runCoarsely(name, full) })),
};
