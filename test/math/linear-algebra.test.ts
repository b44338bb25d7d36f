import { describe, expect, it } from 'vitest';
import { complex, minus, modulus, polar } from '../../src/math/complex.js';
import { eigenvalues, spectralRadius } from '../../src/math/eigenvalues.js';
import { applyMatrix, inverse, multiply, pseudoInverse, solveLinear, tabulate } from '../../src/math/matrix.js';
import {
  horner,
  lagrangeMeans,
  lagrangeSlopes,
  lagrangeValues,
  legendreValues,
  vandermonde,
} from '../../src/math/polynomial.js';
import { lobatto } from '../../src/math/quadrature.js';

const close = (values) => values.map((value) => expect.closeTo(value, 12));

function expectSpectrum(found, expected) {
  expect(found).toHaveLength(expected.length);
  for (const z of expected) expect(Math.min(...found.map((w) => modulus(minus(z, w))))).toBeLessThan(1e-11);
}

describe('dense algebra', () => {
  it('solves a system that needs pivoting', () => {
    const matrix = tabulate(4, 4, (i, j) => (i === j ? 0 : 1 + i + j * j));
    expect(solveLinear(matrix, applyMatrix(matrix, [1, -2, 3, 4]))).toEqual(close([1, -2, 3, 4]));
  });

  it('refuses a singular matrix', () => {
    expect(() => inverse(tabulate(2, 2, () => 1))).toThrow(/singular/);
  });

  it('fits a line by least squares', () => {
    expect(applyMatrix(pseudoInverse(vandermonde([0, 1, 2], 1)), [0, 3, 0])).toEqual(close([1, 0]));
  });
});

describe('eigenvalues', () => {
  it('of a cyclic shift are the roots of unity', () => {
    const shift = tabulate(12, 12, (i, j) => Number(j === (i + 1) % 12));
    expectSpectrum(
      eigenvalues(shift),
      shift.map((_, k) => polar(1, (Math.PI * k) / 6)),
    );
  });

  it('of a full complex matrix survive a change of basis', () => {
    const spectrum = [complex(1, 2), complex(-3), complex(0, 0.5), complex(2, -1), complex(0)];
    const basis = tabulate(5, 5, (i, j) => Math.sin(1 + i * i + 3 * j * i + j) + 2 * Number(i === j));
    const part = (key) =>
      multiply(
        multiply(
          basis,
          tabulate(5, 5, (i, j) => (i === j ? spectrum[i][key] : 0)),
        ),
        inverse(basis),
      );
    expectSpectrum(eigenvalues(part('re'), part('im')), spectrum);
    expect(spectralRadius(part('re'), part('im'))).toBeCloseTo(3, 12);
  });
});

describe('polynomials', () => {
  it.each([2, 3, 4, 5, 9])('the Lobatto rule of %i nodes has its degree', (count) => {
    const { nodes, weights } = lobatto(count);
    for (let power = 0; power <= 2 * count - 3; power++) {
      expect(
        applyMatrix(
          [weights],
          nodes.map((x) => x ** power),
        ),
      ).toEqual(close([1 / (power + 1)]));
    }
  });

  it('Lagrange weights are exact for a cubic', () => {
    const nodes = [0, 0.2, 0.7, 1];
    const rows = [lagrangeValues(nodes, 2), lagrangeSlopes(nodes, 0.2), lagrangeMeans(nodes, 0, 2)];
    expect(
      applyMatrix(
        rows,
        nodes.map((x) => horner([1, 0, 0, 1], x)),
      ),
    ).toEqual(close([9, 0.12, 3]));
  });

  it('Legendre values', () => {
    expect(legendreValues(3, 0.5)).toEqual(close([1, 0.5, -0.125, -0.4375]));
  });
});
