import { SIMPSON } from '../../../math/quadrature.js';
import { averageUpdate, combine, run, unknown, type Form, type Stencil } from './stencil.js';

/** The value at a point after a right-going wave has crossed the share `travel` of the cell on its left. */
type PointValue = (travel: number) => Form;

/** The cell's parabola at the foot of the characteristic (Nisansala 2024, (3.4) and (3.6)). */
const alongCharacteristic: PointValue = (travel) => {
  const xi = 1 - travel;
  return run(0, -2, [3 * xi * xi - 4 * xi + 1, 6 * xi * (1 - xi), 3 * xi * xi - 2 * xi]);
};

/** The Taylor series in time, with the parabola's slope and curvature (3.7)–(3.9). */
const byTaylorSeries: PointValue = (travel) =>
  combine([1, unknown(0)], [-travel, run(0, -2, [2, -6, 4])], [(travel * travel) / 2, run(0, -2, [6, -12, 6])]);

export const CLASSICAL_FORMS = { characteristic: alongCharacteristic, taylor: byTaylorSeries };

/** The explicit step of classical Active Flux, with Simpson's rule for the flux (3.3). */
export function classicalStep(valueAfter: PointValue, courant: number): Stencil {
  const mean = combine(...SIMPSON.nodes.map((tau, q) => [SIMPSON.weights[q], valueAfter(tau * courant)] as const));
  return [combine([1, unknown(1)], [-1, valueAfter(courant)]), averageUpdate(mean, courant)];
}
