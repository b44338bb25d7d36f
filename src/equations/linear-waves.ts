import { eigenvalues } from '../math/eigenvalues.js';
import { applyMatrix, identity, multiply, tabulate, transpose, type Matrix } from '../math/matrix.js';
import type { Equation, Site } from './equation.js';

/** A wave family of a linear system along x. The projector picks the family's part out of a state. */
export interface LinearWave {
  readonly speed: number;
  readonly projector: Matrix;
}

/** Sizes and signs of the states on which a flux must agree with its matrix. */
const TRIAL_SCALES = [0, 0.37, -1.9, 41, -0.003, 2e5];

function fluxAt(equation: Equation, state: readonly number[], site: Site): number[] {
  const out = new Float64Array(equation.size);
  equation.flux(out, 0, Float64Array.from(state), 0, 1, 0, site);
  return [...out];
}

/** The matrix M, if the flux along x at a site is M·U. */
export function fluxMatrix(equation: Equation, site: Site): Matrix | undefined {
  const matrix = transpose(identity(equation.size).map((unit) => fluxAt(equation, unit, site)));
  const sizes = matrix.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0));
  for (const [trial, scale] of TRIAL_SCALES.entries()) {
    const state = sizes.map((_, k) => scale * Math.cos(k * (1 + trial)));
    const expected = applyMatrix(matrix, state);
    const agrees = (value: number, k: number): boolean =>
      Math.abs(value - expected[k]) <= 1e-12 * sizes[k] * Math.abs(scale);
    if (!fluxAt(equation, state, site).every(agrees)) return undefined;
  }
  return matrix;
}

/** The families of a flux matrix, by Sylvester's formula. There are none unless it is hyperbolic. */
export function linearWaves(matrix: Matrix): LinearWave[] | undefined {
  const size = matrix.length;
  const spectrum = eigenvalues(matrix);
  const tolerance = 1e-7 * Math.max(...spectrum.map(({ re }) => Math.abs(re)));
  if (spectrum.some(({ im }) => Math.abs(im) > tolerance)) return undefined;
  const speeds = spectrum
    .map(({ re }) => (Math.abs(re) <= 1e-7 * tolerance ? 0 : re))
    .toSorted((a, b) => a - b)
    .filter((speed, k, all) => k === 0 || speed - all[k - 1] > tolerance);
  const factor = (speed: number, other: number): Matrix =>
    tabulate(size, size, (row, column) => (matrix[row][column] - (row === column ? other : 0)) / (speed - other));
  const waves = speeds.map((speed) => ({
    speed,
    projector: speeds
      .filter((other) => other !== speed)
      .reduce<Matrix>((product, other) => multiply(product, factor(speed, other)), identity(size)),
  }));
  // Without a full set of eigenvectors the families do not add up to the matrix again.
  const isRebuilt = (entry: number, row: number, column: number): boolean => {
    const parts = waves.map(({ speed, projector }) => speed * projector[row][column]);
    const noise = 1e-6 * Math.max(...parts.map(Math.abs)) + tolerance;
    return Math.abs(parts.reduce((rest, part) => rest - part, entry)) <= noise;
  };
  const isWhole = matrix.every((entries, row) => entries.every((entry, column) => isRebuilt(entry, row, column)));
  return isWhole ? waves : undefined;
}
