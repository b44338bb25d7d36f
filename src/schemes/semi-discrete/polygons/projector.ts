import { SOUND } from '../../../equations/abilities.js';
import type { Equation } from '../../../equations/equation.js';
import { inverse } from '../../../math/matrix.js';
import type { Layout } from '../../../storage/polygons/layout.js';
import { simpson, type Slots } from '../../../storage/polygons/slots.js';
import { STABILISATION, type Splitting } from './settings.js';

/**
 * The virtual-element projector onto quadratics (Abgrall, Boscheri and Liu 2025, §2). It acts on the differences of the
 * points from the average, and its basis is x, y, x²/2, xy and y²/2 about the centroid, each less its mean.
 */
export interface Projector {
  /** Five per slot: what its difference adds to each coefficient. */
  readonly weights: Float64Array;
  /** Four per cell: the means of x²/2, xy and y²/2, and the factor of the stabilisation (14) over the wave speed. */
  readonly cells: Float64Array;
}

/**
 * The stabilisation leaves the average alone, so it is not dissipative, and upwind weights do not make up for that. It
 * then makes triangles unstable, and feeds the steady vortices of sound at rest. Points on a boundary take `llf` and need it.
 */
function stabilisation(equation: Equation, splitting: Splitting, isTriangle: boolean, isAtBoundary: boolean): number {
  if (splitting === 'llf') return STABILISATION.llf;
  if (SOUND.of(equation)?.flow.every((part) => part === 0)) return isAtBoundary ? STABILISATION.stillBoundary : 0;
  return isTriangle && !isAtBoundary ? 0 : STABILISATION.jacobian;
}

export function createProjector(layout: Layout, slots: Slots, equation: Equation, splitting: Splitting): Projector {
  const { x, y, nx, ny } = slots;
  const weights = new Float64Array(5 * x.length);
  const cells = new Float64Array(4 * layout.cellCount);
  for (let cell = 0; cell < layout.cellCount; cell++) {
    const [first, end] = [2 * layout.mesh.cellStarts[cell], 2 * layout.mesh.cellStarts[cell + 1]];
    let [xx, xy, yy, diameter] = [0, 0, 0, 0];
    for (let slot = first; slot < end; slot++) {
      xx += slots.weights[slot] * x[slot] * x[slot];
      xy += slots.weights[slot] * x[slot] * y[slot];
      yy += slots.weights[slot] * y[slot] * y[slot];
      for (let other = first; other < slot; other += 2) {
        diameter = Math.max(diameter, Math.sqrt((x[slot] - x[other]) ** 2 + (y[slot] - y[other]) ** 2));
      }
    }
    const compliance = inverse([
      [xx, xy, 0],
      [xy, xx + yy, xy],
      [0, xy, yy],
    ]);
    for (let slot = first; slot < end; slot++) {
      const gx = (weights[5 * slot] = (simpson(slot) * nx[slot]) / layout.areas[cell]);
      const gy = (weights[5 * slot + 1] = (simpson(slot) * ny[slot]) / layout.areas[cell]);
      compliance.forEach(([a, b, c], row) => {
        weights[5 * slot + 2 + row] = a * x[slot] * gx + b * (y[slot] * gx + x[slot] * gy) + c * y[slot] * gy;
      });
    }
    const isAtBoundary = layout.slotPoints.subarray(first, end).some((point) => layout.isOnBoundary[point]);
    const factor = stabilisation(equation, splitting, end - first === 6, isAtBoundary);
    cells.set([xx / 2, xy, yy / 2, factor / diameter], 4 * cell);
  }
  return { weights, cells };
}
