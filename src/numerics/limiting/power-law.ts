const STEEPEST = 50;

/**
 * The exponent N of the monotone reconstruction left + (right − left)·s^N of Barsukow (2021), section 5, where monotone
 * data would give a parabola with an extremum. It is zero where the parabola is kept.
 */
export function powerLawExponent(left: number, average: number, right: number): number {
  const exponent = (right - average) / (average - left);
  const isSteep = (exponent > 2 && exponent <= STEEPEST) || (exponent < 1 / 2 && exponent >= 1 / STEEPEST);
  return isSteep ? exponent : 0;
}
