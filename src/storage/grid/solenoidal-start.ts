import { cellSize } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';
import { EdgeFields } from './edge-fields.js';
import { fourInitialPlanes } from './initial.js';
import { GHOSTS, NODE_KINDS, patchX, patchY } from './layout.js';
import type { Sampler } from './patches.js';

/** The `Sampler` for constrained transport. The edges get the initial field's own fluxes, and every pressure stays. */
export function solenoidalPlanes(problem: Problem): Sampler {
  const { equation, fieldThrough } = problem;
  const { size } = equation;
  const edges = new EdgeFields(equation);
  const plainPlanes = fourInitialPlanes(problem);
  return function* (patch, firstRow, rows) {
    const { pitch, cells } = patch;
    const [dx, dy] = cellSize(patch.grid);
    // The last row of cells needs the points above it.
    const slots = (rows + 1) * pitch;
    const nodes = new Float64Array(NODE_KINDS * slots * size);
    let filled = 0;
    for (const plane of plainPlanes(patch, firstRow, rows + 1)) nodes.set(plane, filled++ * slots * size);
    const slotOf = (i: number, j: number): number => (j - firstRow) * pitch + GHOSTS + i;
    const [low, high] = [Math.max(firstRow, 0), Math.min(firstRow + rows, cells[1])];
    for (let j = low; j <= high; j++) {
      const [y, above] = [patchY(patch, j), patchY(patch, j + 1)];
      for (let i = 0; i <= cells[0]; i++) {
        const x = patchX(patch, i);
        if (j < high) edges.setMean(nodes, pitch, slots, slotOf(i, j), 0, fieldThrough(x, y, x, above) / (above - y));
        const right = patchX(patch, i + 1);
        if (i < cells[0])
          edges.setMean(nodes, pitch, slots, slotOf(i, j), 1, fieldThrough(right, y, x, y) / (right - x));
      }
    }
    for (let j = low; j < high; j++) {
      for (let i = 0, slot = slotOf(0, j); i < cells[0]; i++, slot++) {
        const bx = edges.averageField(nodes, pitch, slots, slot, 0, dx / dy);
        edges.fields.replaceField(nodes, slot * size, bx, edges.averageField(nodes, pitch, slots, slot, 1, dy / dx));
      }
    }
    for (let kind = 0; kind < NODE_KINDS; kind++)
      yield nodes.subarray(kind * slots * size, (kind * slots + rows * pitch) * size);
  };
}
