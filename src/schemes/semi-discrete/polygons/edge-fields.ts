import { edgeMean, Fields, midpointFor } from '../../../numerics/constrained-transport/fields.js';
import type { Problem } from '../../../solver/problem.js';
import type { Layout } from '../../../storage/polygons/layout.js';

/** The flux of B through each edge, out of its first cell, and the nodes that follow it. */
export class EdgeFields {
  readonly fields: Fields;
  private readonly component: number;
  private readonly stride: number;
  private readonly gap = new Float64Array(2);

  constructor(
    private readonly problem: Problem,
    private readonly layout: Layout,
  ) {
    this.fields = new Fields(problem.equation);
    this.component = problem.equation.divergence!.component;
    this.stride = problem.equation.size;
  }

  private initialFlux(edge: number): number {
    const { mesh, edgeCorners, next } = this.layout;
    const from = 2 * mesh.cellNodes[edgeCorners[edge]];
    const to = 2 * mesh.cellNodes[next[edgeCorners[edge]]];
    return this.problem.fieldThrough(mesh.nodes[from], mesh.nodes[from + 1], mesh.nodes[to], mesh.nodes[to + 1]);
  }

  /**
   * Gives the midpoints of a sampled state the exact fluxes of the initial field. The averages are closer to the truth
   * than their edges' field is, so they take only its total, each in proportion to its gap. Pressures stay.
   */
  start(state: Float64Array): void {
    const { edgeCorners, cellCount, areas } = this.layout;
    const { gap } = this;
    for (let edge = 0; edge < edgeCorners.length; edge++) this.setFlux(state, edge, this.initialFlux(edge));
    const sizes = new Float64Array(2 * cellCount);
    const [net, gross] = [new Float64Array(2), new Float64Array(2)];
    for (let cell = 0; cell < cellCount; cell++) {
      this.findGap(state, cell);
      for (let axis = 0; axis < 2; axis++) {
        sizes[2 * cell + axis] = Math.abs(gap[axis]);
        net[axis] += areas[cell] * gap[axis];
        gross[axis] += areas[cell] * Math.abs(gap[axis]);
      }
    }
    const [inX, inY] = net.map((sum, axis) => sum / gross[axis] || 0);
    for (let cell = 0, i = 0; cell < cellCount; cell++, i += this.stride) {
      const at = i + this.component;
      this.fields.replaceField(state, i, state[at] + inX * sizes[2 * cell], state[at + 1] + inY * sizes[2 * cell + 1]);
    }
  }

  /** Takes an average a share of the way to its edges' field. See `Fields.pullAverage` for the heat. */
  pullAverage(state: Float64Array, cell: number, share: number, heat: number): void {
    const { gap } = this;
    const at = cell * this.stride + this.component;
    this.findGap(state, cell);
    this.fields.pullAverage(
      state,
      cell * this.stride,
      state[at] + share * gap[0],
      state[at + 1] + share * gap[1],
      heat,
    );
  }

  /** By Simpson's rule. */
  fluxOf(state: ArrayLike<number>, edge: number): number {
    const { edgeCorners, next } = this.layout;
    const corner = edgeCorners[edge];
    return edgeMean(
      this.across(state, 2 * corner, corner),
      this.across(state, 2 * corner + 1, corner),
      this.across(state, 2 * next[corner], corner),
    );
  }

  /** Sets the normal field of an edge's midpoint. */
  setFlux(state: Float64Array, edge: number, flux: number): void {
    const { edgeCorners, next, offsets, firstMiddle } = this.layout;
    const corner = edgeCorners[edge];
    const dx = offsets[2 * next[corner]] - offsets[2 * corner];
    const dy = offsets[2 * next[corner] + 1] - offsets[2 * corner + 1];
    const wanted = midpointFor(
      flux,
      this.across(state, 2 * corner, corner),
      this.across(state, 2 * next[corner], corner),
    );
    const shift = (wanted - this.across(state, 2 * corner + 1, corner)) / (dx * dx + dy * dy);
    const i = (firstMiddle + edge) * this.stride;
    const at = i + this.component;
    this.fields.replaceField(state, i, state[at] + shift * dy, state[at + 1] - shift * dx);
  }

  /** Sets `gap`, from an average to the mean of any field without sources that has its edges' normal field. */
  private findGap(state: Float64Array, cell: number): void {
    const { mesh, next, offsets, areas } = this.layout;
    const at = cell * this.stride + this.component;
    let [gapX, gapY] = [0, 0];
    // That mean is ∮(x − centroid)·B·n over the area.
    for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
      const dx = offsets[2 * next[corner]] - offsets[2 * corner];
      const dy = offsets[2 * next[corner] + 1] - offsets[2 * corner + 1];
      const first = this.across(state, 2 * corner, corner);
      const last = this.across(state, 2 * next[corner], corner);
      const excess =
        edgeMean(first, this.across(state, 2 * corner + 1, corner), last) - (state[at] * dy - state[at + 1] * dx);
      gapX += (offsets[2 * corner] + dx / 2) * excess + (dx * (last - first)) / 12;
      gapY += (offsets[2 * corner + 1] + dy / 2) * excess + (dy * (last - first)) / 12;
    }
    this.gap[0] = gapX / areas[cell];
    this.gap[1] = gapY / areas[cell];
  }

  /** The field at a slot, times the outward normal of a corner's side and its length. */
  private across(state: ArrayLike<number>, slot: number, corner: number): number {
    const { slotPoints, next, offsets } = this.layout;
    const at = slotPoints[slot] * this.stride + this.component;
    return (
      state[at] * (offsets[2 * next[corner] + 1] - offsets[2 * corner + 1]) -
      state[at + 1] * (offsets[2 * next[corner]] - offsets[2 * corner])
    );
  }
}
