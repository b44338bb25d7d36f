import type { Magnitudes } from './equation.js';

/** The units of x, y and t, for `changeUnits`. */
export function siteUnits({ length, speed }: Magnitudes): Map<string, number> {
  return new Map([
    ['x', length],
    ['y', length],
    ['t', length / speed],
  ]);
}
