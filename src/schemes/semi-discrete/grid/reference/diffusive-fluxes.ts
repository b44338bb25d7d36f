import type { Diffusion } from '../../../../equations/diffusion.js';
import { greater, lesser } from '../../../../math/extremes.js';
import { Admissibility } from '../../../../numerics/limiting/admissibility.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import { DIFFUSION_RULES } from '../diffusion-design.js';
import type { Lattice } from './lattice.js';
import type { SlopedNodes } from './sloped-nodes.js';

const { mostAtEdges, mostAtPoints } = DIFFUSION_RULES;

/** The number between zero and `bound` that is nearest to `value`. */
const within = (value: number, bound: number): number => greater(lesser(value, greater(bound, 0)), lesser(bound, 0));

/** The diffusive fluxes on a patch. The twins are in shaders/schemes/semi-discrete/grid/diffusive-fluxes.wgsl.ts. */
export class DiffusiveFluxes {
  private readonly coefficients = new Float64Array(4);
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private readonly term: Float64Array;
  private readonly middle: Float64Array;
  private readonly admissibility: Admissibility;

  constructor(
    private readonly lattice: Lattice,
    private readonly nodes: SlopedNodes,
    private readonly diffusion: Diffusion,
  ) {
    const { size } = lattice.design;
    [this.values, this.slopes, this.term, this.middle] = [1, 2, 1, 1].map((count) => new Float64Array(count * size));
    this.admissibility = new Admissibility(lattice.equation);
  }

  /** Halfway from node (a, b) to the next along an axis. It is compact and of second order, which is enough for points. */
  betweenNodes(out: Float64Array, o: number, a: number, b: number, axis: number): void {
    const { nodes, values, slopes, lattice } = this;
    const { size } = lattice.design;
    const from = nodes.nodeAt(a, b) * size;
    const to = from + nodes.strides[axis] * size;
    const inverse = 2 / lattice.widths[axis];
    for (let k = 0, along = (1 - axis) * size; k < size; k++, along++) {
      values[k] = 0.5 * (nodes.values[from + k] + nodes.values[to + k]);
      slopes[axis * size + k] = inverse * (nodes.values[to + k] - nodes.values[from + k]);
      slopes[along] = 0.5 * (nodes.slopes[2 * from + along] + nodes.slopes[2 * to + along]);
    }
    const lightest = lesser(nodes.values[from], nodes.values[to]);
    this.flux(out, o, values, 0, slopes, 0, a + 0.5 * (1 - axis), b + 0.5 * axis, axis, lightest, mostAtPoints, false);
  }

  /** Through the wall that point (a, b) lies on. */
  atWall(out: Float64Array, o: number, a: number, b: number, axis: number): void {
    const { values, slopes } = this.nodes;
    const at = this.nodes.nodeAt(a, b) * this.lattice.design.size;
    this.flux(out, o, values, at, slopes, 2 * at, a, b, axis, values[at], mostAtPoints, true);
  }

  /** The mean over the west edge of cell (i, j) for axis 0, and over its south edge for axis 1. */
  throughEdge(out: Float64Array, o: number, i: number, j: number, axis: number): void {
    const { nodes, slopes, lattice, term, middle: ofMiddle } = this;
    const { size, limiter } = lattice.design;
    const a = 2 * i + axis;
    const b = 2 * j + 1 - axis;
    const node = nodes.nodeAt(a, b);
    const half = nodes.strides[1 - axis];
    const side = nodes.sides[2 * node + axis];
    const stride = lattice.strides[axis];
    const after = (lattice.slotOf(i, j) - (side > 0 ? stride : 0)) * size;
    const before = after - (side === 0 ? stride * size : 0);
    // At a wall the midpoint alone serves: the corners may belong to another kind of boundary.
    const isWalled =
      side !== 0 || nodes.sides[2 * (node - half) + axis] !== 0 || nodes.sides[2 * (node + half) + axis] !== 0;
    const endWeight = isWalled ? 0 : 1 / 6;
    const isClipped = limiter !== 'none' && side === 0;
    const steepest = DIFFUSION_RULES.steepestSlope / lattice.widths[axis];
    const gap = 2 * half * size;
    for (let k = 0, across = axis * size, along = (1 - axis) * size; k < size; k++, across++, along++) {
      const at = 2 * node * size + across;
      const alongAt = 2 * node * size + along;
      // Hermite's cubic through the corners gives the slope along the edge.
      slopes[along] = 1.5 * nodes.slopes[alongAt] - 0.25 * (nodes.slopes[alongAt - gap] + nodes.slopes[alongAt + gap]);
      slopes[across] = nodes.slopes[at];
      if (!isClipped) continue;
      const mean = slopes[across] + endWeight * (nodes.slopes[at - gap] + nodes.slopes[at + gap] - 2 * slopes[across]);
      const bound = steepest * (nodes.averages[after + k] - nodes.averages[before + k]);
      slopes[across] += (within(mean, bound) - mean) / (1 - 2 * endWeight);
    }
    const lightest = lesser(nodes.averages[before], nodes.averages[after]);
    this.flux(ofMiddle, 0, nodes.values, node * size, slopes, 0, a, b, axis, lightest, mostAtEdges, side !== 0);
    for (let k = 0; k < size; k++) out[o + k] = ofMiddle[k];
    // The outer part of a ring's side is the larger.
    const lean = axis === 0 ? 0.5 * lattice.ringCurvature(j) : 0;
    for (let end = -1; end <= 1 && !isWalled; end += 2) {
      const at = (node + end * half) * size;
      this.flux(
        term,
        0,
        nodes.values,
        at,
        nodes.slopes,
        2 * at,
        a + end * axis,
        b + end * (1 - axis),
        axis,
        lightest,
        mostAtEdges,
        false,
      );
      for (let k = 0; k < size; k++) out[o + k] += endWeight * (term[k] - ofMiddle[k] + end * lean * term[k]);
    }
    if (limiter === 'none') return;
    const { mass, carried } = this.diffusion.parts;
    const swept = carried.length > 0 ? (mass < 0 ? 1 : lightest) * this.spreadingSpeed(before, after, i, j, axis) : 0;
    for (const k of carried)
      out[o + k] = within(out[o + k], swept * (nodes.averages[before + k] - nodes.averages[after + k]));
    const kick = 8 * lattice.ratios[axis];
    const kept = lesser(
      side < 0 ? 1 : this.bearable(out, o, before, -kick),
      side > 0 ? 1 : this.bearable(out, o, after, kick),
    );
    for (let k = 0; k < size && kept < 1; k++) out[o + k] *= kept;
  }

  /** Under a limiter, no more is carried through an edge than this speed sweeps of the difference between two averages. */
  spreadingSpeed(before: number, after: number, i: number, j: number, axis: number): number {
    const { diffusion, nodes, lattice } = this;
    const site = lattice.siteAt(i + axis / 2, j + (1 - axis) / 2);
    const behind = diffusion.coefficientsAt(nodes.averages, before, site)[3];
    const ahead = diffusion.coefficientsAt(nodes.averages, after, site)[3];
    return (DIFFUSION_RULES.steepestSlope * greater(behind, ahead)) / lattice.widths[axis];
  }

  /** The share of `times` a change that the input at an index can take and stay positive. */
  bearable(change: Float64Array, o: number, at: number, times: number): number {
    const { term } = this;
    const { input } = this.lattice.task;
    for (let k = 0; k < term.length; k++) term[k] = input[at + k] + times * change[o + k];
    return this.admissibility.limitTowards(term, 0, input, at, THRESHOLDS.floorShare);
  }

  /** At (a, b), between states of which the lighter has the mass `lightest`. A wall is a perfect conductor. */
  private flux(
    out: Float64Array,
    o: number,
    values: Float64Array,
    i: number,
    slopes: Float64Array,
    g: number,
    a: number,
    b: number,
    axis: number,
    lightest: number,
    most: number,
    isWall: boolean,
  ): void {
    const { diffusion, coefficients, lattice } = this;
    const { widths, ratios } = lattice;
    const site = lattice.siteAt(a / 2, b / 2);
    const widening = lattice.design.isAxisymmetric ? this.wideningAt(a, b) : 0;
    const given = diffusion.coefficientsAt(values, i, site);
    for (let k = 0; k < 4; k++) coefficients[k] = given[k];
    if (lattice.design.limiter !== 'none')
      diffusion.capCoefficients(
        coefficients,
        values,
        i,
        lightest,
        most / (ratios[0] / widths[0] + ratios[1] / widths[1]),
      );
    if (isWall) coefficients[2] = 0;
    diffusion.fluxWith(out, o, coefficients, values, i, slopes, g, 1 - axis, axis, widening);
  }

  /** At a node, or halfway between two. */
  private wideningAt(a: number, b: number): number {
    const { nodes } = this;
    const first = nodes.nodeAt(Math.floor(a), Math.floor(b));
    return 0.5 * (nodes.widenings[first] + nodes.widenings[nodes.nodeAt(Math.ceil(a), Math.ceil(b))]);
  }
}
