/**
 * A power of four near a magnitude, so that square roots scale exactly too. Moderate magnitudes keep the unit one,
 * in which the papers state their thresholds.
 */
export function unitFor(magnitude: number): number {
  const exponent = Math.round(Math.log2(magnitude) / 2);
  return Number.isFinite(exponent) && Math.abs(exponent) > 4 ? 4 ** exponent : 1;
}
