/** Reflects the two components at `vector[i]` in a wall with the unit normal (nx, ny). */
export function reflectVector(
  out: Float64Array,
  o: number,
  vector: Float64Array,
  i: number,
  nx: number,
  ny: number,
): void {
  const twiceNormal = 2 * (vector[i] * nx + vector[i + 1] * ny);
  out[o] = vector[i] - twiceNormal * nx;
  out[o + 1] = vector[i + 1] - twiceNormal * ny;
}
