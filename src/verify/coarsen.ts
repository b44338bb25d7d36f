import { varyCase, type Case } from '../case/check.js';
import { InputError } from '../errors.js';

const SMALLEST_PATCH = 8;
const LEAST_ALONG = 4;
/** A line or a thin strip gets this many times the cells along a side of a square. */
const LONGEST_SIDE = 4;

/** Odd counts stay odd, for cases with a cell at their centre, and even ones even, for staggered rows. */
function scaled(count: number, share: number): number {
  const odd = count % 2;
  return Math.min(count, Math.max(2 * Math.round((count * share - odd) / 2), LEAST_ALONG) + odd);
}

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
  for (let along = Math.min(Math.floor(byArea), LONGEST_SIDE * across); along < longest; along++) {
    const coarse = counts.map((count) => scaled(count, along / longest));
    try {
      return varyCase(checked, { 'mesh.cells': Array.isArray(cells) ? coarse : coarse[0], ...refine });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return checked;
}
