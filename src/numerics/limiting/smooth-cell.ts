/**
 * Whether a quantity is smooth in a cell of a line, by the test of mixed variables (Abgrall 2023) and PAMPA: each end
 * slope of its parabola lies between the mean slope of the cell and that of the neighbour on that side. Points and
 * cells take turns, and the quantity of a node stands at `field[node * stride + k]`.
 */
export function isSmoothCell(
  field: Float64Array,
  stride: number,
  k: number,
  cell: number,
  width: Float64Array,
): boolean {
  const at = cell * stride + k;
  const left = field[at - stride];
  const right = field[at + stride];
  const mean = (right - left) / width[cell];
  const atLeft = (6 * (field[at] - left)) / width[cell] - 2 * mean;
  const atRight = (6 * (right - field[at])) / width[cell] - 2 * mean;
  const before = (left - field[at - 3 * stride]) / width[cell - 2];
  const after = (field[at + 3 * stride] - right) / width[cell + 2];
  return (atLeft - mean) * (atLeft - before) <= 0 && (atRight - mean) * (atRight - after) <= 0;
}
