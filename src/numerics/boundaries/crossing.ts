import type { Divergence, Equation } from '../../equations/equation.js';
import { THRESHOLDS } from '../limiting/thresholds.js';

/** Whether the field of a state crosses a wall by more than rounding and far tails do. WGSL: `crossesWall`. */
export function crossesWall(law: Divergence, state: Float64Array, i: number, nx: number, ny: number): boolean {
  const across = state[i + law.component] * nx + state[i + law.component + 1] * ny;
  const { crossingOfField, crossingOfEnergy } = THRESHOLDS;
  const least =
    crossingOfField ** 2 * 2 * law.magneticPressure(state, i) + crossingOfEnergy ** 2 * state[i + law.energy];
  return across * across > least;
}

/** Whether a wall holds the gas at a point on it. WGSL: `isTiedAt`. */
export const isTiedAt = ({ divergence }: Equation, state: Float64Array, i: number, nx: number, ny: number): boolean =>
  divergence !== undefined && crossesWall(divergence, state, i, nx, ny);

/** Writes a state's image in a wall that holds the gas, or lets it slip. It is linear. WGSL: `imageInWall`. */
export function imageInWall(
  equation: Equation,
  out: Float64Array,
  o: number,
  state: Float64Array,
  i: number,
  nx: number,
  ny: number,
  isTied: boolean,
): void {
  if (!isTied) return equation.mirror(out, o, state, i, nx, ny);
  for (let k = 0; k < equation.size; k++) out[o + k] = state[i + k];
  equation.divergence!.reverseFlow(out, o);
}
