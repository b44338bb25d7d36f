import type { Overrides } from '../case/source.js';
import type { CellTable } from '../run/solve.js';
import { largestSize, sumOfSizes } from './line-runs.js';
import { atLeast, atMost, finding, near, type CheckContext, type Expectation, type Finding } from './method.js';

/** Measures and findings that the methods on a line share. */

export const withCells = (cells: number, overrides: Overrides = {}): Overrides => ({
  ...overrides,
  'mesh.cells': cells,
});

/** Σ weight·|e|, √(Σ weight·e²) and max |e|. */
export function norms(errors: readonly number[], weight: number): [number, number, number] {
  const squares = sumOfSizes(errors.map((error) => error * error));
  return [weight * sumOfSizes(errors), Math.sqrt(weight * squares), largestSize(errors)];
}

export const NORM_NAMES: readonly string[] = ['L1', 'L2', 'L∞'];

/** The mean absolute difference between cell averages and those of a line that is finer by a whole factor. */
export function distanceToFiner(coarse: readonly number[], fine: readonly number[]): number {
  const ratio = fine.length / coarse.length;
  const mean = (i: number): number =>
    fine.slice(i * ratio, (i + 1) * ratio).reduce((sum, value) => sum + value) / ratio;
  return sumOfSizes(coarse.map((value, i) => value - mean(i))) / coarse.length;
}

/** Where a variable falls through a level for the last time: the place of a shock that runs to the right. */
export function frontOf({ x, ...columns }: CellTable, variable: string, level: number): number {
  const values = columns[variable];
  const i = values.findLastIndex((value) => value > level);
  return x[i] + ((x[i + 1] - x[i]) * (values[i] - level)) / (values[i] - values[i + 1]);
}

export const valueNear = (cells: CellTable, variable: string, x: number): number =>
  cells[variable][cells.x.findIndex((centre) => centre >= x)];

/** The height and the distance from x = 0 of the greatest density. */
export function densityPeak({ rho, x }: CellTable): [number, number] {
  const peak = Math.max(...rho);
  return [peak, Math.abs(x[rho.indexOf(peak)])];
}

/** The error of the first variable's averages, summed with the cell widths. */
export async function integratedError({ solve }: CheckContext, name: string, overrides?: Overrides): Promise<number> {
  const { summary, cells } = await solve(name, overrides);
  return Object.values(summary.errors!)[0].l1 * sumOfSizes(cells.area);
}

/** An error may be less than the one that was recorded from a prototype, and a tenth more at most. */
export const noWorseThan = (what: string, measured: number, recorded: number): Finding =>
  finding(what, measured, atMost(Number((1.1 * recorded).toPrecision(3))), 'regression');

export const between = (least: number, greatest: number): Expectation => ({
  text: `${Number(least.toPrecision(4))} to ${Number(greatest.toPrecision(4))}`,
  holds: (value) => value >= least && value <= greatest,
});

/** For a gas without an exact solution: the L1 distance of its density on `cells` to another scheme's on twice as many. */
export async function distanceToOther(
  { solve }: CheckContext,
  name: string,
  cells: number,
  other: string,
): Promise<number> {
  const fine = await solve(other, withCells(2 * cells));
  return distanceToFiner((await solve(name, withCells(cells))).cells.rho, fine.cells.rho);
}

export const exactly = (what: string, measured: number, exact: number, share: number): Finding =>
  finding(what, measured, near(exact, share), 'exact solution');

/**
 * Runs a gas on a line and on one twice as fine, and asks for a falling error. Without an exact
 * solution, each is compared with a line twice as fine again. A contact that is smeared at first order lets the error
 * fall by √2, and a tenth less passes. An initial jump must lie on an edge of both lines, or they solve unlike problems.
 */
export async function errorFalls(
  { solve }: CheckContext,
  name: string,
  cells: number,
  overrides?: Overrides,
): Promise<Finding[]> {
  const runs = [await solve(name, withCells(cells, overrides)), await solve(name, withCells(2 * cells, overrides))];
  const isExact = runs[0].summary.errors !== undefined;
  if (!isExact) runs.push(await solve(name, withCells(4 * cells, overrides)));
  const [coarse, fine] = [0, 1].map((k) =>
    isExact ? runs[k].summary.errors!.rho.l1 : distanceToFiner(runs[k].cells.rho, runs[k + 1].cells.rho),
  );
  const what = `${name}, ${isExact ? 'L1 error' : 'L1 distance to the next line'} on ${cells} over ${2 * cells} cells`;
  return [finding(what, coarse / fine, atLeast(1.3), isExact ? 'exact solution' : 'regression')];
}
