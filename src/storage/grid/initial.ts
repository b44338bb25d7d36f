import { gauss } from '../../math/quadrature.js';
import type { Problem } from '../../solver/problem.js';
import { AVERAGE, GHOSTS, NODE_KINDS, NODE_OFFSETS, patchX, patchY, type Patch } from './layout.js';

const { nodes: NODES, weights: WEIGHTS } = gauss(3);

/** The initial nodes of one kind in some rows of a patch, `pitch` slots to a row. Ghosts repeat the nearest node. */
function initialRows(problem: Problem, patch: Patch, kind: number, firstRow: number, rows: number): Float64Array {
  const { size } = problem.equation;
  const [offsetX, offsetY] = NODE_OFFSETS[kind];
  const [lastI, lastJ] = [patch.cells[0] - offsetX, patch.cells[1] - offsetY];
  const values = new Float64Array(rows * patch.pitch * size);
  const [sample, middle] = [new Float64Array(size), new Float64Array(size)];
  for (let row = 0; row < rows; row++) {
    const j = Math.min(Math.max(firstRow + row, 0), lastJ);
    const rowStart = (row * patch.pitch + GHOSTS) * size;
    for (let i = 0, at = rowStart; i <= lastI; i++, at += size) {
      problem.initial(values, at, patchX(patch, i + offsetX / 2), patchY(patch, j + offsetY / 2), kind === AVERAGE);
      if (kind !== AVERAGE) continue;
      // Summing differences from the middle keeps a uniform state exact.
      for (let k = 0; k < size; k++) middle[k] = values[at + k];
      for (let node = 0; node < 9; node++) {
        if (node === 4) continue;
        const a = node % 3;
        const b = (node - a) / 3;
        problem.initial(sample, 0, patchX(patch, i + NODES[a]), patchY(patch, j + NODES[b]), true);
        for (let k = 0; k < size; k++) values[at + k] += WEIGHTS[a] * WEIGHTS[b] * (sample[k] - middle[k]);
      }
    }
    const repeat = (to: number, from: number): void =>
      void values.copyWithin(rowStart + to * size, rowStart + from * size, rowStart + (from + 1) * size);
    for (let i = -GHOSTS; i < 0; i++) repeat(i, 0);
    for (let i = lastI + 1; i < patch.cells[0] + GHOSTS; i++) repeat(i, lastI);
  }
  return values;
}

/** The `Sampler` of patches with four nodes. */
export const fourInitialPlanes = (problem: Problem) =>
  function* (patch: Patch, firstRow: number, rows: number): Iterable<Float64Array> {
    for (let kind = 0; kind < NODE_KINDS; kind++) yield initialRows(problem, patch, kind, firstRow, rows);
  };
