/**
 * The solution of linear acoustics from piecewise polynomial data, by spherical means. A sector's share of the mean of
 * x^a·y^b over a sphere of radius R is R^k·W_k·∫ cos^a φ sin^b φ dφ, with k = a + b.
 */

/** W_k = (1/4π) ∫ sin^(k+1) θ dθ over [0, π]. */
export function polarWeight(k: number): number {
  if (k < 2) return k === 0 ? 1 / (2 * Math.PI) : 1 / 8;
  return (k / (k + 1)) * polarWeight(k - 2);
}

/** ∫ cos^a φ sin^b φ dφ over the first quadrant. */
export function quadrantMoment(a: number, b: number): number {
  if (a >= 2) return ((a - 1) / (a + b)) * quadrantMoment(a - 2, b);
  if (b >= 2) return quadrantMoment(b, a);
  return [Math.PI / 2, 1, 1 / 2][a + b];
}

/** The weight of a term of degree k in ∂_R(R·M{q}), which evolves a variable by itself. */
export const meanWeight = (k: number): number => (k + 1) * polarWeight(k);

/** The weight of the gradient of a term of degree k in R·M{∇q}, which couples pressure and velocity. */
export const gradientWeight = (k: number): number => polarWeight(k - 1);
