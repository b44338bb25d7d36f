import { simpson } from '../../../storage/polygons/slots.js';
import type { Discretisation } from './discretisation.js';

/**
 * The integral of |div B| and the sum of |∮B·n| over the cells, in the case's units, and the largest |∮B·n| over the root of
 * its cell's area times the largest |B|. States lie `stride` apart.
 */
export function measureDivergence(
  tables: Discretisation,
  state: ArrayLike<number>,
  stride: number,
): Record<string, number> {
  const { equation, units } = tables.problem;
  if (!equation.divergence) return {};
  const { component } = equation.divergence;
  const { layout, slots } = tables;
  const gradients = tables.gradients(2);
  let [integral, imbalance, worst, strongest] = [0, 0, 0, 0];
  for (let cell = 0; cell < layout.cellCount; cell++) {
    const [first, end] = [2 * layout.mesh.cellStarts[cell], 2 * layout.mesh.cellStarts[cell + 1]];
    let outflow = 0;
    for (let slot = first, at = 0; slot < end; slot++, at += 2) {
      const i = layout.slotPoints[slot] * stride + component;
      const x = (gradients.differences[at] = state[i] - state[cell * stride + component]);
      const y = (gradients.differences[at + 1] = state[i + 1] - state[cell * stride + component + 1]);
      outflow += simpson(slot) * (x * slots.nx[slot] + y * slots.ny[slot]);
    }
    gradients.compute(cell);
    let atCentre = outflow;
    for (let slot = first, at = 0; slot < end; slot++, at += 2) {
      const share = layout.areas[cell] * slots.weights[slot] * (gradients.x[at] + gradients.y[at + 1]);
      integral += Math.abs(share);
      atCentre -= share;
    }
    integral += Math.abs(atCentre);
    imbalance += Math.abs(outflow);
    worst = Math.max(worst, Math.abs(outflow) / Math.sqrt(layout.areas[cell]));
    const at = cell * stride + component;
    strongest = Math.max(strongest, Math.hypot(state[at], state[at + 1], state[at + 2]));
  }
  const unit = units.conserved[component] * units.length;
  return { divergenceIntegral: integral * unit, divergenceFlux: imbalance * unit, divergence: worst / strongest || 0 };
}
