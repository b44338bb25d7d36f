import { availableParallelism } from 'node:os';
import type { Case } from '../../case/check.js';
import { InputError } from '../../errors.js';
import { cellCount } from '../../mesh/geometry.js';
import { isCartesian } from '../../mesh/mesh.js';
import { referenceSeconds } from '../software-driver.js';

/** With fewer, the cells that a thread borrows, and the waits for its neighbours, eat much of its gain. */
const FEWEST = { rows: 32, gridCells: 4096, polygons: 8192 };
/** Starting the threads and checking the case in each takes about a second. */
const FEWEST_SECONDS = 5;

/** Throws an InputError unless a case can be split among so many. `option` is what has asked for that. */
export function assertSplits({ scheme, problem, locate }: Case, ranks: number, option: string): void {
  if (ranks === 1) return;
  const { mesh } = problem;
  const isAdaptive = isCartesian(mesh) && mesh.refine !== undefined;
  if (!scheme.mostRanks) {
    const what = isAdaptive ? 'an adaptive grid' : `${scheme.name} on a ${mesh.kind} mesh`;
    const reason = `${option} cannot split ${what}. It splits the default scheme on uniform grids, triangles and polygons.`;
    throw locate(new InputError(reason, isAdaptive ? ['mesh', 'refine'] : ['scheme']));
  }
  const most = Math.max(scheme.mostRanks(problem), 1);
  if (ranks <= most) return;
  const size = isCartesian(mesh) ? `${mesh.cells[1]} rows of cells` : `${cellCount(mesh)} cells`;
  throw locate(
    new InputError(`${size} can feed ${most} at most, and ${option} asks for ${ranks}. Use fewer, or more cells.`, [
      'mesh',
    ]),
  );
}

/** The cores that this process may use. Slurm does not always bind a job to those that it has granted. */
export function usableCores(environment: NodeJS.ProcessEnv = process.env): number {
  const granted = Number(environment.SLURM_CPUS_PER_TASK ?? environment.SLURM_CPUS_ON_NODE);
  return Math.min(availableParallelism(), granted || Infinity);
}

/** The threads among which the reference splits a case, unless it is told a number. */
export function usualThreads(checked: Case, cores = usableCores()): number {
  const { mesh } = checked.problem;
  if (!checked.scheme.mostRanks || referenceSeconds(checked) < FEWEST_SECONDS) return 1;
  const fed = isCartesian(mesh)
    ? Math.min(mesh.cells[1] / FEWEST.rows, cellCount(mesh) / FEWEST.gridCells)
    : cellCount(mesh) / FEWEST.polygons;
  return Math.max(Math.min(cores, Math.floor(fed)), 1);
}
