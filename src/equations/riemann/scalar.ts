import { findRoot } from '../../math/roots.js';
import type { RiemannSolver } from './fan.js';

/** The flux of a scalar law along one axis, and its derivative. */
export interface ScalarFlux {
  flux(q: number): number;
  slope(q: number): number;
}

/** How finely the range between two states is searched for the bends of a flux that is not convex. */
const INTERVALS = 32;

/** 1 if the wave speed grows with q over a range, −1 if it falls, and NaN if it does both. */
export function convexityOver(
  { slope }: Pick<ScalarFlux, 'slope'>,
  least: number,
  greatest: number,
  intervals: number = 64,
): number {
  let [grows, falls, before] = [false, false, slope(least)];
  for (let k = 1; k <= intervals; k++) {
    const here = slope(least + (k / intervals) * (greatest - least));
    grows ||= here > before;
    falls ||= here < before;
    before = here;
  }
  return falls ? (grows ? NaN : -1) : 1;
}

/** Osher's (1984) formula: on the ray ξ, q makes f(q) − ξq least between a rising pair, and greatest between a falling one. */
export function scalarRiemann({ flux, slope }: ScalarFlux): RiemannSolver {
  return ([left], [right]) => {
    const marks = Array.from({ length: INTERVALS + 1 }, (_, k) => (left * (INTERVALS - k) + right * k) / INTERVALS);
    const slopes = marks.map(slope);
    const chords = (from: number): number[] =>
      marks.map((q) => (q === from ? slope(q) : (flux(q) - flux(from)) / (q - from)));
    const orientation = Math.sign(right - left);
    return {
      get slowest() {
        return Math.min(...chords(left));
      },
      get fastest() {
        return Math.max(...chords(right));
      },
      sample(speed) {
        const cost = (q: number): number => orientation * (flux(q) - speed * q);
        let best = cost(left) < cost(right) ? left : right;
        for (let k = 0; k < INTERVALS; k++) {
          if (!(slopes[k] <= speed && speed <= slopes[k + 1])) continue;
          const q = findRoot((value) => slope(value) - speed, marks[k], marks[k + 1]);
          if (cost(q) < cost(best)) best = q;
        }
        return [best];
      },
    };
  };
}
