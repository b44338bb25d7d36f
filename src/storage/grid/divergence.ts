import { SIMPSON } from '../../math/quadrature.js';
import { cellSize } from '../../mesh/mesh.js';
import { AVERAGE, CORNER, GHOSTS, SOUTH, WEST } from './layout.js';
import { SOLID, type Patches } from './patches.js';

/** Writes the 3×3 nodes of one component of a cell, row by row, with the unlimited centre. */
function gatherCell(
  out: Float64Array,
  planes: readonly ArrayLike<number>[],
  at: number,
  right: number,
  up: number,
): void {
  out[0] = planes[CORNER][at];
  out[1] = planes[SOUTH][at];
  out[2] = planes[CORNER][at + right];
  out[3] = planes[WEST][at];
  out[5] = planes[WEST][at + right];
  out[6] = planes[CORNER][at + up];
  out[7] = planes[SOUTH][at + up];
  out[8] = planes[CORNER][at + right + up];
  out[4] =
    (36 * planes[AVERAGE][at] - 4 * (out[1] + out[3] + out[5] + out[7]) - (out[0] + out[2] + out[6] + out[8])) / 16;
}

/** The slope of the parabola through three nodes `step` apart, at its node 0, 1 or 2, times the cell's width. */
function slope(nodes: Float64Array, first: number, step: number, at: number): number {
  const last = nodes[first + 2 * step];
  return last - nodes[first] + 2 * (at - 1) * (last - 2 * nodes[first + step] + nodes[first]);
}

/**
 * If the equation has a solenoidal field: Σ∬|div B| and Σ|∮B·n|, as in Duan et al. (2025), and the largest |∮B·n| of a
 * cell over its longer side and the strongest field in the plane.
 */
export async function measureDivergence(patches: Patches, copy: number): Promise<Record<string, number>> {
  const { equation, units } = patches.problem;
  if (!equation.divergence) return {};
  const { component } = equation.divergence;
  const { size } = equation;
  const [inX, inY] = [new Float64Array(9), new Float64Array(9)];
  let [pointwise, byCell, worst, strongest] = [0, 0, 0, 0];
  for await (const { patch, rows, planes, solids } of patches.rows(copy)) {
    const [dx, dy] = cellSize(patch.grid);
    for (let j = 0; j < rows; j++) {
      for (let i = 0, slot = j * patch.pitch + GHOSTS; i < patch.cells[0]; i++, slot++) {
        if (solids && solids[slot] & SOLID.own) continue;
        gatherCell(inX, planes, slot * size + component, size, patch.pitch * size);
        gatherCell(inY, planes, slot * size + component + 1, size, patch.pitch * size);
        let netFlux = 0;
        for (let b = 0; b < 3; b++) {
          for (let a = 0; a < 3; a++) {
            const part =
              SIMPSON.weights[a] * SIMPSON.weights[b] * (slope(inX, 3 * b, 1, a) * dy + slope(inY, a, 3, b) * dx);
            netFlux += part;
            pointwise += Math.abs(part);
          }
        }
        byCell += Math.abs(netFlux);
        worst = Math.max(worst, Math.abs(netFlux) / Math.max(dx, dy));
        const at = slot * size + component;
        strongest = Math.max(strongest, Math.hypot(planes[AVERAGE][at], planes[AVERAGE][at + 1]));
      }
    }
  }
  const unit = units.conserved[component] * units.length;
  return { divergenceIntegral: pointwise * unit, divergenceFlux: byCell * unit, divergence: worst / strongest || 0 };
}
