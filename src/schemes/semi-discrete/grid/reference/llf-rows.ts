import { greater } from '../../../../math/extremes.js';
import type { Line } from './differences.js';
import type { Lattice } from './lattice.js';

/**
 * Duan et al. (2024), equations (22) and (23) with the LLF splitting: the changes of a row of points away from obstacles.
 * `| 0` spares the engine its checks for overflow.
 */
export function writeLaxFriedrichs(
  out: Float64Array,
  lattice: Lattice,
  kind: number,
  lines: readonly Line[],
  slot: number,
  count: number,
): void {
  const { slots } = lattice.task;
  const axis = Number(lines[1].isAlongEdge);
  const [node, next] = [kind * slots + slot, lines[axis].next * slots + slot];
  if (lines[axis].isAlongEdge) writeAlongEdge(out, lattice, axis, next, count);
  else {
    out.fill(0);
    addAcross(out, lattice, axis, node, next, count);
  }
  addAcross(out, lattice, 1 - axis, node, lines[1 - axis].next * slots + slot, count);
}

function writeAlongEdge(out: Float64Array, lattice: Lattice, axis: number, corner: number, count: number): void {
  const { size } = lattice.design;
  const fluxes = lattice.fluxes[axis];
  const ratio = lattice.ratios[axis];
  const step = lattice.strides[axis] * size;
  for (let o = 0, end = count * size, at = corner * size; o < end; o++, at = (at + 1) | 0)
    out[o] = ratio * (fluxes[at] - fluxes[(at + step) | 0]);
}

/** `next` is the node half a cell ahead of `node`. */
function addAcross(out: Float64Array, lattice: Lattice, axis: number, node: number, next: number, count: number): void {
  const { nodes } = lattice;
  const { size } = lattice.design;
  const fluxes = lattice.fluxes[axis];
  const speeds = lattice.speeds[axis];
  const ratio = lattice.ratios[axis];
  const stride = lattice.strides[axis];
  const step = stride * size;
  const toAhead = (next - node) * size;
  for (let n = 0, o = 0, at = node * size; n < count; n++, node++, next++) {
    const behind = greater(speeds[(node - stride) | 0], speeds[(next - stride) | 0]);
    const damping =
      0.5 * ratio * greater(greater(behind, speeds[node]), greater(speeds[next], speeds[(node + stride) | 0]));
    for (const end = o + size; o < end; o++, at = (at + 1) | 0) {
      const farBack = (at - step) | 0;
      const farAhead = (at + step) | 0;
      const ahead = (at + toAhead) | 0;
      const back = (ahead - step) | 0;
      const central = 2 * (fluxes[ahead] - fluxes[back]) - 0.5 * (fluxes[farAhead] - fluxes[farBack]);
      const twice = 2 * nodes[at];
      const roughness = nodes[farBack] + nodes[farAhead] - twice - 4 * (nodes[back] + nodes[ahead] - twice);
      out[o] -= ratio * central + damping * roughness;
    }
  }
}

/** The Godunov-Powell source for the same row, from the differences of B that go with those of the flux. */
export function addDivergenceSources(
  out: Float64Array,
  lattice: Lattice,
  kind: number,
  lines: readonly Line[],
  slot: number,
  count: number,
  term: Float64Array,
): void {
  const { nodes, task, equation, rowRoom: divergences } = lattice;
  const { size } = equation;
  const { component, divergenceSource } = equation.divergence!;
  const first = (kind * task.slots + slot) * size;
  divergences.fill(0);
  for (let axis = 0; axis < 2; axis++) {
    const { next, isAlongEdge } = lines[axis];
    const ratio = lattice.ratios[axis];
    const step = lattice.strides[axis] * size;
    const toAhead = (next - kind) * task.slots * size + (isAlongEdge ? step : 0);
    for (let n = 0, at = first + component + axis; n < count; n++, at += size) {
      const near = nodes[at + toAhead] - nodes[at + toAhead - step];
      divergences[n] += ratio * (isAlongEdge ? near : 2 * near - 0.5 * (nodes[at + step] - nodes[at - step]));
    }
  }
  for (let n = 0, o = 0; n < count; n++) {
    const divergence = divergences[n];
    divergenceSource(term, 0, nodes, first + o);
    for (let k = 0; k < size; k++, o++) out[o] -= divergence * term[k];
  }
}
