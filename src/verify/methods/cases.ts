import { BUILT_IN_NAMES, builtInCase, builtInSource } from '../../case/catalogue.js';
import { gridWithin, MOST_CELLS_WITHOUT_HARDWARE } from '../../case/coarser-grid.js';
import type { Overrides } from '../../case/source.js';
import { cellCount } from '../../mesh/geometry.js';
import { gpuObjection } from '../../run/simulation.js';
import { coarsen } from '../coarsen.js';
import type { CheckContext, Finding, Method, Run } from '../method.js';

/** The quick form: cells along a side, and the most cells times steps that a case gets. */
const ACROSS = 24;
const MOST_WORK = 60_000;
/** For a mesh from a file, which has no coarser form. */
const LEAST_STEPS = 10;

/** Right results that are far from their exact solution, so that only their norms can be checked. */
const FAR_FROM_EXACT = [
  // A first-order scheme diffuses this vortex. `verify global-flux` holds its errors against the paper's.
  'global-flux-moving-vortex',
  // The case shows that energy is kept, on ten cells and for so long that the phase is lost.
  'sbp-central',
];
/** The exact solution is the steady state, which a brief run does not reach. */
const EXACT_AT_THE_END = ['supersonic-ramp', 'couette', 'hartmann'];

function withoutUnreachableExact(name: string, full: boolean): Overrides {
  return FAR_FROM_EXACT.includes(name) || (!full && EXACT_AT_THE_END.includes(name)) ? { exact: null } : {};
}

function runCoarsely(name: string, { solve }: CheckContext): Promise<Run> {
  const { overrides, problem } = coarsen(builtInCase(name, withoutUnreachableExact(name, false)), ACROSS);
  return solve(name, overrides, 'cpu', Math.max(Math.round(MOST_WORK / cellCount(problem.mesh)), LEAST_STEPS));
}

/** The size at which the app opens a case where there is no graphics card. */
export function asTheAppOpens(name: string): Overrides {
  const cells = gridWithin(builtInSource(name), MOST_CELLS_WITHOUT_HARDWARE);
  return cells ? { 'mesh.cells': cells } : {};
}

function runAsTheApp(name: string, { solve }: CheckContext): Promise<Run> {
  const overrides = { ...asTheAppOpens(name), ...withoutUnreachableExact(name, true) };
  return solve(name, overrides, gpuObjection(builtInCase(name, overrides)) ? 'cpu' : 'gpu');
}

async function checkCaseAnswer(name: string, context: CheckContext): Promise<Finding[]> {
  const run = await (context.full ? runAsTheApp : runCoarsely)(name, context);
  const share = run.summary.time / run.checked.description.time.end;
  const when = share < 1 ? `${Number((100 * share).toPrecision(2))}% of its time` : 'its end';
  return context.checkAnswer(run, `${run.summary.cells} cells, at ${when}`);
}

export const method: Method = {
  name: 'cases',
  paper: 'Every built-in case: briefly on a coarse grid in f64, or with --full to its end as the app opens it',
  checks: BUILT_IN_NAMES.map((name) => ({ name, run: (context) => checkCaseAnswer(name, context) })),
};
