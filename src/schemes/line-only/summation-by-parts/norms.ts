/**
 * Inner products uᵀMv/Δx on the first `count` unknowns of a periodic line, points and averages in turn
 * (Barsukow, Klingenberg, Lechner, Nordström, Ortleb and Ranocha 2026).
 */
export type InnerProduct = (u: Float64Array, v: Float64Array, count: number) => number;

/** The free weights m_v, m_p and m_vv of the family (3.6). */
export interface NormWeights {
  readonly average: number;
  readonly point: number;
  readonly neighbour: number;
}

/** The member (3.4). */
export const DIAGONAL_NORM: NormWeights = { average: 3 / 4, point: 1 / 4, neighbour: 0 };

/** The weights m_vp and m_pp with which the central operator is skew-symmetric. */
function couplings({ average, point, neighbour }: NormWeights): { mixed: number; points: number } {
  return { mixed: (average - 3 * point) / 2, points: (3 * point - average + 2 * neighbour) / 6 };
}

export function centralProduct(weights: NormWeights): InnerProduct {
  const { mixed, points } = couplings(weights);
  const own = [weights.point, weights.average];
  const far = [points, weights.neighbour];
  return (u, v, count) => {
    let sum = 0;
    for (let node = 0; node < count; node++) {
      const one = (node + 1) % count;
      const two = (node + 2) % count;
      sum += own[node % 2] * u[node] * v[node];
      sum += mixed * (u[node] * v[one] + u[one] * v[node]) + far[node % 2] * (u[node] * v[two] + u[two] * v[node]);
    }
    return sum;
  };
}

/** Whether the 2 × 2 Fourier symbol of a member of the family has no negative eigenvalue (appendix A). */
export function isSemidefinite(weights: NormWeights): boolean {
  const { mixed, points } = couplings(weights);
  const noise = 1e-12 * weights.average;
  return Array.from({ length: 181 }, (_, degrees) => Math.cos((Math.PI * degrees) / 180)).every((cosine) => {
    const ofPoints = weights.point + 2 * points * cosine;
    const ofAverages = weights.average + 2 * weights.neighbour * cosine;
    const determinant = ofPoints * ofAverages - 2 * mixed * mixed * (1 + cosine);
    return ofPoints + ofAverages > 0 && determinant >= -noise * weights.average;
  });
}

/** The semidefinite norm (3.18), as each cell's slope and curvature: in this form nothing cancels. */
export const upwindProduct: InnerProduct = (u, v, count) => {
  let sum = 0;
  for (let left = 0; left < count; left += 2) {
    const right = (left + 2) % count;
    sum += ((u[right] - u[left]) * (v[right] - v[left])) / 12;
    sum += ((u[left] + u[right] - 2 * u[left + 1]) * (v[left] + v[right] - 2 * v[left + 1])) / 4;
  }
  return sum;
};
