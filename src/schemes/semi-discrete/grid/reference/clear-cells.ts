import { greater, lesser } from '../../../../math/extremes.js';
import { isClearlySafe } from '../../../../numerics/limiting/admissibility.js';
import { couldBeContact } from '../../../../numerics/limiting/contacts.js';
import type { Mood } from '../../../../numerics/limiting/mood.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import type { Design } from '../design.js';
import type { Edges } from './edges.js';
import type { Lattice } from './lattice.js';

/** For each cell of a row, the extremes of a quantity over it and the eight cells around it. */
class Ranges {
  readonly least: Float64Array;
  readonly greatest: Float64Array;

  constructor(mostCells: number) {
    [this.least, this.greatest] = [0, 1].map(() => new Float64Array(mostCells + 2));
  }

  /** The quantity of a slot is `field[slot * perSlot]`. */
  find(field: Float64Array, perSlot: number, first: number, count: number, pitch: number): void {
    const { least, greatest } = this;
    const up = pitch * perSlot;
    for (let n = 0, at = (first - 1) * perSlot; n < count + 2; n++, at += perSlot) {
      const below = field[at - up];
      const own = field[at];
      const above = field[at + up];
      least[n] = lesser(lesser(below, above), own);
      greatest[n] = greater(greater(below, above), own);
    }
    for (let n = 0; n < count; n++) {
      least[n] = lesser(lesser(least[n], least[n + 2]), least[n + 1]);
      greatest[n] = greater(greater(greatest[n], greatest[n + 2]), greatest[n + 1]);
    }
  }

  /** Whether a positive value is in a cell's range, with no more slack than MOOD is sure to give. */
  holds(n: number, value: number): boolean {
    const least = this.least[n];
    const greatest = this.greatest[n];
    const slack = greater(THRESHOLDS.relaxation * (greatest - least), THRESHOLDS.plateau * greatest);
    return value <= greatest + slack && value >= least - lesser(slack, THRESHOLDS.undershoot * least);
  }
}

/**
 * Most cells of a gas pass every test of MOOD by far. This finds those a row at a time, with their third-order changes, so
 * that only the others need their corrections one by one. It clears no cell that `Mood` would limit.
 */
export class ClearCells {
  /** By cell of the row. */
  readonly isClear: Uint8Array;
  private readonly candidates: Float64Array;
  /** Whichever corrections are dropped, no result has less density or pressure than this state. */
  private readonly worst: Float64Array;
  private readonly pressures: Float64Array;
  private readonly worstPressures: Float64Array;
  private readonly densitySpreads: Float64Array;
  private readonly densityRanges: Ranges;
  private readonly pressureRanges: Ranges;
  private readonly totalRanges: Ranges;
  /** Ψ of an average. */
  private readonly carried: Float64Array;

  static serves({ limiter, hasSource, hasDivergence, isTransported, isAxisymmetric }: Design): boolean {
    return limiter === 'mood' && !hasSource && !isAxisymmetric && hasDivergence === isTransported;
  }

  constructor(
    private readonly lattice: Lattice,
    private readonly edges: Edges,
    private readonly mood: Mood,
    mostCells: number,
  ) {
    const { size } = lattice.equation;
    this.isClear = new Uint8Array(mostCells);
    [this.candidates, this.worst] = [0, 1].map(() => new Float64Array(mostCells * size));
    [this.pressures, this.worstPressures, this.densitySpreads] = [0, 1, 2].map(() => new Float64Array(mostCells));
    [this.densityRanges, this.pressureRanges] = [0, 1].map(() => new Ranges(mostCells));
    this.totalRanges = lattice.design.hasDivergence ? new Ranges(mostCells) : this.pressureRanges;
    this.carried = new Float64Array(size);
  }

  /** Writes the changes of `count` cells from a slot on, and sets `isClear` for them. */
  update(changes: Float64Array, first: number, count: number): void {
    const { lattice, isClear, candidates, worst, pressures, worstPressures, densityRanges, pressureRanges } = this;
    const { equation, task } = lattice;
    const { size } = equation;
    this.propose(changes, first, count);
    equation.gasPressures!(pressures, 0, candidates, 0, count);
    equation.gasPressures!(worstPressures, 0, worst, 0, count);
    densityRanges.find(task.input, size, first, count, task.patch.pitch);
    pressureRanges.find(lattice.pressures, 1, first, count, task.patch.pitch);
    if (this.totalRanges !== pressureRanges)
      this.totalRanges.find(this.mood.totalPressures, 1, first, count, task.patch.pitch);
    for (let n = 0, at = 0; n < count; n++, at += size) {
      const isSafe = isClearlySafe(worst[at], worstPressures[n], candidates[at + size - 1]);
      const isInRange = densityRanges.holds(n, candidates[at]) && pressureRanges.holds(n, pressures[n]);
      isClear[n] = isSafe && isInRange && !this.mayBeAtContact(n, first + n) ? 1 : 0;
    }
  }

  /**
   * The same for the points of a kind, which need only be safe. It takes them through the stage, as `combineStage` does,
   * and tells whether all are clear.
   */
  advancePoints(isClear: Uint8Array, changes: Float64Array, kind: number, first: number, count: number): boolean {
    const { candidates, pressures } = this;
    const { equation, task } = this.lattice;
    const { start, input, output, weight } = task;
    const { size } = equation;
    for (let o = 0, end = count * size, at = (kind * task.slots + first) * size; o < end; o++, at = (at + 1) | 0) {
      const before = start[at];
      const now = input[at];
      const change = changes[o];
      candidates[o] = now + change;
      output[at] = before + weight * (now - before + change);
    }
    equation.gasPressures!(pressures, 0, candidates, 0, count);
    let clear = 0;
    for (let n = 0, o = 0; n < count; n++, o += size) {
      isClear[n] = isClearlySafe(candidates[o], pressures[n], candidates[o + size - 1]) ? 1 : 0;
      clear += isClear[n];
    }
    return clear === count;
  }

  private propose(changes: Float64Array, first: number, count: number): void {
    const { lattice, candidates, worst, carried, densitySpreads } = this;
    const { low, excess, lowFields, excessFields } = this.edges;
    const { size, divergence } = lattice.equation;
    const { input, patch } = lattice.task;
    const ratioX = lattice.ratios[0];
    const ratioY = lattice.ratios[1];
    const diffused = lattice.diffused?.changes;
    const toEast = 2 * size;
    const toNorth = (2 * patch.pitch + 1) * size;
    for (let n = 0, slot = first; n < count; n++, slot++) {
      // MOOD tests the average with the Godunov-Powell source, which the change then leaves out.
      let inflow = 0;
      let inflowSpread = 0;
      if (divergence) {
        const west = 2 * slot;
        const north = west + 2 * patch.pitch + 1;
        divergence.divergenceSource(carried, 0, input, slot * size);
        inflow =
          ratioX * (lowFields[west] - lowFields[west + 2] + (excessFields[west] - excessFields[west + 2])) +
          ratioY * (lowFields[west + 1] - lowFields[north] + (excessFields[west + 1] - excessFields[north]));
        inflowSpread =
          ratioX * (Math.abs(excessFields[west]) + Math.abs(excessFields[west + 2])) +
          ratioY * (Math.abs(excessFields[west + 1]) + Math.abs(excessFields[north]));
      }
      for (let k = 0, o = n * size, at = slot * size, edge = 2 * at; k < size; k++, o++, at++, edge++) {
        const west = excess[edge];
        const east = excess[edge + toEast];
        const south = excess[edge + size];
        const north = excess[edge + toNorth];
        const inX = low[edge] - low[edge + toEast] + (west - east);
        const inY = low[edge + size] - low[edge + toNorth] + (south - north);
        const change = ratioX * inX + ratioY * inY + (diffused ? diffused[at] : 0);
        const candidate = input[at] + change + inflow * carried[k];
        const spread =
          ratioX * (Math.abs(west) + Math.abs(east)) +
          ratioY * (Math.abs(south) + Math.abs(north)) +
          inflowSpread * Math.abs(carried[k]);
        changes[o] = change;
        candidates[o] = candidate;
        // The density and the energy hold the pressure up, and all between them take from it.
        worst[o] = k === 0 || k === size - 1 ? candidate - spread : Math.abs(candidate) + spread;
        if (k === 0) densitySpreads[n] = spread;
      }
    }
  }

  private mayBeAtContact(n: number, slot: number): boolean {
    const { densityRanges: density, totalRanges: pressure, lattice } = this;
    const largest = this.densitySpreads[n];
    if (!couldBeContact(density.least[n], density.greatest[n], largest, pressure.least[n], pressure.greatest[n]))
      return false;
    const isStray =
      largest > THRESHOLDS.strayOfDensity * lattice.task.input[slot * lattice.design.size] &&
      largest > THRESHOLDS.strayOfRange * (density.greatest[n] - density.least[n]);
    return isStray || this.mood.isRough(slot);
  }
}
