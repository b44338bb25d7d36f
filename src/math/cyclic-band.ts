/** Fill-in and far tails decay geometrically. Cutting them off here keeps slow subnormal numbers out of the loops. */
const NEGLIGIBLE = 1e-150;

const flushed = (value: number): number => (value < NEGLIGIBLE && value > -NEGLIGIBLE ? 0 : value);

/**
 * The LU factors of a matrix whose entries lie within `reach` of the diagonal, wrapping round at the corners. Numbering
 * the unknowns alternately from both ends turns it into a plain band of twice the reach, so that factoring with row
 * pivoting and solving both cost linearly in the size. A singular matrix gives results that are not finite.
 */
export class CyclicBand {
  private readonly band: number;
  /** Row r keeps the columns r − band to r + 2·band: pivoting widens the upper part. */
  private readonly width: number;
  private readonly entries: Float64Array;
  private readonly pivots: Int32Array;
  private readonly folded: Float64Array;

  /** `fill` adds up the entries. Their columns may lie beyond either end. */
  constructor(
    private readonly size: number,
    reach: number,
    fill: (add: (row: number, column: number, value: number) => void) => void,
  ) {
    this.band = Math.min(2 * reach, size - 1);
    this.width = 3 * this.band + 1;
    this.entries = new Float64Array(size * this.width);
    this.pivots = new Int32Array(size);
    this.folded = new Float64Array(size);
    fill((row, column, value) => {
      this.entries[this.rowStart(this.fold(row)) + this.fold(((column % size) + size) % size)] += value;
    });
    this.factor();
  }

  /** Replaces a right-hand side by the solution. */
  solve(values: Float64Array): void {
    const { size, band, entries, pivots, folded } = this;
    for (let k = 0; k < size; k++) folded[this.fold(k)] = values[k];
    for (let k = 0; k < size; k++) {
      const value = flushed(folded[pivots[k]]);
      folded[pivots[k]] = folded[k];
      folded[k] = value;
      const last = Math.min(k + band, size - 1);
      for (let row = k + 1; row <= last; row++) folded[row] -= entries[this.rowStart(row) + k] * value;
    }
    for (let k = size - 1; k >= 0; k--) {
      const start = this.rowStart(k);
      const last = Math.min(k + 2 * band, size - 1);
      let sum = folded[k];
      for (let column = k + 1; column <= last; column++) sum -= entries[start + column] * folded[column];
      folded[k] = flushed(sum / entries[start + k]);
    }
    for (let k = 0; k < size; k++) values[k] = folded[this.fold(k)];
  }

  private fold(index: number): number {
    return 2 * index < this.size ? 2 * index : 2 * (this.size - index) - 1;
  }

  /** Where column 0 of a row would stand. */
  private rowStart(row: number): number {
    return row * (this.width - 1) + this.band;
  }

  private factor(): void {
    const { size, band, entries, pivots } = this;
    for (let k = 0; k < size; k++) {
      const lastRow = Math.min(k + band, size - 1);
      const lastColumn = Math.min(k + 2 * band, size - 1);
      let pivot = k;
      for (let row = k + 1; row <= lastRow; row++) {
        if (Math.abs(entries[this.rowStart(row) + k]) > Math.abs(entries[this.rowStart(pivot) + k])) pivot = row;
      }
      pivots[k] = pivot;
      const top = this.rowStart(k);
      const other = this.rowStart(pivot);
      for (let column = k; column <= lastColumn; column++) {
        const entry = flushed(entries[other + column]);
        entries[other + column] = entries[top + column];
        entries[top + column] = entry;
      }
      for (let row = k + 1; row <= lastRow; row++) {
        const start = this.rowStart(row);
        const factor = (entries[start + k] = flushed(entries[start + k] / entries[top + k]));
        for (let column = k + 1; column <= lastColumn; column++)
          entries[start + column] -= factor * entries[top + column];
      }
    }
  }
}
