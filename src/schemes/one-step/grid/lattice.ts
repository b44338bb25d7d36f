import type { Site } from '../../../equations/equation.js';

/** How many cells beyond a patch a step reads, at most. */
export const REACH = 2;

const parabola = (low: number, middle: number, high: number, offset: number): number =>
  middle + offset * (high - low + 2 * offset * (high - middle + (low - middle)));

/**
 * The biquadratic reconstruction of a patch in f64, by its values at the corners, edge midpoints and centres. Node
 * (a, b) lies a and b half cells from the patch's south-west corner. A field holds a state per node.
 */
export class Lattice {
  /** The distance in a field from a node to the one above it. */
  readonly row: number;
  readonly values: Float64Array;
  /** The cell averages, at the centre nodes. */
  readonly averages: Float64Array;
  /** The south-west corner, the size of a cell, and the step that is being taken. */
  left = 0;
  bottom = 0;
  dx = 1;
  dy = 1;
  time = 0;
  dt = 0;
  /** The sides of the patch, one bit each, on which the exact operator gives way to that of Eymann and Roe. */
  radiatingSides = 0;
  /** From `locate`: where the centre of the foot's cell stands in a field. */
  footCell = 0;
  private footX = 0;
  private footY = 0;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    readonly cells: readonly [number, number],
    readonly size: number,
  ) {
    this.row = (2 * (cells[0] + 2 * REACH) + 1) * size;
    this.values = this.createField();
    this.averages = this.createField();
  }

  createField(): Float64Array {
    return new Float64Array((2 * (this.cells[1] + 2 * REACH) + 1) * this.row);
  }

  at(a: number, b: number): number {
    return (b + 2 * REACH) * this.row + (a + 2 * REACH) * this.size;
  }

  /** Whether a node lies on one of `radiatingSides`, or beyond it. */
  isRadiating(a: number, b: number): boolean {
    const { cells } = this;
    const reached = +(a <= 0) | (+(a >= 2 * cells[0]) << 1) | (+(b <= 0) << 2) | (+(b >= 2 * cells[1]) << 3);
    return (this.radiatingSides & reached) !== 0;
  }

  /** Makes the reconstruction constant along the normal beyond some sides, one bit each. */
  extend(sides: number): void {
    const { values, size, cells } = this;
    const clamp = (at: number, axis: number): number => {
      if (at < 0) return sides & (1 << (2 * axis)) ? 0 : at;
      return sides & (2 << (2 * axis)) ? Math.min(at, 2 * cells[axis]) : at;
    };
    for (let b = -2 * REACH; b <= 2 * (cells[1] + REACH) && sides !== 0; b++) {
      for (let a = -2 * REACH; a <= 2 * (cells[0] + REACH); a++) {
        if (a === 0 && clamp(b, 1) === b) a = 2 * cells[0];
        const from = this.at(clamp(a, 0), clamp(b, 1));
        values.copyWithin(this.at(a, b), from, from + size);
      }
    }
  }

  /** A node at a share of the step. Every call returns the same object. */
  siteOf(a: number, b: number, share: number): Site {
    const { site } = this;
    site.x = this.left + 0.5 * a * this.dx;
    site.y = this.bottom + 0.5 * b * this.dy;
    site.t = this.time + share * this.dt;
    return site;
  }

  /** Gives the centre at `at` the value with which Simpson's rule returns the cell's average. */
  fitCentre(at: number): void {
    const { values, averages, size, row } = this;
    for (let k = at; k < at + size; k++) {
      const corners =
        values[k - row - size] + values[k + row + size] + (values[k - row + size] + values[k + row - size]);
      const midpoints = values[k - size] + values[k + size] + (values[k - row] + values[k + row]);
      values[k] = averages[k] + (4 * averages[k] - corners + 4 * (4 * averages[k] - midpoints)) / 16;
    }
  }

  /** Finds the place at an offset from a node, among the cells within one cell width of it. */
  locate(a: number, b: number, offsetX: number, offsetY: number): void {
    const x = 0.5 * (a & 1) + offsetX / this.dx;
    const y = 0.5 * (b & 1) + offsetY / this.dy;
    const i = x < 0 ? -1 : x < 1 ? 0 : a & 1;
    const j = y < 0 ? -1 : y < 1 ? 0 : b & 1;
    this.footCell = this.at((a | 1) + 2 * i, (b | 1) + 2 * j);
    this.footX = x - i - 0.5;
    this.footY = y - j - 0.5;
  }

  /** One component of a field at the place that `locate` found. */
  interpolate(field: Float64Array, component = 0): number {
    const { size, row, footX } = this;
    const at = this.footCell + component;
    const below = parabola(field[at - row - size], field[at - row], field[at - row + size], footX);
    const level = parabola(field[at - size], field[at], field[at + size], footX);
    const above = parabola(field[at + row - size], field[at + row], field[at + row + size], footX);
    return parabola(below, level, above, this.footY);
  }
}

/** The part of a one-step scheme that varies: it gives a point's states after half the step and after all of it. */
export interface PointEvolution {
  /** Whether it has met a flow in which it is unstable. */
  readonly wasUnstable?: boolean;
  /** Runs once per step, when the lattice is loaded. */
  prepare?(): void;
  /** Writes node (a, b) of the two fields. */
  evolve(half: Float64Array, full: Float64Array, a: number, b: number): void;
}
