import { REST_AREA, type TubeLaw } from '../../../equations/tube-law.js';
import type { Basis } from './basis.js';
import { WALL_RECORD, type Wall } from './wall.js';

/** The degree of the first-order scheme, whose cells hold a piece of a steady flow. */
export const FIRST_ORDER = 0;

const MOST_ITERATIONS = 30;
/** Newton's method squares the error, so after a step of this relative size only rounding is left. */
const LAST_STEP = 1e-9;

/**
 * One cell at a time, at its Lobatto nodes. A cell's block of unknowns holds A and u of its left point, and then A and Q
 * of each moment.
 */
export class NodalCell {
  readonly area: Float64Array;
  readonly discharge: Float64Array;
  readonly energy: Float64Array;
  /** The area of the local steady flow. */
  readonly steadyArea: Float64Array;
  private readonly energySlope: Float64Array;
  private readonly work: Float64Array;
  private readonly degree: number;
  private cell = 0;

  constructor(
    private readonly basis: Basis,
    private readonly wall: Wall,
    private readonly law: TubeLaw,
    private readonly isBalanced: boolean,
  ) {
    this.degree = basis.degree;
    const nodal = (): Float64Array => new Float64Array(basis.degree + 1);
    [this.area, this.discharge, this.energy] = [nodal(), nodal(), nodal()];
    [this.steadyArea, this.energySlope, this.work] = [nodal(), nodal(), nodal()];
  }

  /** The tube law at a node of the loaded cell. */
  lawAt(k: number, area: number, discharge: number): TubeLaw {
    return this.law.set(area, discharge, this.wall.records, (this.cell * this.degree + k) * WALL_RECORD);
  }

  /** Fills `area` and `discharge`. A lower degree applies to the departure from a steady flow, so that it stays balanced. */
  load(unknowns: Float64Array, cell: number, degree: number): void {
    const { area, discharge, steadyArea } = this;
    const r = this.degree;
    const at = 2 * r * cell;
    this.cell = cell;
    if (degree < r) this.fitSteadyFlow(unknowns[at + 2], unknowns[at + 3]);
    if (degree === FIRST_ORDER) {
      area.set(steadyArea);
      discharge.fill(unknowns[at + 3]);
      return;
    }
    area[0] = unknowns[at];
    area[r] = unknowns[at + 2 * r];
    discharge[0] = area[0] * unknowns[at + 1];
    discharge[r] = area[r] * unknowns[at + 2 * r + 1];
    this.fillInterior(area, unknowns, at + 2);
    this.fillInterior(discharge, unknowns, at + 3);
    if (degree === r) return;
    for (let k = 0; k <= r; k++) area[k] -= steadyArea[k];
    this.truncate(area, degree);
    this.truncate(discharge, degree);
    for (let k = 0; k <= r; k++) area[k] += steadyArea[k];
  }

  /** Writes the moments from `first` on of the nodal values into the cell's block. */
  storeMoments(unknowns: Float64Array, cell: number, first: number): void {
    const at = 2 * this.degree * cell + 2;
    for (let l = first; l <= this.degree - 2; l++) {
      unknowns[at + 2 * l] = this.moment(this.area, l);
      unknowns[at + 2 * l + 1] = this.moment(this.discharge, l);
    }
  }

  /** On differences, so that a constant stays exact. */
  moment(values: Float64Array, l: number): number {
    const row = this.basis.toMoments[l];
    let sum = 0;
    for (let k = 1; k <= this.degree; k++) sum += row[k] * (values[k] - values[0]);
    return l % 2 === 0 ? values[0] + sum : sum;
  }

  /** Δx times the slope of nodal values at node `end`. */
  slope(values: Float64Array, end: number): number {
    const row = this.basis.slopes[end];
    let sum = 0;
    for (let k = 0; k <= this.degree; k++) sum += row[k] * (values[k] - values[end]);
    return sum;
  }

  /**
   * The first node whose discharge and `energy` can be reached at all nodes (3.19), or −1. `steadyArea` is then that flow
   * (3.22). Under a uniform wall it would be constant, and drop out.
   */
  findSteadyFlow(): number {
    if (!this.isBalanced || !this.wall.varies[this.cell]) return -1;
    for (let anchor = 0; anchor <= this.degree; anchor++) {
      const branch = Math.sign(this.lawAt(anchor, this.area[anchor], this.discharge[anchor]).energySlope);
      let k = 0;
      while (k <= this.degree && this.solveSteadyArea(k, anchor, branch)) k++;
      if (k > this.degree) return anchor;
    }
    return -1;
  }

  /** Where there is no root, Newton's method leaves the branch. Mixing branches in a cell would lose conservation. */
  private solveSteadyArea(k: number, anchor: number, branch: number): boolean {
    let area = (this.steadyArea[k] = this.area[k]);
    if (k === anchor) return true;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const { energy, energySlope } = this.lawAt(k, area, this.discharge[anchor]);
      if (!(energySlope * branch > 0)) return false;
      const step = (energy - this.energy[anchor]) / energySlope;
      this.steadyArea[k] = area = boundedStep(area, step);
      if (Math.abs(step) <= LAST_STEP * area) return true;
    }
    return false;
  }

  /** Sets `steadyArea` to the steady flow with these means, or to the constant where there is none. */
  private fitSteadyFlow(meanArea: number, discharge: number): void {
    const { steadyArea, wall, cell, degree } = this;
    if (this.isBalanced && wall.varies[cell]) {
      const ratio = meanArea / wall.means[cell * WALL_RECORD + REST_AREA];
      for (let k = 0; k <= degree; k++)
        steadyArea[k] = ratio * wall.records[(cell * degree + k) * WALL_RECORD + REST_AREA];
      for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        const change = this.levelEnergy(meanArea, discharge);
        if (change <= LAST_STEP) return;
        if (Number.isNaN(change)) break;
      }
    }
    steadyArea.fill(meanArea);
  }

  /** One Newton step towards equal energies at the given mean area. Returns the largest relative change. */
  private levelEnergy(meanArea: number, discharge: number): number {
    const { steadyArea, energySlope, work, degree } = this;
    const { weights } = this.basis;
    let compliance = 0;
    let missing = meanArea;
    for (let k = 0; k <= degree; k++) {
      const law = this.lawAt(k, steadyArea[k], discharge);
      work[k] = law.energy;
      energySlope[k] = law.energySlope;
      if (!(energySlope[k] * energySlope[0] > 0)) return NaN;
      compliance += weights[k] / energySlope[k];
      missing -= weights[k] * (steadyArea[k] - (work[k] - work[0]) / energySlope[k]);
    }
    let change = 0;
    for (let k = 0; k <= degree; k++) {
      const step = (work[k] - work[0] - missing / compliance) / energySlope[k];
      change = Math.max(change, Math.abs(step) / steadyArea[k]);
      steadyArea[k] = boundedStep(steadyArea[k], step);
    }
    return change;
  }

  private fillInterior(values: Float64Array, unknowns: Float64Array, at: number): void {
    const r = this.degree;
    const mean = unknowns[at];
    for (let k = 1; k < r; k++) {
      const row = this.basis.toNodes[k];
      let sum = row[0] * (values[0] - mean) + row[1] * (values[r] - mean);
      for (let l = 1; l <= r - 2; l++) sum += row[l + 2] * (unknowns[at + 2 * l] - (l % 2 === 0 ? mean : 0));
      values[k] = mean + sum;
    }
  }

  private truncate(values: Float64Array, degree: number): void {
    const { work } = this;
    const matrix = this.basis.truncations[degree];
    work.set(values);
    for (let k = 1; k < this.degree; k++) {
      values[k] = work[0];
      for (let j = 1; j <= this.degree; j++) values[k] += matrix[k][j] * (work[j] - work[0]);
    }
  }
}

/** area − step, but within a factor of two, which keeps it positive. */
const boundedStep = (area: number, step: number): number => Math.min(Math.max(area - step, area / 2), 2 * area);
