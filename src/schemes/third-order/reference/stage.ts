import { Admissibility } from '../../../equations/admissibility.js';
import { AVERAGE, CORNER, NODE_OFFSETS, SOUTH, WEST } from '../../cartesian/layout.js';
import { MARKS, SOLID } from '../../cartesian/patches.js';
import { BURIED_BY } from '../../cartesian/reference-patches.js';
import type { DataRange } from '../../data-range.js';
import type { Problem } from '../../problem.js';
import type { Attempt } from '../../reference-solver.js';
import type { Fault } from '../../solver.js';
import type { Design } from '../design.js';
import { Balance, CORRECTIONS } from './balance.js';
import { Blend } from './blend.js';
import { Lattice, type StageTask } from './lattice.js';
import { Mood, type CellLimiter } from './mood.js';
import { PointUpdate } from './points.js';

/** A Runge-Kutta stage in f64. Its twin is shaders/schemes/third-order/stage.wgsl.ts. */
export class ReferenceStage {
  readonly lattice: Lattice;
  readonly balance: Balance;
  /** Per slot, the share of each correction that its cell can take. */
  readonly allowances: Float64Array;
  private readonly limiter?: CellLimiter;
  private readonly points: PointUpdate;
  private readonly admissibility: Admissibility;
  private readonly change: Float64Array;
  private readonly high: Float64Array;
  private readonly weights = new Float64Array(CORRECTIONS);
  private fault?: Fault;

  constructor({ equation, source }: Problem, design: Design, range: DataRange, mostSlots: number) {
    this.lattice = new Lattice(equation, design, mostSlots);
    this.balance = new Balance(this.lattice, source);
    const Limiter = { mood: Mood, blend: Blend, none: undefined }[design.limiter];
    this.limiter = Limiter && new Limiter(this.lattice, this.balance, range);
    this.allowances = new Float64Array(this.limiter ? CORRECTIONS * mostSlots : 0);
    this.points = new PointUpdate(this.lattice, range, source);
    this.admissibility = new Admissibility(equation);
    this.change = new Float64Array(equation.size);
    this.high = new Float64Array(equation.size);
  }

  run(task: StageTask): Attempt {
    this.fault = undefined;
    this.lattice.update(task);
    this.balance.edges.update();
    this.limiter?.update();
    const limited = this.proposeAverages();
    if (this.limiter) this.limitAverages();
    for (const kind of [CORNER, WEST, SOUTH]) this.updatePoints(kind);
    return { limited, fault: this.fault };
  }

  /** Writes the third-order averages, marks the cells for which they will not do, and counts those. */
  private proposeAverages(): number {
    const { lattice, limiter, change, weights } = this;
    const { patch, words, slots } = lattice.task;
    const [nx, ny] = patch.cells;
    const ring = limiter ? 1 : 0;
    let limited = 0;
    for (let j = -ring; j < ny + ring; j++) {
      for (let i = -ring; i < nx + ring; i++) {
        const slot = lattice.slotOf(i, j);
        const sides = (i < 0 ? 1 : i >= nx ? 2 : 0) | (j < 0 ? 4 : j >= ny ? 8 : 0);
        const isInFlow = (sides & patch.boundarySides) === 0 && (lattice.solidsAt(slot) & SOLID.own) === 0;
        if (isInFlow) {
          this.balance.update(i, j);
          this.balance.highChange(change);
          if (sides === 0) this.store(AVERAGE, slot);
        }
        if (!limiter) continue;
        if (isInFlow) limiter.weigh(weights, slot, change);
        let mark = 0;
        for (let part = 0; part < CORRECTIONS; part++) {
          this.allowances[CORRECTIONS * slot + part] = isInFlow ? weights[part] : 1;
          if (isInFlow && weights[part] < 1) mark = 1;
        }
        words[MARKS * slots + slot] = mark;
        if (sides === 0) limited += mark;
      }
    }
    return limited;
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
        this.vetoUnlessAdmissible(this.store(AVERAGE, slot), i + 0.5, j + 0.5);
      }
    }
  }

  private updatePoints(kind: number): void {
    const { lattice, points, change } = this;
    const { patch, words } = lattice.task;
    const [a, b] = NODE_OFFSETS[kind];
    const [west, south] = [1 - a, (1 - b) * patch.pitch];
    const followsCells = lattice.design.limiter === 'mood';
    for (let j = 0; j <= patch.cells[1] - b; j++) {
      for (let i = 0; i <= patch.cells[0] - a; i++) {
        const slot = lattice.slotOf(i, j);
        if ((lattice.solidsAt(slot) & BURIED_BY[kind]) === BURIED_BY[kind]) continue;
        const isFlagged =
          followsCells && (words[slot] | words[slot - west] | words[slot - south] | words[slot - west - south]) !== 0;
        points.select(kind, i, j);
        if (!isFlagged) {
          points.highChange(change);
          this.store(kind, slot);
          if (!this.limiter || !points.needsHelp(change)) continue;
        }
        this.vetoUnlessAdmissible(this.helpPoint(kind, slot), i + a / 2, j + b / 2);
      }
    }
  }

  /** Stores the first-order point value. Blend keeps as much of the third-order one as stays positive. */
  private helpPoint(kind: number, slot: number): number {
    const { high } = this;
    const { design, task, equation } = this.lattice;
    const at = (kind * task.slots + slot) * design.size;
    for (let k = 0; k < design.size; k++) high[k] = task.output[at + k];
    this.points.lowChange(this.change);
    this.store(kind, slot);
    if (design.limiter !== 'blend' || !high.every(Number.isFinite)) return at;
    this.admissibility.limitTowards(high, 0, task.output, at, design.tolerances.floorShare);
    equation.repair?.(high, 0);
    task.output.set(high, at);
    return at;
  }

  /** Combines `change` with the start of the step, and returns where the result stands. */
  private store(kind: number, slot: number): number {
    const { equation, task } = this.lattice;
    const { start, input, output, weight } = task;
    const at = (kind * task.slots + slot) * equation.size;
    for (let k = 0; k < equation.size; k++) {
      output[at + k] = start[at + k] + weight * (input[at + k] - start[at + k] + this.change[k]);
    }
    equation.repair?.(output, at);
    return at;
  }

  private vetoUnlessAdmissible(at: number, i: number, j: number): void {
    const { output } = this.lattice.task;
    if (this.fault || this.admissibility.isAdmissible(output, at)) return;
    const { x, y } = this.lattice.siteAt(i, j);
    this.fault = { state: output.slice(at, at + this.change.length), x, y };
  }
}
