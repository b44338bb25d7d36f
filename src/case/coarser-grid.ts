import { InputError } from '../errors.js';

/** A strip this narrow stands for a 1D problem, and keeps its width. */
const LEAST_ALONG = 4;

/**
 * A share of the cells along each side. Odd counts stay odd, for cases with a cell at their centre, and even ones even,
 * for staggered rows.
 */
export function coarserGrid(counts: readonly number[], share: number): number[] {
  return counts.map((count) => {
    const odd = count % 2;
    return Math.min(count, Math.max(2 * Math.round((count * share - odd) / 2), LEAST_ALONG) + odd);
  });
}

/** What `check` gives for the first grid that it does not refuse, as it may for obstacles, patches or junctions. */
export function firstAccepted<T>(grids: readonly number[][], check: (cells: number[]) => T): T | undefined {
  for (const cells of grids) {
    try {
      return check(cells);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
