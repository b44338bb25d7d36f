import { range } from 'd3-array';
import { varyCase, type Case } from '../case/check.js';
import { coarserGrid, firstAccepted } from '../case/coarser-grid.js';

const SMALLEST_PATCH = 8;
/** A line or a thin strip gets this many times the cells along a side of a square. */
const LONGEST_SIDE = 8;

/**
 * The same case on about `across` × `across` cells of the same shape, with one level of refinement at most. Where
 * obstacles, patches or junctions do not fit that grid, it takes the next that they fit. A mesh from a file stays.
 */
export function coarsen(checked: Case, across: number): Case {
  const { cells } = checked.description.mesh as { cells?: number | number[] };
  if (cells === undefined) return checked;
  const { mesh } = checked.problem;
  const counts = [cells].flat();
  const longest = Math.max(...counts);
  const byArea = counts.length > 1 ? (longest * across) / Math.sqrt(counts[0] * counts[1]) : Infinity;
  const refine = mesh.kind === 'adaptive' && {
    'mesh.refine.levels': Math.min(mesh.refine!.levels, 1),
    'mesh.refine.patch': SMALLEST_PATCH,
  };
  const least = Math.min(Math.floor(byArea), LONGEST_SIDE * across);
  const grids = range(least, longest).map((along) => coarserGrid(counts, along / longest));
  const onGrid = (coarse: number[]): Case =>
    varyCase(checked, { 'mesh.cells': Array.isArray(cells) ? coarse : coarse[0], ...refine });
  return firstAccepted(grids, onGrid) ?? checked;
}
