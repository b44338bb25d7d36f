import type { Layout } from '../../../storage/polygons/layout.js';
import type { Slots } from '../../../storage/polygons/slots.js';
import type { Projector } from './projector.js';

/** The gradients of one cell's reconstruction at its slots. Each array holds `width` numbers per slot of that cell. */
export class Gradients {
  /** The input: each point's value less the average. */
  readonly differences: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /**
   * The stabilisation, over the wave speed. On triangles it damps the bubble at a boundary's midpoints, which have no
   * jump to penalise: without it, flow along a wall is unstable.
   */
  readonly damping: Float64Array;
  private readonly coefficients = new Float64Array(5);
  private readonly moments = new Float64Array(5);
  private readonly basis: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly slots: Slots,
    private readonly projector: Projector | undefined,
    private readonly width: number,
  ) {
    const { cellStarts } = layout.mesh;
    const most = 2 * cellStarts.reduce((sides, start, k) => Math.max(sides, start - cellStarts[Math.max(k - 1, 0)]), 0);
    [this.differences, this.x, this.y, this.damping] = Array.from({ length: 4 }, () => new Float64Array(most * width));
    this.basis = new Float64Array(5 * most);
  }

  compute(cell: number): void {
    if (this.projector) this.project(cell, this.projector);
    else this.differentiateTriangle(cell);
  }

  /** The quadratic with a cubic bubble of Liu (2024), §2.1. */
  private differentiateTriangle(cell: number): void {
    const { differences: d, width, x, y, damping } = this;
    const { isOnBoundary, slotPoints, inradii } = this.layout;
    const { nx, ny } = this.slots;
    const scale = 0.5 / this.layout.areas[cell];
    for (let own = 0; own < 6; own += 2) {
      const next = own === 4 ? 0 : own + 2;
      const last = own === 0 ? 4 : own - 2;
      const rate = isOnBoundary[slotPoints[6 * cell + own + 1]] / inradii[cell];
      // The gradients of two barycentric coordinates.
      const nextX = scale * nx[6 * cell + next];
      const nextY = scale * ny[6 * cell + next];
      const lastX = scale * nx[6 * cell + last];
      const lastY = scale * ny[6 * cell + last];
      for (let k = 0, a = own * width, b = next * width, c = last * width; k < width; k++, a++, b++, c++) {
        const middle = d[a + width];
        const toNext = 4 * middle - 3 * d[a] - d[b];
        const toLast = 4 * d[c + width] - 3 * d[a] - d[c];
        x[a] = toNext * nextX + toLast * lastX;
        y[a] = toNext * nextY + toLast * lastY;
        const along = d[b] - d[a];
        const across = -7 * middle - 3 * (d[b + width] + d[c + width]) - d[c] - d[a];
        x[a + width] = along * nextX + across * lastX;
        y[a + width] = along * nextY + across * lastY;
        damping[a + width] = (rate * (middle + d[b + width] + d[c + width])) / 3;
      }
    }
  }

  /** Abgrall, Boscheri and Liu (2025), §2 and (14). */
  private project(cell: number, { weights, cells }: Projector): void {
    const { differences, width, coefficients, moments, basis, damping } = this;
    const { x, y } = this.slots;
    const first = 2 * this.layout.mesh.cellStarts[cell];
    const count = 2 * this.layout.mesh.cellStarts[cell + 1] - first;
    for (let n = 0, slot = first; n < count; n++, slot++) {
      basis[5 * n] = x[slot];
      basis[5 * n + 1] = y[slot];
      basis[5 * n + 2] = 0.5 * x[slot] * x[slot] - cells[4 * cell];
      basis[5 * n + 3] = x[slot] * y[slot] - cells[4 * cell + 1];
      basis[5 * n + 4] = 0.5 * y[slot] * y[slot] - cells[4 * cell + 2];
    }
    for (let k = 0; k < width; k++) {
      for (let j = 0; j < 5; j++) {
        let sum = 0;
        for (let n = 0; n < count; n++) sum += weights[5 * (first + n) + j] * differences[n * width + k];
        coefficients[j] = sum;
        moments[j] = 0;
      }
      for (let n = 0, at = k; n < count; n++, at += width) {
        this.x[at] = coefficients[0] + coefficients[2] * x[first + n] + coefficients[3] * y[first + n];
        this.y[at] = coefficients[1] + coefficients[3] * x[first + n] + coefficients[4] * y[first + n];
        let unseen = differences[at];
        for (let j = 0; j < 5; j++) unseen -= coefficients[j] * basis[5 * n + j];
        for (let j = 0; j < 5; j++) moments[j] += unseen * basis[5 * n + j];
        damping[at] = unseen;
      }
      for (let n = 0, at = k; n < count; n++, at += width) {
        let sum = damping[at];
        for (let j = 0; j < 5; j++) sum -= weights[5 * (first + n) + j] * moments[j];
        damping[at] = cells[4 * cell + 3] * sum;
      }
    }
  }
}
