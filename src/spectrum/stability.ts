import { modulus } from '../math/complex.js';
import { RING, type UpdateSymbol } from './update-symbol.js';

/** The CFL numbers that are tried: from 1/128 to 16, three to an octave, and none of them a whole number. */
const TRIED = Array.from({ length: 34 }, (_, k) => 2 ** ((k - 21) / 3 + 0.01));
const BISECTIONS = 11;

/** The growth per step that counts as rounding, for a linear equation and for one that is linearised by differences. */
const LINEAR_NOISE = 1e-9;
const LINEARISED_NOISE = 1e-5;
/** Some schemes grow slowly at nearly every CFL number. Their limit is where the growth per step passes this. */
const WEAK_GROWTH = 1e-3;
/** Limits within this ratio count as one. */
const SAME_LIMIT = 1.1;

/** A range that starts at 0 or ends at null goes on beyond all the CFL numbers that were tried. */
export type CflRange = readonly [number, number | null];

export interface Stability {
  /** The ends of the widest range. Both are 0 if nothing is stable. */
  readonly smallestStableCfl: number;
  readonly largestStableCfl: number | null;
  readonly ranges: readonly CflRange[];
  /** The growth per step that was let pass. */
  readonly toleratedGrowth: number;
  /** Whether that is more than rounding. */
  readonly growsWeakly: boolean;
}

/** The spectral radius less one. It stops looking once that is more than weak. */
function growthAt(symbol: UpdateSymbol, cfl: number): number {
  const eigenvaluesAt = symbol.at(cfl);
  if (!eigenvaluesAt) return Infinity;
  let growth = -1;
  for (let k = RING / 2; k >= 0 && growth <= WEAK_GROWTH; k--) {
    growth = Math.max(growth, Math.max(...eigenvaluesAt(k).map(modulus)) - 1);
  }
  return growth;
}

function stableRanges(symbol: UpdateSymbol, growths: readonly number[], tolerated: number): CflRange[] {
  const edge = (stable: number, unstable: number): number => {
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (stable + unstable) / 2;
      if (growthAt(symbol, middle) <= tolerated) stable = middle;
      else unstable = middle;
    }
    return Number(((stable + unstable) / 2).toPrecision(4));
  };
  const isStable = growths.map((growth) => growth <= tolerated);
  return isStable.flatMap((holds, first): CflRange[] => {
    if (!holds || isStable[first - 1]) return [];
    const beyond = isStable.indexOf(false, first);
    return [
      [
        first === 0 ? 0 : edge(TRIED[first], TRIED[first - 1]),
        beyond < 0 ? null : edge(TRIED[beyond - 1], TRIED[beyond]),
      ],
    ];
  });
}

const widthOf = ([from, to]: CflRange): number => (to ?? Infinity) - from;
const widestOf = (ranges: readonly CflRange[]): CflRange =>
  ranges.toSorted((a, b) => widthOf(b) - widthOf(a))[0] ?? [0, 0];

export function findStability(symbol: UpdateSymbol): Stability {
  const noise = symbol.linearisedAt === undefined ? LINEAR_NOISE : LINEARISED_NOISE;
  const growths = TRIED.map((cfl) => growthAt(symbol, cfl));
  const [strict, lenient] = [noise, WEAK_GROWTH].map((tolerated) => stableRanges(symbol, growths, tolerated));
  const [strictEnds, lenientEnds] = [strict, lenient].map((ranges) => widestOf(ranges).map((end) => end ?? Infinity));
  const growsWeakly = strictEnds[0] > SAME_LIMIT * lenientEnds[0] || lenientEnds[1] > SAME_LIMIT * strictEnds[1];
  const ranges = growsWeakly ? lenient : strict;
  const [smallestStableCfl, largestStableCfl] = widestOf(ranges);
  return {
    smallestStableCfl,
    largestStableCfl,
    ranges,
    toleratedGrowth: growsWeakly ? WEAK_GROWTH : noise,
    growsWeakly,
  };
}
