import { ON_AXIS, Rings } from '../../../../equations/axisymmetry.js';
import type { Gradients } from '../gradients.js';
import { SETTINGS } from '../settings.js';
import { vectors, type Context, type StageData } from './context.js';

/** Solves a small system, row by row in `matrix[at]`, by elimination with pivoting. The solution replaces `right[i]`. */
function solveInPlace(matrix: Float64Array, at: number, right: Float64Array, i: number, size: number): void {
  const swap = (values: Float64Array, a: number, b: number): void => {
    const kept = values[a];
    values[a] = values[b];
    values[b] = kept;
  };
  for (let column = 0; column < size; column++) {
    const top = at + column * size;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(matrix[at + row * size + column]) <= Math.abs(matrix[top + column])) continue;
      for (let k = 0; k < size; k++) swap(matrix, top + k, at + row * size + k);
      swap(right, i + column, i + row);
    }
    for (let row = 0; row < size; row++) {
      if (row === column) continue;
      const factor = matrix[at + row * size + column] / matrix[top + column];
      for (let k = column; k < size; k++) matrix[at + row * size + k] -= factor * matrix[top + k];
      right[i + row] -= factor * right[i + column];
    }
  }
  for (let row = 0; row < size; row++) right[i + row] /= matrix[at + row * size + row];
}

/** The update of the point values, from sums over their cells. WGSL: shaders/schemes/semi-discrete/polygons/points.wgsl.ts. */
export class Points {
  /** Per unknown, the gradients weighted by the length of the cells' normals, and the sum of those lengths. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly weights: Float64Array;
  /** Two per unknown: the slope of the bed, weighted likewise. */
  readonly bedSlopes: Float64Array;
  /** The sum of the normal derivatives, which is a jump of the gradient. */
  readonly jumps: Float64Array;
  /** The sum of the stabilisation terms, over the wave speed. */
  readonly damping: Float64Array;
  private readonly rings: Rings;
  private readonly lengths: Float64Array;
  /** For the upwind update: the sums of K⁺ and of K⁺ times the residual, and which points take it. */
  private readonly matrices: Float64Array;
  private readonly upwinded: Float64Array;
  private readonly isUpwind: Uint8Array;
  private readonly factors = new Float64Array(4);
  private readonly residual: Float64Array;
  private readonly term: Float64Array;
  private readonly unit: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly diffusiveRates?: Float64Array,
  ) {
    const { layout, slots, problem, options } = context.tables;
    const bed = context.layer?.bed;
    const { size } = problem.equation;
    const { unknowns, slotPoints } = layout;
    const isUpwind = Number(options.splitting === 'jacobian');
    [this.x, this.y, this.jumps, this.damping] = vectors(4, unknowns * size);
    [this.residual, this.term, this.unit] = vectors(3, size);
    this.matrices = new Float64Array(isUpwind * unknowns * size * size);
    this.upwinded = new Float64Array(isUpwind * unknowns * size);
    this.isUpwind = layout.isOnBoundary.map((isOn) => (isOn ? 0 : isUpwind));
    this.rings = new Rings(problem.equation);
    this.lengths = slots.nx.map((nx, slot) => Math.hypot(nx, slots.ny[slot]));
    this.weights = new Float64Array(unknowns);
    this.bedSlopes = new Float64Array(bed ? 2 * unknowns : 0);
    slotPoints.forEach((point, slot) => {
      this.weights[point] += this.lengths[slot];
      for (let axis = 0; bed && axis < 2; axis++)
        this.bedSlopes[2 * point + axis] += this.lengths[slot] * bed[4 * slot + axis];
    });
  }

  clear(): void {
    for (const sums of [this.x, this.y, this.jumps, this.damping, this.matrices, this.upwinded]) sums.fill(0);
  }

  /** Adds the gradients of a cell to the sums of its points. */
  add(state: Float64Array, cell: number, gradients: Gradients): void {
    const { layout, slots, problem } = this.context.tables;
    const { size } = problem.equation;
    const { x, y, jumps, damping } = this;
    for (
      let slot = 2 * layout.mesh.cellStarts[cell], j = 0;
      slot < 2 * layout.mesh.cellStarts[cell + 1];
      slot++, j += size
    ) {
      const point = layout.slotPoints[slot];
      const length = this.lengths[slot];
      const nx = slots.nx[slot];
      const ny = slots.ny[slot];
      for (let k = 0, at = point * size; k < size; k++, at++) {
        x[at] += length * gradients.x[j + k];
        y[at] += length * gradients.y[j + k];
        jumps[at] += nx * gradients.x[j + k] + ny * gradients.y[j + k];
        damping[at] += gradients.damping[j + k];
      }
      if (this.isUpwind[point]) this.addUpwind(state, slot, gradients, j);
    }
  }

  /** Writes the forward Euler change of a point. `ghostWeight` is the length of a ghost cell's normal. */
  change(data: StageData, point: number, ghostWeight: number): void {
    const { pointwise, layer } = this.context;
    const { input } = data;
    const { size } = pointwise.equation;
    const { residual, jumps, damping, bedSlopes } = this;
    const i = point * size;
    pointwise.moveTo(point);
    const speed = pointwise.fastestSpeed(input, i);
    layer?.calmContact(jumps, i, input, i, speed);
    layer?.calmContact(damping, i, input, i, speed);
    if (this.isUpwind[point]) {
      solveInPlace(this.matrices, i * size, this.upwinded, i, size);
      for (let k = 0; k < size; k++) residual[k] = this.upwinded[i + k];
    } else {
      this.residualOf(input, i, this, i, layer ? bedSlopes[2 * point] : 0, layer ? bedSlopes[2 * point + 1] : 0);
      const penalty = speed / (this.weights[point] + ghostWeight);
      for (let k = 0; k < size; k++) residual[k] = residual[k] / this.weights[point] + penalty * jumps[i + k];
    }
    for (let k = 0; k < size; k++) residual[k] += speed * damping[i + k];
    this.changeBy(data, point, residual);
  }

  /** Writes the forward Euler change of a point from its residual and the sources. */
  changeBy({ input, changes, dt }: StageData, point: number, residual: Float64Array): void {
    const { tables, pointwise } = this.context;
    const { equation, source } = tables.problem;
    const { size } = equation;
    const { term } = this;
    const step = tables.stepOf(point, dt);
    const i = point * size;
    for (let k = 0; k < size; k++) changes[i + k] = -step * residual[k];
    for (let k = 0; this.diffusiveRates && k < size; k++) changes[i + k] += step * this.diffusiveRates[i + k];
    if (tables.problem.axisymmetric) {
      // On the axis v/y is the slope of v.
      const { y } = pointwise.site;
      const rate = y > ON_AXIS ? input[i + 2] / y : this.y[i + 2] / this.weights[point];
      this.rings.addSpreading(changes, i, input, i, (step * rate) / input[i]);
    }
    if (equation.fluxDivergence) {
      equation.fluxDivergence(term, 0, input, i, pointwise.site);
      for (let k = 0; k < size; k++) changes[i + k] -= step * term[k];
    }
    if (!source) return;
    source.evaluate(term, 0, input, i, pointwise.site);
    for (let k = 0; k < size; k++) changes[i + k] += step * term[k];
  }

  private residualOf(
    state: Float64Array,
    i: number,
    gradient: Pick<Gradients, 'x' | 'y'>,
    j: number,
    bedX: number,
    bedY: number,
  ): void {
    const { pointwise, layer } = this.context;
    const { residual, term } = this;
    pointwise.quasiLinearProduct(residual, state, i, gradient.x, j, 1, 0);
    pointwise.quasiLinearProduct(term, state, i, gradient.y, j, 0, 1);
    for (let k = 0; k < residual.length; k++) residual[k] += term[k];
    layer?.addRemainder(residual, state, i, bedX, bedY);
  }

  /** Liu (2024), (2.10). */
  private addUpwind(state: Float64Array, slot: number, gradients: Gradients, j: number): void {
    const { tables, pointwise, layer } = this.context;
    const { size, waves } = pointwise.equation;
    const { factors, term, unit } = this;
    const i = tables.layout.slotPoints[slot] * size;
    const length = this.lengths[slot];
    const nx = tables.slots.nx[slot] / length;
    const ny = tables.slots.ny[slot] / length;
    pointwise.moveTo(tables.layout.slotPoints[slot]);
    const speed = Math.max(pointwise.fastestSpeed(state, i), 1e-30);
    waves!.waveSpeeds(factors, state, i, nx, ny, pointwise.site);
    for (let k = 0; k < 4; k++) factors[k] = length * (Math.max(factors[k], 0) / speed + SETTINGS.upwindShift);
    this.residualOf(state, i, gradients, j, layer?.bed[4 * slot] ?? 0, layer?.bed[4 * slot + 1] ?? 0);
    waves!.scaleWaves(term, 0, state, i, this.residual, 0, nx, ny, factors);
    for (let k = 0; k < size; k++) this.upwinded[i + k] += term[k];
    for (let column = 0; column < size; column++) {
      unit[column] = 1;
      waves!.scaleWaves(term, 0, state, i, unit, 0, nx, ny, factors);
      unit[column] = 0;
      for (let row = 0; row < size; row++) this.matrices[(i + row) * size + column] += term[row];
    }
  }
}
