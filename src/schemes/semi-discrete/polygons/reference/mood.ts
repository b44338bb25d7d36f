import { NONE } from '../../../../mesh/edges.js';
import { hasContacts } from '../../../../numerics/limiting/thresholds.js';
import { Contact } from './contact.js';
import { combine, outrunsCells, vectors, type Context, type StageData } from './context.js';
import { Detector } from './detector.js';
import type { Fluxes } from './fluxes.js';

/** One pass of detection and repair after each stage. WGSL: shaders/schemes/semi-discrete/polygons/mood.wgsl.ts. */
export class Mood {
  readonly isReplaced: Uint8Array;
  private readonly detector: Detector;
  private readonly contact?: Contact;
  private readonly trial: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly fluxes: Fluxes,
    private readonly sources: Float64Array,
  ) {
    const { layout, problem } = context.tables;
    this.isReplaced = new Uint8Array(layout.unknowns);
    this.detector = new Detector(context);
    if (hasContacts(problem.equation)) this.contact = new Contact(context, fluxes, this.detector);
    [this.trial] = vectors(1, problem.equation.size);
  }

  /** Replaces the troubled parts of a stage's output. `jumps` are those of the conserved variables. */
  apply(data: StageData, jumps: Float64Array): void {
    const { tables, lowOrder, pointwise } = this.context;
    const { cellCount, unknowns, edgeCorners, twins, cells } = tables.layout;
    const { size } = pointwise.equation;
    this.detector.survey(data.input, jumps);
    this.markLostPoints(data);
    for (let cell = 0; cell < cellCount; cell++) {
      const isUnsafe = this.hasUnsafeSide(data, cell);
      if (this.inspect(data, cell) || isUnsafe) lowOrder[cell] = 1;
      else if (this.contact) lowOrder[cell] = Math.max(lowOrder[cell], 1 - this.contact.shareAtContact(data, cell));
    }
    for (let point = cellCount; point < unknowns; point++) if (this.isReplaced[point]) this.replacePoint(data, point);
    for (let edge = 0; edge < edgeCorners.length; edge++) {
      const twin = twins[edgeCorners[edge]];
      const share = Math.max(lowOrder[cells[edgeCorners[edge]]], twin === NONE ? 0 : lowOrder[cells[twin]]);
      if (share === 0) continue;
      this.fluxes.findLow(data.input, edge);
      this.fluxes.mixLow(edge, share);
    }
    for (let cell = 0; cell < cellCount; cell++) {
      this.fluxes.change(data, cell);
      combine(data, cell, size);
    }
  }

  /** Marks the points that are unsafe or too fast, and flags their cells. */
  private markLostPoints({ input, changes }: StageData): void {
    const { tables, pointwise, lowOrder, pointSlots } = this.context;
    const { unknowns, cellCount, cells } = tables.layout;
    const { trial } = this;
    for (let point = cellCount; point < unknowns; point++) {
      for (let k = 0, at = point * trial.length; k < trial.length; k++, at++) trial[k] = input[at] + changes[at];
      pointwise.moveTo(point);
      const isLost = !pointwise.admissibility.isSafe(trial, 0) || outrunsCells(this.context, trial, input, point);
      this.isReplaced[point] = Number(isLost);
      for (let n = pointSlots.starts[point]; isLost && n < pointSlots.starts[point + 1]; n++) {
        lowOrder[cells[pointSlots.items[n] >> 1]] = 1;
      }
    }
  }

  private hasUnsafeSide({ input, dt }: StageData, cell: number): boolean {
    const { tables, pointwise } = this.context;
    const step = tables.stepOf(cell, dt);
    const { mesh, cornerEdges, inradii } = tables.layout;
    const { trial, fluxes } = this;
    pointwise.moveTo(cell);
    for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
      fluxes.sideState(
        trial,
        input,
        corner,
        fluxes.values,
        cornerEdges[corner] * fluxes.low.length,
        (2 * step) / inradii[cell],
      );
      for (let k = 0; k < trial.length; k++) trial[k] += step * this.sources[cell * trial.length + k];
      if (!pointwise.admissibility.isSafe(trial, 0)) return true;
    }
    return false;
  }

  /** Marks the points of a cell that stray, and tells if there are any. */
  private inspect(data: StageData, cell: number): boolean {
    const { tables, pointwise } = this.context;
    const { mesh, slotPoints } = tables.layout;
    let isTroubled = false;
    for (let q = 0; q < pointwise.equation.monitored.length; q++) {
      if (!this.detector.isRough(cell, q)) continue;
      for (let slot = 2 * mesh.cellStarts[cell]; slot < 2 * mesh.cellStarts[cell + 1]; slot++) {
        if (!this.detector.strays(data, slotPoints[slot], q)) continue;
        this.isReplaced[slotPoints[slot]] = 1;
        isTroubled = true;
      }
    }
    return isTroubled;
  }

  /** A point takes the mean of its cells' old averages, weighted by the inverse of their distance. */
  private replacePoint(data: StageData, point: number): void {
    const { tables, layer } = this.context;
    const { starts, items } = this.context.pointSlots;
    const { trial } = this;
    let total = 0;
    trial.fill(0);
    for (let n = starts[point]; n < starts[point + 1]; n++) {
      const slot = items[n];
      const i = tables.layout.cells[slot >> 1] * trial.length;
      const weight = 1 / Math.hypot(tables.slots.x[slot], tables.slots.y[slot]);
      const factor = weight * (layer?.levelFactor(data.input[i], slot) ?? 1);
      for (let k = 0; k < trial.length; k++) trial[k] += factor * data.input[i + k];
      total += weight;
    }
    for (let k = 0, at = point * trial.length; k < trial.length; k++, at++)
      data.changes[at] = trial[k] / total - data.input[at];
    combine(data, point, trial.length);
  }
}
