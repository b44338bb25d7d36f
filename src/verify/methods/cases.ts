import { BUILT_IN_NAMES, builtInCase } from '../../case/catalogue.js';
import type { Case } from '../../case/check.js';
import { Admissibility } from '../../equations/admissibility.js';
import { forEachCell } from '../../run/cells.js';
import { Simulation } from '../../run/simulation.js';
import { coarsen } from '../coarsen.js';
import { atMost, finding, type CheckContext, type Finding, type Method } from '../method.js';

/** In cells times steps. */
const USUAL_WORK = 60_000;
/** Cells along a side, tried in turn until a run promises to need no more than the work beside them. */
const GRIDS = [
  { across: 20, work: USUAL_WORK },
  { across: 12, work: USUAL_WORK },
  { across: 8, work: 10 * USUAL_WORK },
  { across: 4, work: Infinity },
];
const QUICK_GRIDS = [{ across: 8, work: Infinity }];
const FEW_STEPS = 3;

/** Starts a case on the finest of the grids that it can afford, to judge by its first step. */
async function startAffordably(checked: Case, [{ across, work }, ...coarser]: typeof GRIDS): Promise<Simulation> {
  const simulation = await Simulation.create(coarsen(checked, across));
  await simulation.advance(undefined, { steps: 1 });
  const needed = (simulation.solver.cells * checked.description.time.end) / simulation.time;
  return needed > work ? startAffordably(checked, coarser) : simulation;
}

async function start(checked: Case, { full, gpu }: CheckContext): Promise<Simulation> {
  // A mesh from a file has no coarser form.
  if (full && checked.description.mesh.cells === undefined) return Simulation.create(checked, { gpu: await gpu() });
  return startAffordably(checked, full ? GRIDS : QUICK_GRIDS);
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

async function runCoarsely(name: string, context: CheckContext): Promise<Finding[]> {
  const checked = builtInCase(name);
  const { end } = checked.description.time;
  const simulation = await start(checked, context);
  try {
    await simulation.advance(end, context.full ? {} : { steps: FEW_STEPS - simulation.steps });
    const share = simulation.time / end;
    const when = share < 1 ? `at ${Number((100 * share).toPrecision(2))}% of its time` : 'at its end';
    const what = `inadmissible cells of ${simulation.solver.cells}, ${when}`;
    return [finding(what, await countInadmissible(simulation), atMost(0), 'exact solution')];
  } finally {
    simulation.dispose();
  }
}

export const method: Method = {
  name: 'cases',
  paper: 'Every built-in case, on a coarse grid in f64 or on its own mesh file on the GPU',
  checks: BUILT_IN_NAMES.map((name) => ({ name, run: (context) => runCoarsely(name, context) })),
};
