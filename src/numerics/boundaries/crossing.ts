import type { Divergence } from '../../equations/equation.js';
import { THRESHOLDS } from '../limiting/thresholds.js';

/** Whether the field of a state crosses a wall by more than rounding and far tails do. WGSL: `crossesWall`. */
export function crossesWall(law: Divergence, state: Float64Array, i: number, nx: number, ny: number): boolean {
  const across = state[i + law.component] * nx + state[i + law.component + 1] * ny;
  const { crossingOfField, crossingOfEnergy } = THRESHOLDS;
  const least =
    crossingOfField ** 2 * 2 * law.magneticPressure(state, i) + crossingOfEnergy ** 2 * state[i + law.energy];
  return across * across > least;
}
