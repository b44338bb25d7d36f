import { InputError } from '../errors.js';
import { checkCase } from './check.js';
import { parseCase, type CaseSource } from './source.js';

/** What a CPU steps through often enough for a moving picture. The app opens a built-in case within it. */
export const MOST_CELLS_WITHOUT_HARDWARE = 6400;

const COARSENINGS = [1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 64];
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

/** What a case's text says of its size, before any check. */
interface Outline {
  readonly mesh?: { readonly type?: unknown; readonly cells?: unknown; readonly refine?: unknown };
  readonly scheme?: { readonly order?: unknown };
}

/**
 * The finest grid of at most so many cells that a case's obstacles and patches allow. There is none for a case that
 * fits as it is, a line, or a mesh from a file.
 */
export function gridWithin(source: CaseSource, mostCells: number): number[] | undefined {
  // Checking a case visits every cell, so the grid that is too fine is read and not checked.
  const { mesh, scheme } = parseCase(source).values as Outline;
  const isPlain = Array.isArray(mesh?.cells) && mesh.cells.every(Number.isInteger);
  const counts = [isPlain ? mesh.cells : checkCase(source).description.mesh.cells].flat() as number[];
  if (counts.length !== 2) return undefined;
  // A refined grid grows, and a triangle or a high order costs more per cell of the rectangle.
  const weight = (mesh?.refine ? 8 : mesh?.type === 'cartesian' ? 1 : 2.5) * ((Number(scheme?.order) || 3) / 3) ** 2;
  const fits = ([nx, ny]: number[]): boolean => nx * ny * weight <= mostCells;
  if (fits(counts)) return undefined;
  const grids = COARSENINGS.map((factor) => coarserGrid(counts, 1 / factor));
  const byPreference = [...grids.filter(fits), ...grids.filter((cells) => !fits(cells)).reverse()];
  return firstAccepted(byPreference, (cells) => checkCase(source, { 'mesh.cells': cells }) && cells);
}
