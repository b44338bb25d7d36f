import type { Overrides } from '../case/source.js';
import type { Summary } from '../run/simulation.js';
import type { CellTable } from '../run/solve.js';
import { finding, near, type Finding, type Origin } from './method.js';

/** What checks on Cartesian grids share. */

export const onGrid = (nx: number, ny: number, overrides: Overrides = {}): Overrides => ({
  'mesh.cells': [nx, ny],
  ...overrides,
});

export function densityRange(
  { min, max }: Summary,
  [least, greatest]: readonly number[],
  share: number,
  origin: Origin,
): Finding[] {
  return [
    finding('least rho', min.rho, near(least, share), origin),
    finding('greatest rho', max.rho, near(greatest, share), origin),
  ];
}

/** The value in the cell nearest to a place. */
export function valueAt(cells: CellTable, variable: string, x: number, y: number): number {
  const distance = (cell: number): number => Math.hypot(cells.x[cell] - x, cells.y[cell] - y);
  return cells[variable][cells.x.reduce((best, _, cell) => (distance(cell) < distance(best) ? cell : best), 0)];
}

/** The largest x, in the row nearest to y, at which a variable exceeds a level. */
export function frontInRow(cells: CellTable, variable: string, level: number, y: number): number {
  const row = valueAt(cells, 'y', 0, y);
  return Math.max(...cells.x.filter((_, cell) => cells.y[cell] === row && cells[variable][cell] > level));
}

/** Of the first `count` values. */
export function totalVariation(values: readonly number[], count: number): number {
  return values.slice(1, count).reduce((sum, value, k) => sum + Math.abs(value - values[k]), 0);
}
