import { ON_AXIS } from '../../../../equations/axisymmetry.js';
import type { Diffusion } from '../../../../equations/diffusion.js';
import { greater, lesser } from '../../../../math/extremes.js';
import { HELD, TIED } from '../../../../storage/grid/held-walls.js';
import { AVERAGE, CORNER, NODE_KINDS } from '../../../../storage/grid/layout.js';
import { BURIED_BY } from '../../../../storage/grid/reference-patches.js';
import { DiffusedRings } from './diffused-rings.js';
import { DiffusiveFluxes } from './diffusive-fluxes.js';
import type { Diffused, Lattice } from './lattice.js';
import { SlopedNodes } from './sloped-nodes.js';

/**
 * What diffusion adds to each node in a forward-Euler stage. It is worked out first, and the limiters count it with the
 * first-order change. The twins are in shaders/schemes/semi-discrete/grid/diffusion.wgsl.ts.
 */
export class DiffusionStage implements Diffused {
  readonly changes: Float64Array;
  readonly edges: Float64Array;
  private readonly nodes: SlopedNodes;
  private readonly fluxes: DiffusiveFluxes;
  /** The fluxes from each of the `nodes` to the next in x and in y. */
  private links = new Float64Array();
  private readonly rings: DiffusedRings;
  private readonly image: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly diffusion: Diffusion,
  ) {
    const { size } = lattice.design;
    this.changes = new Float64Array(NODE_KINDS * lattice.mostSlots * size);
    this.edges = new Float64Array(2 * lattice.mostSlots * size);
    this.nodes = new SlopedNodes(lattice, diffusion);
    this.fluxes = new DiffusiveFluxes(lattice, this.nodes, diffusion);
    this.rings = new DiffusedRings(lattice, this.nodes, diffusion);
    this.image = new Float64Array(size);
  }

  /** Call it after the lattice's `update`. */
  update(): void {
    const { nodes, fluxes, lattice } = this;
    const { size } = lattice.design;
    const [nx, ny] = lattice.task.patch.cells;
    nodes.update();
    this.updateAverages();
    if (this.links.length < nodes.slopes.length) this.links = new Float64Array(nodes.slopes.length);
    for (let b = -1; b <= 2 * ny; b++) {
      for (let a = -1; a <= 2 * nx; a++) {
        const o = 2 * nodes.nodeAt(a, b) * size;
        if (b >= 0) fluxes.betweenNodes(this.links, o, a, b, 0);
        if (a >= 0) fluxes.betweenNodes(this.links, o + size, a, b, 1);
        if (a >= 0 && b >= 0 && (a & b & 1) === 0) this.updatePoint(a, b);
      }
    }
  }

  spreadingSpeed(before: number, after: number, i: number, j: number, axis: number): number {
    return this.fluxes.spreadingSpeed(before, after, i, j, axis);
  }

  electricField(i: number, j: number): number {
    const { nodes, lattice } = this;
    const { equation, task, design } = lattice;
    const node = nodes.nodeAt(2 * i, 2 * j);
    const slot = lattice.slotOf(i, j);
    if (lattice.solidsAt(slot) & BURIED_BY[CORNER]) return 0;
    if (nodes.held[2 * node] | nodes.held[2 * node + 1])
      return equation.divergence!.electricField(task.input, (CORNER * task.slots + slot) * design.size);
    const at = node * design.size;
    return this.diffusion.resistiveField(nodes.values, at, nodes.slopes, 2 * at, lattice.siteAt(i, j));
  }

  private updateAverages(): void {
    const { lattice, edges, changes, fluxes } = this;
    const { ratios, design, task } = lattice;
    const { size } = design;
    const [nx, ny] = task.patch.cells;
    const up = 2 * task.patch.pitch * size;
    for (let j = ny + 1; j >= -1; j--) {
      for (let i = nx + 1; i >= -1; i--) {
        const at = lattice.slotOf(i, j) * size;
        if (j <= ny) fluxes.throughEdge(edges, 2 * at, i, j, 0);
        if (i <= nx) fluxes.throughEdge(edges, 2 * at + size, i, j, 1);
        for (let k = 0, west = 2 * at; k < size && i <= nx && j <= ny; k++, west++) {
          changes[at + k] =
            ratios[0] * (edges[west] - edges[west + 2 * size]) +
            ratios[1] * (edges[west + size] - edges[west + size + up]);
        }
        if (design.isAxisymmetric && i <= nx && j <= ny) this.rings.addToAverage(changes, edges, i, j);
      }
    }
  }

  private updatePoint(a: number, b: number): void {
    const { nodes, links, changes, lattice, image } = this;
    const { size, limiter, isAxisymmetric } = lattice.design;
    const node = nodes.nodeAt(a, b);
    const o = (nodes.kindAt(a, b) * lattice.task.slots + lattice.slotOf(a >> 1, b >> 1)) * size;
    const radius = lattice.siteAt(a / 2, b / 2).y;
    const isOnAxis = isAxisymmetric && radius <= ON_AXIS;
    for (let k = 0; k < size; k++) changes[o + k] = 0;
    for (let axis = 0; axis < 2; axis++) {
      const side = nodes.sides[2 * node + axis];
      const ahead = (2 * node + axis) * size;
      const behind = ahead - 2 * nodes.strides[axis] * size;
      // A point on a wall has half the room, and on the axis F/y is the slope of F once more.
      const gain = (side === 0 && !(isOnAxis && axis === 1) ? 2 : 4) * lattice.ratios[axis];
      if (side !== 0) this.fluxes.atWall(image, 0, a, b, axis);
      for (let k = 0; k < size; k++)
        changes[o + k] += gain * ((side < 0 ? image[k] : links[behind + k]) - (side > 0 ? image[k] : links[ahead + k]));
      if (axis === 0 || !isAxisymmetric || isOnAxis) continue;
      for (let k = 0; k < size && side === 0; k++) image[k] = 0.5 * (links[behind + k] + links[ahead + k]);
      this.rings.addToPoint(changes, o, image, a, b);
    }
    for (let axis = 0; axis < 2; axis++) if (nodes.sides[2 * node + axis] !== 0) this.block(o, node, axis);
    if (limiter === 'none') return;
    this.keepInRange(o, a, b);
    const kept = this.fluxes.bearable(changes, o, o, 2);
    for (let k = 0; k < size && kept < 1; k++) changes[o + k] *= kept;
  }

  /**
   * Takes from the change of a point what its wall does not let happen, with the energy that goes with that. A wall that
   * sets the velocity afterwards keeps the friction, since its sound wave answers the sum of all forces.
   */
  private block(o: number, node: number, axis: number): void {
    const { changes, image, nodes } = this;
    const { velocity, energy } = this.diffusion.parts;
    const held = nodes.held[2 * node + axis];
    this.lattice.equation.mirror(image, 0, changes, o, 1 - axis, axis);
    for (let k = 0; k < image.length && energy >= 0; k++) {
      if (k === energy || (held & HELD.flow && velocity.includes(k))) continue;
      const blocked = held & TIED && velocity.includes(k) ? changes[o + k] : 0.5 * (changes[o + k] - image[k]);
      changes[o + k] -= blocked;
      changes[o + energy] -= nodes.values[node * image.length + k] * blocked;
    }
  }

  /** What is carried stays in the range of the four nodes around. Centres overshoot at a jump, so averages stand in. */
  private keepInRange(o: number, a: number, b: number): void {
    const { nodes, changes, lattice } = this;
    const { mass, carried } = this.diffusion.parts;
    const { size } = lattice.design;
    const own = nodes.nodeAt(a, b) * size;
    for (const k of carried) {
      let [least, greatest] = [0, 0];
      for (let n = 0; n < 4; n++) {
        const step = 2 * (n & 1) - 1;
        const column = n < 2 ? a + step : a;
        const row = n < 2 ? b : b + step;
        const beside =
          nodes.kindAt(column, row) === AVERAGE
            ? nodes.averages[lattice.slotOf(column >> 1, row >> 1) * size + k]
            : nodes.values[nodes.nodeAt(column, row) * size + k];
        least = lesser(least, beside - nodes.values[own + k]);
        greatest = greater(greatest, beside - nodes.values[own + k]);
      }
      const weight = mass < 0 ? 1 : nodes.values[own + mass];
      changes[o + k] = lesser(greater(changes[o + k], weight * least), weight * greatest);
    }
  }
}
