import { Admissibility } from '../../../../numerics/limiting/admissibility.js';
import type { DataRange } from '../../../../numerics/limiting/data-range.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import { TracerBounds } from '../../../../numerics/limiting/tracer-bounds.js';
import type { Attempt } from '../../../../numerics/time/reference-solver.js';
import { combineStage } from '../../../../numerics/time/stage.js';
import type { Problem } from '../../../../solver/problem.js';
import type { Fault } from '../../../../solver/solver.js';
import type { TransportWork } from '../../../../storage/grid/edge-fields.js';
import { AVERAGE, CORNER, NODE_OFFSETS, SOUTH, WEST } from '../../../../storage/grid/layout.js';
import { MARKS, SOLID } from '../../../../storage/grid/patches.js';
import { BURIED_BY } from '../../../../storage/grid/reference-patches.js';
import type { Design } from '../design.js';
import { Balance, CORRECTIONS, INTERIOR } from './balance.js';
import { Blend } from './blend.js';
import { ClearCells } from './clear-cells.js';
import { DiffusionStage } from './diffusion.js';
import { Lattice, type StageTask } from './lattice.js';
import { MoodLimiter, type CellLimiter } from './mood.js';
import { PointUpdate } from './points.js';
import { Transport } from './transport.js';

/** The bits of a mark. */
const [LIMITED, FIRST_ORDER] = [1, 2];

/** A Runge-Kutta stage in f64. Its twin is shaders/schemes/semi-discrete/grid/stage.wgsl.ts. */
export class ReferenceStage {
  readonly lattice: Lattice;
  readonly balance: Balance;
  /** Per slot, the share of each correction that its cell can take. */
  readonly allowances: Float64Array;
  private readonly transport?: Transport;
  private readonly limiter?: CellLimiter;
  private readonly points: PointUpdate;
  private readonly admissibility: Admissibility;
  private readonly change: Float64Array;
  private readonly high: Float64Array;
  private readonly weights = new Float64Array(CORRECTIONS);
  private clearCells?: ClearCells;
  /** The changes of a row of nodes, and the same from the cell before the first on. */
  private row = new Float64Array();
  private rowWithRing = new Float64Array();
  /** For the nodes of `row`: whether they are known to need neither a limiter nor a repair. */
  private isClear: Uint8Array = new Uint8Array();
  private readonly firstOrderRows = new Set<number>();
  private fault?: Fault;
  private sensed = 0;

  constructor(problem: Problem, design: Design, range: DataRange, mostSlots: number) {
    const { equation, source } = problem;
    this.lattice = new Lattice(equation, design, mostSlots, design.tracers && new TracerBounds(problem, range));
    this.lattice.diffused = equation.diffusion && new DiffusionStage(this.lattice, equation.diffusion);
    this.balance = new Balance(this.lattice, source);
    const Limiter = { mood: MoodLimiter, blend: Blend, none: undefined }[design.limiter];
    this.limiter = Limiter && new Limiter(this.lattice, this.balance, range);
    this.allowances = new Float64Array(this.limiter ? CORRECTIONS * mostSlots : 0);
    if (design.isTransported) this.transport = new Transport(this.lattice, this.balance.edges, this.allowances);
    this.points = new PointUpdate(this.lattice, range, source);
    this.admissibility = new Admissibility(equation);
    this.change = new Float64Array(equation.size);
    this.high = new Float64Array(equation.size);
  }

  /** With constrained transport it fills `work`, and `EdgeFields` must then finish the midpoints and the averages. */
  run(task: StageTask, work?: TransportWork): Attempt {
    this.fault = undefined;
    this.sensed = 0;
    this.firstOrderRows.clear();
    if (this.isClear.length !== task.patch.pitch - 1) this.makeRoom(task.patch.pitch);
    this.lattice.update(task);
    this.lattice.diffused?.update();
    this.balance.edges.update();
    this.limiter?.update();
    // Each row goes through all the parts of a stage while the processor still has it in its cache.
    const ny = task.patch.cells[1];
    let limited = 0;
    for (let j = -3; j <= ny; j++) {
      if (j < ny) this.lattice.updateRow(j + 2);
      if (j >= -2) this.balance.edges.updateRow(j + 1);
      if (j >= -1) limited += this.proposeAverages(j);
      if (j < 0) continue;
      this.updatePoints(CORNER, j);
      this.updatePoints(SOUTH, j);
      if (j < ny) this.updatePoints(WEST, j);
    }
    if (this.limiter) this.limitAverages();
    this.transport?.prepare(work!);
    return { limited, sensed: this.sensed, fault: this.fault };
  }

  private makeRoom(pitch: number): void {
    const { lattice, limiter } = this;
    const { size } = lattice.design;
    this.rowWithRing = new Float64Array(pitch * size);
    this.row = this.rowWithRing.subarray(size);
    if (lattice.isGas && limiter instanceof MoodLimiter && ClearCells.serves(lattice.design))
      this.clearCells = new ClearCells(lattice, this.balance.edges, limiter.mood, pitch);
    this.isClear = this.clearCells?.isClear.subarray(1) ?? new Uint8Array(pitch - 1);
  }

  /** Writes the third-order averages of a row, marks the cells for which they will not do, and counts those. */
  private proposeAverages(j: number): number {
    const { lattice, limiter, row } = this;
    const [nx, ny] = lattice.task.patch.cells;
    const ring = limiter ? 1 : 0;
    if (j < -ring || j >= ny + ring) return 0;
    let limited = 0;
    if (this.balance.isPlain) this.balance.plainRow(row, j, nx);
    else if (this.clearCells) limited = this.proposeRow(this.clearCells, j);
    else for (let i = -ring; i < nx + ring; i++) limited += this.proposeAverage(i, j);
    if (j >= 0 && j < ny) this.store(AVERAGE, lattice.slotOf(0, j), row, nx, this.isClear);
    return limited;
  }

  /** `proposeAverage` for the cells of a row that are not clear. */
  private proposeRow(cells: ClearCells, j: number): number {
    const { lattice, balance } = this;
    const { patch, words, slots } = lattice.task;
    const [nx, ny] = patch.cells;
    const first = lattice.slotOf(-1, j);
    cells.update(this.rowWithRing, first, nx + 2);
    this.allowances.fill(1, CORRECTIONS * first, CORRECTIONS * (first + nx + 2));
    words.fill(0, MARKS * slots + first, MARKS * slots + first + nx + 2);
    let limited = 0;
    for (let i = -1, slot = first; i <= nx; i++, slot++) {
      if (!cells.isClear[i + 1] || lattice.solidsAt(slot) !== 0) limited += this.proposeAverage(i, j);
      else if (i >= 0 && i < nx && j >= 0 && j < ny && balance.edges.isSensed(slot)) this.sensed++;
    }
    return limited;
  }

  private proposeAverage(i: number, j: number): number {
    const { lattice, limiter, change, weights } = this;
    const { patch, words, slots } = lattice.task;
    const slot = lattice.slotOf(i, j);
    const sides = (i < 0 ? 1 : i >= patch.cells[0] ? 2 : 0) | (j < 0 ? 4 : j >= patch.cells[1] ? 8 : 0);
    const isInFlow = (sides & patch.boundarySides) === 0 && (lattice.solidsAt(slot) & SOLID.own) === 0;
    if (isInFlow) {
      this.balance.update(i, j);
      this.balance.highChange(change);
      if (sides === 0 && this.balance.edges.isSensed(slot)) this.sensed++;
    }
    if (isInFlow) limiter?.weigh(weights, slot, change);
    if (isInFlow && this.transport) this.balance.removeDivergenceSource(change);
    for (let k = 0; k < change.length && sides === 0; k++) this.row[i * change.length + k] = isInFlow ? change[k] : 0;
    if (!limiter) return 0;
    let mark = 0;
    for (let part = 0; part < CORRECTIONS; part++) {
      // The GPU's marks hold weights in these steps.
      const steps = part === INTERIOR ? 16 : 32;
      this.allowances[CORRECTIONS * slot + part] = isInFlow ? Math.floor(steps * weights[part]) / steps : 1;
      if (isInFlow && weights[part] < 1) mark = LIMITED;
    }
    if (isInFlow && weights[INTERIOR] === 0) mark |= FIRST_ORDER;
    if (mark & FIRST_ORDER) this.firstOrderRows.add(j);
    words[MARKS * slots + slot] = mark;
    return sides === 0 ? mark & LIMITED : 0;
  }

  /** Rewrites the averages in and beside marked cells. */
  private limitAverages(): void {
    const { lattice, allowances, weights } = this;
    const { patch, words } = lattice.task;
    for (let j = 0; j < patch.cells[1]; j++) {
      for (let i = 0; i < patch.cells[0]; i++) {
        const slot = lattice.slotOf(i, j);
        const marks =
          words[slot] | words[slot - 1] | words[slot + 1] | words[slot - patch.pitch] | words[slot + patch.pitch];
        if (marks === 0 || lattice.solidsAt(slot) & SOLID.own) continue;
        for (let part = 0; part < CORRECTIONS; part++) weights[part] = allowances[CORRECTIONS * slot + part];
        for (let side = 0; side < 4; side++) {
          const neighbour = slot + (side & 1 ? 1 : -1) * lattice.strides[side >> 1];
          weights[side] = Math.min(weights[side], allowances[CORRECTIONS * neighbour + (side ^ 1)]);
        }
        this.balance.update(i, j);
        this.balance.weightedChange(this.change, weights);
        if (this.transport) this.balance.removeDivergenceSource(this.change, weights);
        const at = this.store(AVERAGE, slot, this.change, 1);
        if (!this.transport) this.vetoUnlessAdmissible(at, i + 0.5, j + 0.5);
      }
    }
  }

  private updatePoints(kind: number, j: number): void {
    const { lattice, points, row, isClear } = this;
    const { design, task } = lattice;
    const { patch, words } = task;
    const a = NODE_OFFSETS[kind][0];
    const b = NODE_OFFSETS[kind][1];
    const count = patch.cells[0] + 1 - a;
    const first = lattice.slotOf(0, j);
    const isBuried = (slot: number): boolean => (lattice.solidsAt(slot) & BURIED_BY[kind]) === BURIED_BY[kind];
    points.highRow(row, kind, j, count);
    for (let i = 0; i < count && design.hasObstacles; i++)
      if (isBuried(first + i)) row.fill(0, i * design.size, (i + 1) * design.size);
    const areAllClear = this.clearCells?.advancePoints(isClear, row, kind, first, count);
    if (!areAllClear) this.store(kind, first, row, count, isClear);
    if (!this.limiter || (areAllClear && !this.firstOrderRows.has(j) && !this.firstOrderRows.has(j - 1))) return;
    const west = 1 - a;
    const south = (1 - b) * patch.pitch;
    for (let i = 0, slot = first; i < count; i++, slot++) {
      const touching = words[slot] | words[slot - west] | words[slot - south] | words[slot - west - south];
      const needsHelp =
        ((touching & FIRST_ORDER) !== 0 && design.limiter === 'mood') ||
        (!isClear[i] && points.needsHelp(row, i * design.size, kind, slot));
      if (needsHelp && !isBuried(slot)) this.vetoUnlessAdmissible(this.helpPoint(kind, i, j), i + a / 2, j + b / 2);
    }
  }

  /** Stores the first-order point value. Blend keeps as much of the third-order one as stays positive. */
  private helpPoint(kind: number, i: number, j: number): number {
    const { high, change, lattice } = this;
    const { design, task, equation } = lattice;
    const slot = lattice.slotOf(i, j);
    const at = (kind * task.slots + slot) * design.size;
    for (let k = 0; k < design.size; k++) high[k] = task.output[at + k];
    this.points.lowChange(change, kind, i, j);
    this.store(kind, slot, change, 1);
    if (design.limiter !== 'blend' || design.capsSpeeds || !high.every(Number.isFinite)) return at;
    this.admissibility.limitTowards(high, 0, task.output, at, THRESHOLDS.floorShare);
    equation.repair?.(high, 0);
    task.output.set(high, at);
    return at;
  }

  /** Combines the changes of some nodes in a row with the start of the step, and returns where the results stand. */
  private store(kind: number, slot: number, changes: Float64Array, count: number, isClear?: Uint8Array): number {
    const { equation, task } = this.lattice;
    const first = (kind * task.slots + slot) * equation.size;
    combineStage(task, task.weight, first, first + count * equation.size, changes, 0);
    if (!equation.repair || (kind === AVERAGE && this.transport)) return first;
    for (let n = 0; n < count; n++) if (!isClear?.[n]) equation.repair(task.output, first + n * equation.size);
    return first;
  }

  private vetoUnlessAdmissible(at: number, i: number, j: number): void {
    const { output } = this.lattice.task;
    if (this.fault || this.admissibility.isAdmissible(output, at)) return;
    const { x, y } = this.lattice.siteAt(i, j);
    this.fault = { state: output.slice(at, at + this.change.length), x, y };
  }
}
