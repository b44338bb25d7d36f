import type { Line } from './differences.js';
import type { Lattice } from './lattice.js';

/** Duan et al. (2024), equations (22) and (23) with the LLF splitting, for a row of points away from obstacles. */
export function addLaxFriedrichs(
  out: Float64Array,
  lattice: Lattice,
  kind: number,
  line: Line,
  axis: number,
  slot: number,
  count: number,
): void {
  const { nodes, task } = lattice;
  const { size } = lattice.design;
  const fluxes = lattice.fluxes[axis];
  const speeds = lattice.speeds[axis];
  const ratio = lattice.ratios[axis];
  const stride = lattice.strides[axis];
  const step = stride * size;
  let node = kind * task.slots + slot;
  let next = line.next * task.slots + slot;
  let ahead = next * size;
  if (line.isAlongEdge) {
    for (let o = 0; o < count * size; o++, ahead++) out[o] -= ratio * (fluxes[ahead + step] - fluxes[ahead]);
    return;
  }
  // `| 0` spares the engine its checks for overflow.
  const toAhead = ahead - node * size;
  for (let n = 0, o = 0, at = node * size; n < count; n++, node++, next++) {
    const behind = greater(speeds[(node - stride) | 0], speeds[(next - stride) | 0]);
    const damping = 0.5 * ratio * greater(greater(behind, speeds[node]), greater(speeds[next], speeds[(node + stride) | 0]));
    for (const end = o + size; o < end; o++, at = (at + 1) | 0) {
      const farBack = (at - step) | 0;
      const farAhead = (at + step) | 0;
      const before = (at + toAhead) | 0;
      const back = (before - step) | 0;
      const central = 2 * (fluxes[before] - fluxes[back]) - 0.5 * (fluxes[farAhead] - fluxes[farBack]);
      const twice = 2 * nodes[at];
      const roughness = nodes[farBack] + nodes[farAhead] - twice - 4 * (nodes[back] + nodes[before] - twice);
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

const greater = (a: number, b: number): number => (a > b ? a : b);
