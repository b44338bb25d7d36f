import { NONE } from '../../../../mesh/edges.js';
import { ContactBounds } from '../../../../numerics/limiting/contacts.js';
import { hasContacts } from '../../../../numerics/limiting/thresholds.js';
import { SETTINGS } from '../settings.js';
import { combine, outrunsCells, vectors, type Context, type StageData } from './context.js';
import type { Fluxes } from './fluxes.js';

/** One pass of detection and repair after each stage. WGSL: shaders/schemes/semi-discrete/polygons/mood.wgsl.ts. */
export class Mood {
  private readonly isReplaced: Uint8Array;
  /** Per unknown, the monitored quantities at the stage's start. */
  private readonly monitored: Float64Array;
  /** Per edge, the jump of each quantity's gradient, beyond its rounding noise. */
  private readonly jumps: Float64Array;
  private readonly count: number;
  private readonly range = new Float64Array(2);
  private readonly lanes = new Float64Array(4);
  private readonly noise = new Float64Array(4);
  private readonly trial: Float64Array;
  private readonly bounds?: ContactBounds;
  /** What third order adds to the density of the cell at hand, through each side. */
  private readonly corrections: number[] = [];

  constructor(
    private readonly context: Context,
    private readonly fluxes: Fluxes,
    private readonly sources: Float64Array,
  ) {
    const { layout, problem } = context.tables;
    this.count = problem.equation.monitored.length;
    this.isReplaced = new Uint8Array(layout.unknowns);
    this.monitored = new Float64Array(layout.unknowns * this.count);
    this.jumps = new Float64Array(layout.edgeCorners.length * this.count);
    this.bounds = hasContacts(problem.equation) ? new ContactBounds(problem.equation) : undefined;
    [this.trial] = vectors(1, problem.equation.size);
  }

  /** Replaces the troubled parts of a stage's output. `jumps` are those of the conserved variables. */
  apply(data: StageData, jumps: Float64Array): void {
    const { tables, lowOrder, pointwise } = this.context;
    const { cellCount, unknowns, edgeCorners, twins, cells } = tables.layout;
    const { size } = pointwise.equation;
    this.survey(data, jumps);
    for (let cell = 0; cell < cellCount; cell++) {
      const isUnsafe = this.hasUnsafeSide(data, cell);
      if (this.inspect(data, cell) || isUnsafe) lowOrder[cell] = 1;
      else if (this.bounds) lowOrder[cell] = Math.max(lowOrder[cell], 1 - this.shareAtContact(this.bounds, data, cell));
    }
    for (let point = cellCount; point < unknowns; point++) if (this.isReplaced[point]) this.replace(data, point);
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

  /** Monitors every unknown, measures the jumps, and flags the cells of unsafe points. */
  private survey({ input, changes }: StageData, jumps: Float64Array): void {
    const { tables, pointwise, lowOrder, pointSlots } = this.context;
    const { unknowns, cellCount, firstMiddle, edgeCorners, twins, cells } = tables.layout;
    const { equation } = pointwise;
    const { size } = equation;
    const { lanes, noise, trial, count, monitored } = this;
    for (let unknown = 0; unknown < unknowns; unknown++) {
      const i = unknown * size;
      equation.monitor(lanes, input, i);
      for (let q = 0; q < count; q++) monitored[unknown * count + q] = lanes[q];
      if (unknown < cellCount) continue;
      for (let k = 0; k < size; k++) trial[k] = input[i + k] + changes[i + k];
      pointwise.moveTo(unknown);
      this.isReplaced[unknown] = Number(
        !pointwise.admissibility.isSafe(trial, 0) || outrunsCells(this.context, trial, input, unknown),
      );
      for (let n = pointSlots.starts[unknown]; this.isReplaced[unknown] && n < pointSlots.starts[unknown + 1]; n++) {
        lowOrder[cells[pointSlots.items[n] >> 1]] = 1;
      }
      const edge = unknown - firstMiddle;
      if (edge < 0 || twins[edgeCorners[edge]] === NONE) continue;
      for (let k = 0; k < size; k++) trial[k] = input[i + k] + SETTINGS.probe * jumps[i + k];
      equation.monitor(lanes, trial, 0);
      equation.monitorScale(noise, input, i);
      for (let q = 0; q < count; q++) {
        const moved = Math.abs(lanes[q] - monitored[unknown * count + q]);
        this.jumps[edge * count + q] = (moved - 4 * Number.EPSILON * noise[q]) / SETTINGS.probe;
      }
    }
  }

  private hasUnsafeSide({ input, dt }: StageData, cell: number): boolean {
    const { tables, pointwise } = this.context;
    const step = this.context.tables.stepOf(cell, dt);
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

  /** Marks the points that leave their range in a quantity in which the cell is rough, and tells if there are any. */
  private inspect({ start, output, stage }: StageData, cell: number): boolean {
    const { tables, pointwise } = this.context;
    const { mesh, slotPoints } = tables.layout;
    const { trial, lanes, range } = this;
    let isTroubled = false;
    for (let q = 0; q < this.count; q++) {
      if (!this.isRough(cell, q)) continue;
      for (let slot = 2 * mesh.cellStarts[cell]; slot < 2 * mesh.cellStarts[cell + 1]; slot++) {
        const i = slotPoints[slot] * trial.length;
        for (let k = 0; k < trial.length; k++) trial[k] = start[i + k] + (output[i + k] - start[i + k]) / stage.weight;
        pointwise.equation.monitor(lanes, trial, 0);
        this.clearRange();
        this.includeCellsOf(slotPoints[slot], q);
        const slack = SETTINGS.rangeSlack * this.scale(q);
        if (lanes[q] >= range[0] - slack && lanes[q] <= range[1] + slack) continue;
        this.isReplaced[slotPoints[slot]] = 1;
        isTroubled = true;
      }
    }
    return isTroubled;
  }

  /** The largest jump of the density's gradient on a cell's edges, among those that are not negligible. */
  private densityKink(cell: number): number {
    const { mesh, cornerEdges, firstMiddle } = this.context.tables.layout;
    const { jumps, monitored, count } = this;
    let kink = 0;
    for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
      const jump = jumps[cornerEdges[corner] * count];
      if (jump > SETTINGS.kinkOfDensity * monitored[(firstMiddle + cornerEdges[corner]) * count])
        kink = Math.max(kink, jump);
    }
    return kink;
  }

  /** The share of its third-order fluxes with which a cell keeps its density in range, if it is at a contact. */
  private shareAtContact(bounds: ContactBounds, { input, dt }: StageData, cell: number): number {
    const kink = this.densityKink(cell);
    if (kink === 0) return 1;
    const { tables, pointSlots } = this.context;
    const { mesh, slotPoints, cells, cornerEdges } = tables.layout;
    const { fluxes, corrections } = this;
    const size = this.trial.length;
    let firstOrderDensity = input[cell * size];
    bounds.clear();
    corrections.length = 0;
    for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
      const vertex = slotPoints[2 * corner];
      for (let n = pointSlots.starts[vertex]; n < pointSlots.starts[vertex + 1]; n++)
        bounds.include(input, cells[pointSlots.items[n] >> 1] * size);
      fluxes.findLow(input, cornerEdges[corner]);
      const factor = fluxes.outflowFactor(corner, tables.stepOf(cell, dt));
      firstOrderDensity -= factor * fluxes.low[0];
      corrections.push(factor * (fluxes.low[0] - fluxes.values[cornerEdges[corner] * fluxes.low.length]));
      bounds.addCorrection(corrections.at(-1)!);
    }
    if (!bounds.isAtContact(input[cell * size], kink > SETTINGS.kinkOfRange * bounds.densityRange)) return 1;
    return Math.min(...corrections.map((correction) => bounds.contactShare(correction, firstOrderDensity)));
  }

  private isRough(cell: number, q: number): boolean {
    const { mesh, cornerEdges, slotPoints } = this.context.tables.layout;
    const first = mesh.cellStarts[cell];
    const end = mesh.cellStarts[cell + 1];
    let jump = 0;
    for (let corner = first; corner < end; corner++)
      jump = Math.max(jump, this.jumps[cornerEdges[corner] * this.count + q]);
    // A wider range only raises the threshold, so the cell's own settles most cases.
    this.clearRange();
    this.includeCell(cell, q);
    if (jump <= this.threshold(q)) return false;
    for (let corner = first; corner < end; corner++) this.includeCellsOf(slotPoints[2 * corner], q);
    return !(jump <= this.threshold(q));
  }

  private threshold(q: number): number {
    return SETTINGS.roughScale * this.scale(q) + SETTINGS.roughRange * (this.range[1] - this.range[0]);
  }

  private scale(q: number): number {
    const { range, pointwise } = this.context;
    if (q < pointwise.equation.positiveCount) return this.range[0];
    return range.scales[q] || Math.max(-this.range[0], this.range[1]);
  }

  private clearRange(): void {
    this.range[0] = Infinity;
    this.range[1] = -Infinity;
  }

  private includeCell(cell: number, q: number): void {
    const { mesh, slotPoints } = this.context.tables.layout;
    const { range, monitored, count } = this;
    const end = 2 * mesh.cellStarts[cell + 1];
    for (let slot = 2 * mesh.cellStarts[cell]; slot <= end; slot++) {
      const value = monitored[(slot < end ? slotPoints[slot] : cell) * count + q];
      if (value < range[0]) range[0] = value;
      if (value > range[1]) range[1] = value;
    }
  }

  private includeCellsOf(point: number, q: number): void {
    const { starts, items } = this.context.pointSlots;
    for (let n = starts[point]; n < starts[point + 1]; n++)
      this.includeCell(this.context.tables.layout.cells[items[n] >> 1], q);
  }

  /** A point takes the mean of its cells' old averages, weighted by the inverse of their distance. */
  private replace(data: StageData, point: number): void {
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
