import type { Equation, Site } from '../../../../equations/equation.js';
import { cellSize } from '../../../../mesh/mesh.js';
import { isTiedAt } from '../../../../numerics/boundaries/crossing.js';
import { Admissibility, isClearlySafe } from '../../../../numerics/limiting/admissibility.js';
import type { Averages } from '../../../../numerics/limiting/averages.js';
import { SpeedCap } from '../../../../numerics/limiting/speed-cap.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import type { TracerBounds } from '../../../../numerics/limiting/tracer-bounds.js';
import { HELD_CORNER } from '../../../../storage/grid/held-walls.js';
import {
  AVERAGE,
  CORNER,
  GHOSTS,
  NODE_KINDS,
  NODE_OFFSETS,
  radiusInCells,
  slotCount,
  SOUTH,
  WEST,
  type Patch,
} from '../../../../storage/grid/layout.js';
import { SOLIDS } from '../../../../storage/grid/patches.js';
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
  readonly lasting?: number;
  readonly t: number;
  readonly dt: number;
}

/** What diffusion adds in a stage. */
export interface Diffused {
  /** Laid out as the states are. The first ring of ghost cells has those of its averages. */
  readonly changes: Float64Array;
  /** The fluxes through the west and the south edge of each slot. */
  readonly edges: Float64Array;
  update(): void;
  /** What it takes of the room that tracers have at an edge of cell (i, j), between the averages at two indices. */
  spreadingSpeed(before: number, after: number, i: number, j: number, axis: number): number;
  /** At the corner of a cell. On a wall it is all of the field: zero unless that slides. */
  electricField(i: number, j: number): number;
}

/** The point values of a stage, with each cell's centre value in place of its average, and their fluxes and speeds. */
export class Lattice implements Averages {
  task!: StageTask;
  diffused?: Diffused;
  /** The stage's input, whose first plane holds the averages. */
  states: Float64Array = new Float64Array();
  readonly around: Int32Array = new Int32Array(9);
  /** The slots of the patch with all its ghosts. */
  firstSlot = 0;
  endSlot = 0;
  readonly nodes: Float64Array;
  /** By axis. */
  readonly fluxes: readonly Float64Array[];
  readonly speeds: readonly Float64Array[];
  /** The same of the averages, and their pressures, for a gas that is limited or sensed. */
  readonly averageFluxes: readonly Float64Array[];
  readonly averageSpeeds: readonly Float64Array[];
  readonly pressures: Float64Array;
  /** By axis: the cell's width, the step over it, and the step to the next slot. */
  readonly widths = new Float64Array(2);
  readonly ratios = new Float64Array(2);
  readonly strides = new Int32Array(2);
  /** Room for a number per node of a row. */
  rowRoom = new Float64Array();
  private readonly corner = new Float64Array(2);
  private readonly site: Site = { x: 0, y: 0, t: 0 };
  private readonly admissibility: Admissibility;
  private readonly speedCap?: SpeedCap;

  constructor(
    readonly equation: Equation,
    readonly design: Design,
    readonly mostSlots: number,
    readonly tracerBounds?: TracerBounds,
  ) {
    this.nodes = new Float64Array(NODE_KINDS * mostSlots * equation.size);
    this.fluxes = [0, 1].map(() => new Float64Array(this.nodes.length));
    this.speeds = [0, 1].map(() => new Float64Array(NODE_KINDS * mostSlots));
    const gasSlots = equation.gasPressures && design.hasLowFluxes ? mostSlots : 0;
    this.averageFluxes = [0, 1].map(() => new Float64Array(gasSlots * equation.size));
    this.averageSpeeds = [0, 1].map(() => new Float64Array(gasSlots));
    this.pressures = new Float64Array(gasSlots);
    this.admissibility = new Admissibility(equation);
    if (design.capsSpeeds) this.speedCap = new SpeedCap(equation, this);
  }

  /** Whether `averageFluxes`, `averageSpeeds` and `pressures` are kept. */
  get isGas(): boolean {
    return this.pressures.length > 0;
  }

  slotOf(i: number, j: number): number {
    return this.task.patch.origin + j * this.task.patch.pitch + i;
  }

  solidsAt(slot: number): number {
    return this.design.hasObstacles ? this.task.words[SOLIDS * this.task.slots + slot] : 0;
  }

  /** Each side of a cell ends at one of these two corners. */
  isAtHeldWall(slot: number): boolean {
    const { words, slots, patch } = this.task;
    const at = SOLIDS * slots + slot;
    return this.design.holdsAtWalls && ((words[at] | words[at + patch.pitch + 1]) & HELD_CORNER) !== 0;
  }

  /** −1 or 1 if a grid line across an axis is the lower or the upper boundary of the domain, and otherwise 0. */
  boundarySide(axis: number, line: number): number {
    const { boundarySides, cells } = this.task.patch;
    if (line === 0 && boundarySides & (1 << (2 * axis))) return -1;
    return line === cells[axis] && boundarySides & (2 << (2 * axis)) ? 1 : 0;
  }

  /** Whether an obstacle holds the gas at the point `nodes[at]` on it. Only constrained transport keeps its field. */
  holdsGas(at: number, axis: number, states = this.nodes): boolean {
    return this.design.isTransported && isTiedAt(this.equation, states, at, 1 - axis, axis);
  }

  /** The site so many cells from the patch's corner. It is overwritten by the next call. */
  siteAt(i: number, j: number): Site {
    const { first } = this.task.patch;
    this.site.x = this.corner[0] + (first[0] + i) * this.widths[0];
    this.site.y = this.corner[1] + (first[1] + j) * this.widths[1];
    return this.site;
  }

  /**
   * A cell's height over its radius, or zero in the plane. The image of a cell in a wall leans the other way, and no ghost
   * lies nearer to the axis than the first row. WGSL: `ringCurvature`.
   */
  ringCurvature(j: number): number {
    const { design, task } = this;
    if (!design.isAxisymmetric) return 0;
    const [walls, ny] = [design.wallSides & task.patch.boundarySides, task.patch.cells[1]];
    const row = j < 0 && walls & 4 ? -1 - j : j >= ny && walls & 8 ? 2 * ny - 1 - j : j;
    return (row === j ? 1 : -1) / Math.max(radiusInCells(task.patch, row + 0.5), 0.5);
  }

  /** Begins a stage. `updateRow` does the rest. */
  update(task: StageTask): void {
    const { patch, dt } = task;
    this.task = task;
    if (this.rowRoom.length < patch.pitch) this.rowRoom = new Float64Array(patch.pitch);
    this.widths.set(cellSize(patch.grid));
    this.ratios.set([dt / this.widths[0], dt / this.widths[1]]);
    this.strides.set([1, patch.pitch]);
    this.states = task.input;
    for (let n = 0; n < 9; n++) this.around[n] = (Math.floor(n / 3) - 1) * patch.pitch + (n % 3) - 1;
    this.firstSlot = this.slotOf(-GHOSTS, -GHOSTS);
    this.endSlot = this.firstSlot + slotCount(patch.cells);
    this.corner.set([patch.grid.x[0], patch.grid.y[0]]);
    this.site.t = task.t;

    if (!this.isGas) return;
    const first = this.slotOf(-2, -2);
    const count = this.slotOf(patch.cells[0] + 2, patch.cells[1] + 1) - first;
    this.equation.gasPressures!(this.pressures, first, task.input, first * this.design.size, count);
    this.evaluateAverages(-2);
  }

  /** For j from −1 to ny + 1. */
  updateRow(j: number): void {
    const { nodes, design } = this;
    const { input, slots, patch } = this.task;
    const [nx, ny] = patch.cells;
    if (this.isGas) this.evaluateAverages(j);
    if (j <= ny) this.findCentres(this.slotOf(-1, j), nx + 2, this.ringCurvature(j));
    for (let kind = 0; kind < NODE_KINDS; kind++) {
      const first = (kind * slots + this.slotOf(-1, j)) * design.size;
      if (kind !== AVERAGE) nodes.set(input.subarray(first, first + (nx + 3) * design.size), first);
      if (j + NODE_OFFSETS[kind][1] <= ny + 1) this.evaluateRow(kind, j);
    }
  }

  /** Whether a state is much faster than the averages in and beside a slot, for an equation where that can happen. */
  outruns(state: Float64Array, at: number, slot: number): boolean {
    return this.speedCap !== undefined && this.speedCap.outruns(state, at, slot);
  }

  centreOf(slot: number): Site {
    const { origin, pitch } = this.task.patch;
    const j = Math.floor((slot - origin + GHOSTS) / pitch);
    return this.siteAt(slot - origin - j * pitch + 0.5, j + 0.5);
  }

  private evaluateAverages(j: number): void {
    const { input, patch } = this.task;
    this.equation.alongAxes!(this.averageFluxes, this.averageSpeeds, input, this.slotOf(-2, j), patch.cells[0] + 4);
  }

  private evaluateRow(kind: number, j: number): void {
    const { equation, nodes, task } = this;
    const inX = this.fluxes[0];
    const inY = this.fluxes[1];
    const speedsX = this.speeds[0];
    const speedsY = this.speeds[1];
    const a = NODE_OFFSETS[kind][0];
    const first = kind * task.slots + this.slotOf(-1, j);
    if (equation.alongAxes)
      return equation.alongAxes(this.fluxes, this.speeds, nodes, first, task.patch.cells[0] + 3 - a);
    const site = this.siteAt(a / 2, j + NODE_OFFSETS[kind][1] / 2);
    const left = site.x;
    for (let i = -1, node = first; i <= task.patch.cells[0] + 1 - a; i++, node++) {
      const at = node * equation.size;
      site.x = left + i * this.widths[0];
      speedsX[node] = equation.speed(nodes, at, 1, 0, site);
      speedsY[node] = equation.speed(nodes, at, 0, 1, site);
      equation.flux(inX, at, nodes, at, 1, 0, site);
      equation.flux(inY, at, nodes, at, 0, 1, site);
    }
  }

  /** Writes the centre values of some cells in a row: Duan et al. (2024), equation (24). */
  writeCentres(out: Float64Array, o: number, slot: number, count: number, curvature: number): void {
    const { design } = this;
    const { input, slots, patch } = this.task;
    const { size } = design;
    const up = patch.pitch * size;
    const plane = slots * size;
    const end = (slot + count) * size;
    for (let at = slot * size; at < end; at++, o++) {
      const corner = (at + CORNER * plane) | 0;
      const west = (at + WEST * plane) | 0;
      const south = (at + SOUTH * plane) | 0;
      const above = (corner + up) | 0;
      const average = input[at];
      const midpoints = input[west] + input[(west + size) | 0] + (input[south] + input[(south + up) | 0]) - 4 * average;
      const corners =
        input[corner] + input[(above + size) | 0] + (input[(corner + size) | 0] + input[above]) - 4 * average;
      out[o] = average - 0.25 * midpoints - 0.0625 * corners;
      if (curvature === 0) continue;
      // The mean over a ring exceeds the plain one by curvature/12 of the rise from the south edge to the north.
      const ends = input[above] - input[corner] + (input[above + size] - input[corner + size]);
      out[o] -= (curvature / 32) * (ends + 4 * (input[south + up] - input[south]));
    }
  }

  private findCentres(slot: number, count: number, curvature: number): void {
    const { design } = this;
    this.writeCentres(this.nodes, slot * design.size, slot, count, curvature);
    if (design.limiter !== 'none') this.limitCentres(slot, count);
  }

  private limitCentres(first: number, count: number): void {
    const { nodes, equation, isGas, pressures, rowRoom: centrePressures } = this;
    const { input } = this.task;
    const { size } = equation;
    const share = THRESHOLDS.floorShare;
    if (isGas) equation.gasPressures!(centrePressures, 0, nodes, first * size, count);
    for (let n = 0, slot = first, at = first * size; n < count; n++, slot++, at += size) {
      if (
        isGas &&
        isClearlySafe(nodes[at] - share * input[at], centrePressures[n] - share * pressures[slot], input[at + size - 1])
      )
        continue;
      this.admissibility.limitTowards(nodes, at, input, at, share);
      this.speedCap?.tameCentre(nodes, slot);
    }
  }
}
