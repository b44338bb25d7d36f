import { complex, type Complex, minus, modulus, plus, scaled, squareRoot, times } from './complex.js';
import type { Matrix } from './matrix.js';

const SWEEPS_PER_EIGENVALUE = 300;

/** The unitary matrix [c, s; −s̄, c] with real c. */
interface Rotation {
  readonly c: number;
  readonly re: number;
  readonly im: number;
}

/** A complex square matrix under unitary similarity transforms. */
class Workspace {
  private readonly re: Float64Array[];
  private readonly im: Float64Array[];

  constructor(real: Matrix, imaginary?: Matrix) {
    this.re = real.map((row) => Float64Array.from(row));
    this.im = real.map((row, k) => (imaginary ? Float64Array.from(imaginary[k]) : new Float64Array(row.length)));
  }

  at(row: number, column: number): Complex {
    return complex(this.re[row][column], this.im[row][column]);
  }

  /** Rotates rows and columns k and k + 1 of the block [first, last] so that the pair (a, b) would become (·, 0). */
  rotate(k: number, a: Complex, b: Complex, first: number, last: number): void {
    if (b.re === 0 && b.im === 0) return;
    const { c, re: sr, im: si } = rotationOnto(a, b);
    const [upperRe, upperIm, lowerRe, lowerIm] = [this.re[k], this.im[k], this.re[k + 1], this.im[k + 1]];
    for (let column = first; column <= last; column++) {
      const xr = upperRe[column];
      const xi = upperIm[column];
      const yr = lowerRe[column];
      const yi = lowerIm[column];
      upperRe[column] = c * xr + sr * yr - si * yi;
      upperIm[column] = c * xi + sr * yi + si * yr;
      lowerRe[column] = c * yr - sr * xr - si * xi;
      lowerIm[column] = c * yi - sr * xi + si * xr;
    }
    for (let row = first; row <= last; row++) {
      const re = this.re[row];
      const im = this.im[row];
      const xr = re[k];
      const xi = im[k];
      const yr = re[k + 1];
      const yi = im[k + 1];
      re[k] = c * xr + sr * yr + si * yi;
      im[k] = c * xi + sr * yi - si * yr;
      re[k + 1] = c * yr - sr * xr + si * xi;
      im[k + 1] = c * yi - sr * xi - si * xr;
    }
  }
}

function rotationOnto(a: Complex, b: Complex): Rotation {
  const size = modulus(a);
  const length = Math.hypot(size, modulus(b));
  const phase = size === 0 ? complex(1) : complex(a.re / size, a.im / size);
  return { c: size / length, ...times(phase, complex(b.re / length, -b.im / length)) };
}

/** Wilkinson's shift: the eigenvalue of the block's last 2 × 2 corner that is nearer to its last entry. */
function shiftFor(matrix: Workspace, last: number): Complex {
  const corner = matrix.at(last, last);
  const half = scaled(minus(matrix.at(last - 1, last - 1), corner), 0.5);
  const root = squareRoot(plus(times(half, half), times(matrix.at(last - 1, last), matrix.at(last, last - 1))));
  const [one, other] = [plus(half, root), minus(half, root)];
  return plus(corner, modulus(one) < modulus(other) ? one : other);
}

/**
 * The eigenvalues of the square matrix `real` + i·`imaginary`, in no particular order, by reduction to Hessenberg
 * form and the implicitly shifted QR iteration.
 */
export function eigenvalues(real: Matrix, imaginary?: Matrix): Complex[] {
  const size = real.length;
  const matrix = new Workspace(real, imaginary);
  const norm = Math.sqrt([...real, ...(imaginary ?? [])].flat().reduce((sum, entry) => sum + entry * entry, 0));
  if (!Number.isFinite(norm)) throw new RangeError('A matrix with entries that are not finite has no eigenvalues.');
  for (let column = 0; column < size - 2; column++) {
    for (let k = size - 2; k > column; k--) {
      matrix.rotate(k, matrix.at(k, column), matrix.at(k + 1, column), 0, size - 1);
    }
  }
  const found: Complex[] = [];
  for (let last = size - 1, sweeps = 0; last >= 0;) {
    // A cluster of equal eigenvalues that noise has blurred may never split at the rounding level.
    const negligible = Number.EPSILON * norm * 2 ** Math.max(0, (sweeps - 50) / 10);
    let first = last;
    while (first > 0 && modulus(matrix.at(first, first - 1)) > negligible) first--;
    if (first === last) {
      found.push(matrix.at(last, last));
      last--;
      sweeps = 0;
      continue;
    }
    if (++sweeps > SWEEPS_PER_EIGENVALUE) throw new RangeError('The QR iteration did not converge.');
    // Symmetric spectra, such as a permutation's, stall Wilkinson's shift; an arbitrary one breaks the tie.
    const nudge = sweeps % 10 === 0 ? modulus(matrix.at(last, last - 1)) : 0;
    const shift = plus(shiftFor(matrix, last), complex(0.75 * nudge, 0.4 * nudge));
    matrix.rotate(first, minus(matrix.at(first, first), shift), matrix.at(first + 1, first), first, last);
    for (let k = first + 1; k < last; k++) matrix.rotate(k, matrix.at(k, k - 1), matrix.at(k + 1, k - 1), first, last);
  }
  return found;
}

export function spectralRadius(real: Matrix, imaginary?: Matrix): number {
  return Math.max(...eigenvalues(real, imaginary).map(modulus));
}
