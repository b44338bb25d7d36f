/** A small dense matrix, as its rows. For tables built once, not for inner loops. */
export type Matrix = readonly (readonly number[])[];

export function tabulate(rows: number, columns: number, entry: (row: number, column: number) => number): number[][] {
  return Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (__, column) => entry(row, column)));
}

export function identity(size: number): number[][] {
  return tabulate(size, size, (row, column) => Number(row === column));
}

export function transpose(matrix: Matrix): number[][] {
  return tabulate(matrix[0].length, matrix.length, (row, column) => matrix[column][row]);
}

export function multiply(left: Matrix, right: Matrix): number[][] {
  return tabulate(left.length, right[0].length, (row, column) =>
    left[row].reduce((sum, entry, k) => sum + entry * right[k][column], 0),
  );
}

export function applyMatrix(matrix: Matrix, vector: ArrayLike<number>): number[] {
  return matrix.map((row) => row.reduce((sum, entry, k) => sum + entry * vector[k], 0));
}

/** X with matrix·X = right, by Gaussian elimination with row pivoting. */
export function solveColumns(matrix: Matrix, right: Matrix): number[][] {
  const size = matrix.length;
  const rows = matrix.map((row, k) => [...row, ...right[k]]);
  const width = rows[0].length;
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let row = k + 1; row < size; row++) if (Math.abs(rows[row][k]) > Math.abs(rows[pivot][k])) pivot = row;
    if (rows[pivot][k] === 0) throw new RangeError(`A ${size} × ${size} matrix is singular.`);
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let row = k + 1; row < size; row++) {
      const factor = rows[row][k] / rows[k][k];
      for (let column = k; column < width; column++) rows[row][column] -= factor * rows[k][column];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let column = size; column < width; column++) {
      for (let later = k + 1; later < size; later++) rows[k][column] -= rows[k][later] * rows[later][column];
      rows[k][column] /= rows[k][k];
    }
  }
  return rows.map((row) => row.slice(size));
}

/** x with matrix·x = right. */
export function solveLinear(matrix: Matrix, right: readonly number[]): number[] {
  return solveColumns(matrix, transpose([right])).map(([entry]) => entry);
}

export function inverse(matrix: Matrix): number[][] {
  return solveColumns(matrix, identity(matrix.length));
}

/** (AᵀA)⁻¹Aᵀ: maps data to their least-squares fit. The columns must be independent. */
export function pseudoInverse(matrix: Matrix): number[][] {
  const transposed = transpose(matrix);
  return solveColumns(multiply(transposed, matrix), transposed);
}
