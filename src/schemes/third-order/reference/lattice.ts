import { Admissibility } from '../../../equations/admissibility.js';
import type { Equation, Site } from '../../../equations/equation.js';
import { cellSize } from '../../../mesh/mesh.js';
import {
  AVERAGE,
  CORNER,
  NODE_KINDS,
  NODE_OFFSETS,
  patchX,
  patchY,
  SOUTH,
  WEST,
  type Patch,
} from '../../cartesian/layout.js';
import { SOLIDS } from '../../cartesian/patches.js';
import type { Design } from '../design.js';

/** One Runge-Kutta stage on one patch, whose input has its ghosts filled. */
export interface StageTask {
  readonly patch: Patch;
  readonly slots: number;
  readonly start: Float64Array;
  readonly input: Float64Array;
  readonly output: Float64Array;
  readonly words: Uint32Array;
  readonly weight: number;
  readonly t: number;
  readonly dt: number;
}

/** The point values of a stage, with each cell's centre value in place of its average, and their fluxes and speeds. */
export class Lattice {
  task!: StageTask;
  readonly nodes: Float64Array;
  /** By axis. */
  readonly fluxes: readonly Float64Array[];
  readonly speeds: readonly Float64Array[];
  /** By axis: the cell's width, the step over it, and the step to the next slot. */
  readonly widths = new Float64Array(2);
  readonly ratios = new Float64Array(2);
  readonly strides = new Int32Array(2);
  private readonly corner = new Float64Array(2);
  private readonly site: Site = { x: 0, y: 0, t: 0 };
  private readonly admissibility: Admissibility;

  constructor(
    readonly equation: Equation,
    readonly design: Design,
    readonly mostSlots: number,
  ) {
    this.nodes = new Float64Array(NODE_KINDS * mostSlots * equation.size);
    this.fluxes = [0, 1].map(() => new Float64Array(this.nodes.length));
    this.speeds = [0, 1].map(() => new Float64Array(NODE_KINDS * mostSlots));
    this.admissibility = new Admissibility(equation);
  }

  slotOf(i: number, j: number): number {
    return this.task.patch.origin + j * this.task.patch.pitch + i;
  }

  solidsAt(slot: number): number {
    return this.design.hasObstacles ? this.task.words[SOLIDS * this.task.slots + slot] : 0;
  }

  /** The site so many cells from the patch's corner. It is overwritten by the next call. */
  siteAt(i: number, j: number): Site {
    this.site.x = this.corner[0] + i * this.widths[0];
    this.site.y = this.corner[1] + j * this.widths[1];
    return this.site;
  }

  update(task: StageTask): void {
    const { patch, slots, dt } = task;
    this.task = task;
    this.widths.set(cellSize(patch.grid));
    this.ratios.set([dt / this.widths[0], dt / this.widths[1]]);
    this.strides.set([1, patch.pitch]);
    this.corner.set([patchX(patch, 0), patchY(patch, 0)]);
    this.site.t = task.t;

    const { equation, nodes } = this;
    const { size } = equation;
    const [nx, ny] = patch.cells;
    for (const kind of [CORNER, WEST, SOUTH]) {
      const [first, end] = [this.slotOf(-1, -1), this.slotOf(nx + 2, ny + 1)].map(
        (slot) => (kind * slots + slot) * size,
      );
      nodes.set(task.input.subarray(first, end), first);
    }
    for (let j = -1; j <= ny; j++) for (let i = -1; i <= nx; i++) this.findCentre(this.slotOf(i, j));

    const [inX, inY] = this.fluxes;
    const [speedsX, speedsY] = this.speeds;
    for (let kind = 0; kind < NODE_KINDS; kind++) {
      const [a, b] = NODE_OFFSETS[kind];
      for (let j = -1; j <= ny + 1 - b; j++) {
        for (let i = -1, node = kind * slots + this.slotOf(-1, j); i <= nx + 1 - a; i++, node++) {
          const site = this.siteAt(i + a / 2, j + b / 2);
          equation.flux(inX, node * size, nodes, node * size, 1, 0, site);
          equation.flux(inY, node * size, nodes, node * size, 0, 1, site);
          speedsX[node] = equation.speed(nodes, node * size, 1, 0, site);
          speedsY[node] = equation.speed(nodes, node * size, 0, 1, site);
        }
      }
    }
  }

  /** Duan et al. (2024), equation (24). */
  private findCentre(slot: number): void {
    const { input, slots, patch } = this.task;
    const { size } = this.equation;
    const up = patch.pitch * size;
    const at = (AVERAGE * slots + slot) * size;
    for (let k = 0; k < size; k++) {
      const average = input[at + k];
      const corner = (CORNER * slots + slot) * size + k;
      const west = (WEST * slots + slot) * size + k;
      const south = (SOUTH * slots + slot) * size + k;
      const midpoints = input[west] + input[west + size] + (input[south] + input[south + up]) - 4 * average;
      const corners =
        input[corner] + input[corner + size + up] + (input[corner + size] + input[corner + up]) - 4 * average;
      this.nodes[at + k] = average - midpoints / 4 - corners / 16;
    }
    if (this.design.limiter !== 'none') {
      this.admissibility.limitTowards(this.nodes, at, input, at, this.design.tolerances.floorShare);
    }
  }
}
