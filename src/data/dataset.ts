import { InputError } from '../errors.js';
import type { Formula, Samples } from '../expression/formula.js';
import { unitFor } from '../math/units.js';

/** What a data file holds: a field of x and y, or a table of one argument. */
export interface Dataset extends Samples {
  /** Its value, as a formula of `ARGUMENTS` in the case's units. */
  readonly body: Formula;
  /** How far it reaches, in words. */
  readonly reach: string;
  /** Whether there are data at the coordinates that `at` takes. */
  cover(a: number, b: number): Cover;
  /** Visits places, in the case's units, that are marked as having no data. */
  forEachHole(visit: (x: number, y: number) => void): void;
}

export const [COVERED, OUTSIDE, NO_DATA] = [0, 1, 2] as const;
export type Cover = 0 | 1 | 2;

export const MOST_VALUES = 2 ** 25;

export function refuse(problem: string): never {
  throw new InputError(problem);
}

export function checkCount(count: number, most: number = MOST_VALUES): void {
  if (count > most) refuse(`it has ${count} values, and the limit is ${most}. Crop it, or make it coarser.`);
}

export function scaleOf(values: Float64Array): number {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest > 0 ? unitFor(largest) : 1;
}

export const describeRange = ([low, high]: readonly number[]): string =>
  `from ${Number(low.toPrecision(10))} to ${Number(high.toPrecision(10))}`;

/** Gives each entry of a grid that `isEmpty` the contents of a nearest one that is not. */
export function fillFromNearest(
  [nx, ny]: readonly number[],
  isEmpty: Uint8Array,
  copy: (to: number, from: number) => void,
): void {
  const open = isEmpty.slice();
  const queue = new Uint32Array(open.length);
  let count = 0;
  open.forEach((empty, cell) => empty || (queue[count++] = cell));
  const spread = (to: number, from: number): void => {
    if (!open[to]) return;
    open[to] = 0;
    copy(to, from);
    queue[count++] = to;
  };
  for (let next = 0; next < count && count < open.length; next++) {
    const cell = queue[next];
    if (cell % nx > 0) spread(cell - 1, cell);
    if (cell % nx < nx - 1) spread(cell + 1, cell);
    if (cell >= nx) spread(cell - nx, cell);
    if (cell < nx * (ny - 1)) spread(cell + nx, cell);
  }
}
