import { solveLinear, tabulate, type Matrix } from '../../../math/matrix.js';
import { lagrangeMeans } from '../../../math/polynomial.js';
import { averageUpdate, combine, DERIVATIVES, run, shift, unknown, type Form, type Stencil } from './stencil.js';

/** The implicit steps of chapter 4 of Nisansala (2024), for a wave that runs right. Time τ is in steps. */

export interface ImplicitScheme {
  step(courant: number): Stencil;
  /** It is stable for Courant numbers above this. */
  readonly stableAbove: number;
  /** An unconditionally stable step for the same unknowns. */
  readonly safeStep: (courant: number) => Stencil;
}

type Datum = readonly [level: number, offset: number];

const meanOfPower = (power: number, from: number, to: number): number =>
  from === to ? from ** power : (to ** (power + 1) - from ** (power + 1)) / ((power + 1) * (to - from));

/** The mean over [from, to] of the polynomial in τ at a point that agrees with the data as they pass it. */
function fittedMean(data: readonly Datum[], courant: number, from: number, to: number): Form {
  const conditions = tabulate(data.length, data.length, (power, k) => {
    const [level, offset] = data[k];
    const passing = level - offset / (2 * courant);
    const half = offset % 2 === 0 ? 0 : 1 / (2 * courant);
    return meanOfPower(power, passing - half, passing + half);
  });
  const weights = solveLinear(
    conditions,
    data.map((_, power) => meanOfPower(power, from, to)),
  );
  return data.map(([level, offset], k) => ({ level, offset, weight: weights[k] }));
}

const fittedUpdate = (data: readonly Datum[], courant: number): Form =>
  averageUpdate(fittedMean(data, courant, 0, 1), courant);

// prettier-ignore
const ACTIVE_FLUX_DATA: Readonly<Record<number, readonly Datum[]>> = {
  3: [[0, 0], [1, 0], [1, 1]],
  4: [[0, 0], [1, 0], [1, 1], [1, -1]],
  5: [[0, -1], [0, 1], [1, -1], [1, 0], [1, 1]],
};

// prettier-ignore
const FINITE_VOLUME_DATA: Readonly<Record<number, readonly Datum[]>> = {
  3: [[0, -1], [1, -1], [1, -3]],
  4: [[0, -1], [1, -1], [1, -3], [0, -3]],
};

/** Slopes of the polynomial about cell i at ξ = ½, 1 and 3/2, on the unknowns from its left point on. */
// prettier-ignore
const SLOPES: Readonly<Record<number, Readonly<Record<number, readonly number[]>>>> = {
  3: { 0.5: [-1, 0, 1], 1: [2, -6, 4] },
  4: { 0.5: [-2 / 4, -5 / 4, 8 / 4, -1 / 4], 1: [1, -7 / 2, 2, 1 / 2], 1.5: [-2 / 4, 7 / 4, -16 / 4, 11 / 4] },
  5: {
    0.5: [-1 / 8, -19 / 8, 28 / 8, -11 / 8, 3 / 8],
    1: [1 / 2, -2, 0, 2, -1 / 2],
    1.5: [-3 / 8, 11 / 8, -28 / 8, 19 / 8, 1 / 8],
  },
};

/** The levels and places ξ of the slopes that the modified schemes use: as many as their order. */
// prettier-ignore
const SLOPE_SITES = [[0, 1], [1, 1], [1, 0.5], [1, 1.5], [0, 0.5]];

/** Two-stage tableaus: the rows of A, then b. */
const DIRK_DIAGONAL = 1 / 2 + Math.sqrt(3) / 6;
// prettier-ignore
export const TABLEAUS = {
  'crank-nicolson': [[0, 0], [1 / 2, 1 / 2], [1 / 2, 1 / 2]],
  'radau-ia': [[1 / 4, -1 / 4], [1 / 4, 5 / 12], [1 / 4, 3 / 4]],
  'radau-iia': [[5 / 12, -1 / 12], [3 / 4, 1 / 4], [3 / 4, 1 / 4]],
  dirk: [[DIRK_DIAGONAL, 0], [-Math.sqrt(3) / 3, DIRK_DIAGONAL], [1 / 2, 1 / 2]],
} satisfies Record<string, Matrix>;

/**
 * For u′ = Lu, eliminating the stages leaves det(I − zA)·u* = det(I − z(A − 1bᵀ))·u with z = Δt·L. `kind` picks the row
 * of a point (0) or of an average (1).
 */
function rungeKuttaRow([upper, lower, b]: Matrix, derivative: Stencil, courant: number, kind: number): Form {
  const once = derivative[kind];
  const twice = combine(
    ...once.map(({ offset, weight }) => [weight, shift(derivative[(kind + offset) & 1], offset)] as const),
  );
  const determinant = ([[p, q], [r, s]]: Matrix): Form =>
    combine([1, unknown(0)], [courant * (p + s), once], [courant * courant * (p * s - q * r), twice]);
  const atEnd = determinant([upper, lower]).map((term) => ({ ...term, level: 1 }));
  return combine([1, atEnd], [-1, determinant([upper, lower].map((row) => row.map((entry, k) => entry - b[k])))]);
}

const semiDiscreteStep = (tableau: Matrix, courant: number): Stencil => [
  rungeKuttaRow(tableau, DERIVATIVES.minus, courant, 0),
  rungeKuttaRow(tableau, DERIVATIVES.minus, courant, 1),
];

const radauStep = (courant: number): Stencil => semiDiscreteStep(TABLEAUS['radau-iia'], courant);

/** Section 4.2: the semi-discrete scheme with an implicit Runge-Kutta method. */
export function rungeKutta(tableau: Matrix): ImplicitScheme {
  return { step: (courant) => semiDiscreteStep(tableau, courant), stableAbove: 0, safeStep: radauStep };
}

/** Section 4.2.1: the next point takes the value that passed this one a cell's crossing time ago. */
export function singleStep(order: number): ImplicitScheme {
  const data = ACTIVE_FLUX_DATA[order];
  const step = (courant: number): Stencil => {
    const arriving = shift(fittedMean(data, courant, 1 - 1 / courant, 1 - 1 / courant), -2);
    return [combine([1, unknown(1)], [-1, arriving]), fittedUpdate(data, courant)];
  };
  return { step, stableAbove: order === 5 ? 2 : 1, safeStep: radauStep };
}

/** Section 4.3. With `usesNextCell` (Case 2), the slope at ξ = 3/2 comes from the next cell's polynomial. */
export function modified(order: number, usesNextCell: boolean): ImplicitScheme {
  const sites = SLOPE_SITES.slice(0, order);
  const slopes = sites.map(([level, xi]) =>
    usesNextCell && xi > 1 ? run(level, 0, SLOPES[order][xi - 1]) : run(level, -2, SLOPES[order][xi]),
  );
  const step = (courant: number): Stencil => {
    const weights = lagrangeMeans(
      sites.map(([level, xi]) => level + (1 - xi) / courant),
      0,
      1,
    );
    const change = slopes.map((slope, k) => [courant * weights[k], slope] as const);
    return [combine([1, unknown(1)], [-1, unknown(0)], ...change), fittedUpdate(ACTIVE_FLUX_DATA[order], courant)];
  };
  return { step, stableAbove: usesNextCell ? 2.01 : [1, 1.18, 2.43][order - 3], safeStep: radauStep };
}

/** Finite volumes have no points of their own: these are interpolated, for output alone. */
const INTERPOLATED_POINT = run(1, -3, [1 / 12, 0, -7 / 12, 1, -7 / 12, 0, 1 / 12]);
const THIRD_ORDER_UPWIND: Stencil = [[], run(0, -4, [1 / 6, 0, -1, 0, 1 / 2, 0, 1 / 3])];

/** Section 4.1. */
export function finiteVolume(order: number): ImplicitScheme {
  return {
    step: (courant) => [INTERPOLATED_POINT, fittedUpdate(FINITE_VOLUME_DATA[order], courant)],
    stableAbove: 1,
    safeStep: (courant) => [INTERPOLATED_POINT, rungeKuttaRow(TABLEAUS['radau-iia'], THIRD_ORDER_UPWIND, courant, 1)],
  };
}
