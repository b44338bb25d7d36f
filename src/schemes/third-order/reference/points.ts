import { Admissibility } from '../../../equations/admissibility.js';
import type { Source } from '../../../equations/source.js';
import { AVERAGE, CORNER, NODE_OFFSETS, SOUTH, WEST } from '../../cartesian/layout.js';
import { SOLID } from '../../cartesian/patches.js';
import type { DataRange } from '../../data-range.js';
import { PointDifferences } from './differences.js';
import type { Lattice } from './lattice.js';

/** By kind and axis: the kind of the next node, and the cells that bury the half line behind and ahead. */
const LINES = new Map([
  [
    CORNER,
    [
      SOUTH,
      SOLID.west | SOLID.southWest,
      SOLID.own | SOLID.south,
      WEST,
      SOLID.south | SOLID.southWest,
      SOLID.own | SOLID.west,
    ],
  ],
  [WEST, [AVERAGE, SOLID.west, SOLID.own, CORNER, 0, 0]],
  [SOUTH, [CORNER, 0, 0, AVERAGE, SOLID.south, SOLID.own]],
]);
const LINE_TABLE = Int32Array.from(NODE_OFFSETS.flatMap((_, kind) => LINES.get(kind) ?? [0, 0, 0, 0, 0, 0]));

/** What a forward-Euler stage adds to a point value. */
export class PointUpdate {
  private readonly lines: readonly PointDifferences[];
  private readonly admissibility: Admissibility;
  private readonly term: Float64Array;
  private readonly place = new Float64Array(2);
  private at = 0;
  private readonly candidate: Float64Array;
  private readonly values = new Float64Array(4);
  private readonly oldValues = new Float64Array(4);

  constructor(
    private readonly lattice: Lattice,
    private readonly range: DataRange,
    private readonly source?: Source,
  ) {
    this.lines = [new PointDifferences(lattice), new PointDifferences(lattice)];
    this.admissibility = new Admissibility(lattice.equation);
    [this.term, this.candidate] = [0, 1].map(() => new Float64Array(lattice.equation.size));
  }

  /** Chooses the point that the next calls are about. */
  select(kind: number, i: number, j: number): void {
    const { lattice, place } = this;
    const slot = lattice.slotOf(i, j);
    this.at = (kind * lattice.task.slots + slot) * lattice.design.size;
    place[0] = i + NODE_OFFSETS[kind][0] / 2;
    place[1] = j + NODE_OFFSETS[kind][1] / 2;
    this.selectLines(kind, slot, place[0], place[1]);
  }

  highChange(out: Float64Array): void {
    const { lattice, term, at, place } = this;
    const { design, task, nodes } = lattice;
    this.transport(out, true);
    if (design.addsFluxDivergence) {
      lattice.equation.fluxDivergence!(term, 0, nodes, at, lattice.siteAt(place[0], place[1]));
      for (let k = 0; k < design.size; k++) out[k] -= task.dt * term[k];
    }
    if (design.bounds) this.keepBounds(out, nodes[at]);
    if (this.source) this.addSource(out, this.source);
  }

  lowChange(out: Float64Array): void {
    this.transport(out, false);
    if (this.source) this.addSource(out, this.source);
  }

  needsHelp(change: Float64Array): boolean {
    const { candidate, values, oldValues, at } = this;
    const { equation, design, nodes } = this.lattice;
    for (let k = 0; k < design.size; k++) candidate[k] = nodes[at + k] + change[k];
    if (!this.admissibility.isSafe(candidate, 0)) return true;
    if (design.limiter !== 'blend') return false;
    equation.monitor(values, candidate, 0);
    equation.monitor(oldValues, nodes, at);
    for (let k = 0; k < design.positiveCount; k++)
      if (values[k] < design.tolerances.pointDrop * oldValues[k]) return true;
    return false;
  }

  private selectLines(kind: number, slot: number, x: number, y: number): void {
    const { task, strides } = this.lattice;
    const solids = this.lattice.solidsAt(slot);
    for (let axis = 0, row = 6 * kind; axis < 2; axis++, row += 3) {
      const behind = LINE_TABLE[row + 1];
      const ahead = LINE_TABLE[row + 2];
      const isAlongEdge = behind === 0;
      const solidSide = isAlongEdge ? 0 : (solids & behind) === behind ? -1 : (solids & ahead) === ahead ? 1 : 0;
      const next = LINE_TABLE[row] * task.slots + slot + (isAlongEdge ? strides[axis] : 0);
      this.lines[axis].select(kind * task.slots + slot, next, axis, isAlongEdge, solidSide, x, y);
    }
  }

  private transport(out: Float64Array, isHigh: boolean): void {
    const { term } = this;
    const { ratios, design, equation, nodes } = this.lattice;
    const inX = this.lines[0];
    const inY = this.lines[1];
    if (isHigh) {
      inX.high(out);
      inY.high(term);
    } else {
      inX.low(out);
      inY.low(term);
    }
    for (let k = 0; k < design.size; k++) out[k] = -ratios[0] * out[k] - ratios[1] * term[k];
    if (!design.divergenceOnPoints) return;
    equation.divergence!.source(term, 0, nodes, this.at);
    for (let k = 0; k < design.size; k++) out[k] -= (ratios[0] * inX.field + ratios[1] * inY.field) * term[k];
  }

  private addSource(out: Float64Array, source: Source): void {
    const { lattice, term, place } = this;
    source.evaluate(term, 0, lattice.nodes, this.at, lattice.siteAt(place[0], place[1]));
    for (let k = 0; k < term.length; k++) out[k] += lattice.task.dt * term[k];
  }

  private keepBounds(out: Float64Array, own: number): void {
    let { lowest, highest } = this.range;
    if (this.lattice.design.bounds === 'local') {
      const inX = this.lines[0].gather();
      const inY = this.lines[1].gather();
      lowest = Math.min(own, inX[0], inX[4], inY[0], inY[4]);
      highest = Math.max(own, inX[0], inX[4], inY[0], inY[4]);
    }
    out[0] = Math.min(Math.max(out[0], lowest - own), highest - own);
  }
}
