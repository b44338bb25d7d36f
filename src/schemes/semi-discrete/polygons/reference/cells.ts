import { Rings } from '../../../../equations/axisymmetry.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import { isBounded, type Discretisation } from '../discretisation.js';
import type { Gradients } from '../gradients.js';
import { ramp, vectors, type Context } from './context.js';

const ONE = Float64Array.of(1);

/** The mean over a cell's area. That over its ring leans towards the outer points. */
export function findPlainMean(
  plain: Float64Array,
  { slots, layout, problem }: Discretisation,
  state: Float64Array,
  cell: number,
): void {
  const at = cell * plain.length;
  const end = 2 * layout.mesh.cellStarts[cell + 1];
  for (let k = 0; k < plain.length; k++) plain[k] = state[at + k];
  for (let slot = 2 * layout.mesh.cellStarts[cell]; slot < end && problem.axisymmetric; slot++) {
    const lean = (slots.weights[slot] * slots.y[slot]) / layout.places[2 * cell + 1];
    const i = layout.slotPoints[slot] * plain.length;
    for (let k = 0; k < plain.length; k++) plain[k] -= lean * (state[i + k] - state[at + k]);
  }
}

/** What each cell computes from its own unknowns. WGSL: shaders/schemes/semi-discrete/polygons/cells.wgsl.ts. */
export class Cells {
  readonly gradients: Gradients;
  /** The mean source of every cell. */
  readonly sources: Float64Array;
  /** For rings: what the mean of the pressure over a cell exceeds that of its average by. */
  readonly pressureExcess: Float64Array;
  private readonly rings: Rings;
  private readonly plain: Float64Array;
  private readonly centre: Float64Array;
  private readonly spread: Float64Array;
  private readonly mean: Float64Array;
  private readonly term: Float64Array;
  private readonly flow = new Float64Array(4);

  constructor(private readonly context: Context) {
    const { size } = context.tables.problem.equation;
    this.gradients = context.tables.gradients(size);
    this.sources = new Float64Array(context.tables.layout.cellCount * size);
    [this.plain, this.centre, this.spread, this.mean, this.term] = vectors(5, size);
    this.rings = new Rings(context.pointwise.equation);
    this.pressureExcess = new Float64Array(context.tables.problem.axisymmetric ? context.tables.layout.cellCount : 0);
  }

  /** Leaves the cell's gradients in `gradients`, and stores its source and its share of the first-order flux. */
  prepare(state: Float64Array, cell: number, step: number): void {
    const { tables, layer, lowOrder } = this.context;
    const { equation, source, axisymmetric } = tables.problem;
    const { size } = equation;
    const first = 2 * tables.layout.mesh.cellStarts[cell];
    const end = 2 * tables.layout.mesh.cellStarts[cell + 1];
    findPlainMean(this.plain, tables, state, cell);
    if (source || layer || axisymmetric) {
      this.recoverCentre(state, cell, first, end);
      this.averageSource(state, cell, first, end);
      if (source && this.context.tracerBounds) this.boundSource(state, cell, step);
      if (axisymmetric) this.averagePressure(state, cell, first, end);
      layer?.addBedForce(this.sources, cell * size, state, cell);
    }
    if (layer) this.balancedGradients(state, cell, first, end);
    else {
      const { differences } = this.gradients;
      const { slotPoints } = tables.layout;
      for (let slot = first, at = 0; slot < end; slot++) {
        const i = slotPoints[slot] * size;
        for (let k = 0; k < size; k++) differences[at++] = state[i + k] - this.plain[k];
      }
      this.gradients.compute(cell);
    }
    if (tables.options.limiter === 'none') return;
    if (equation.senseFlow) lowOrder[cell] = this.senseShock(state, cell, first, end);
    else lowOrder[cell] = isBounded(tables.problem) ? this.senseScalarShock(state, cell, first, end) : 0;
  }

  private averagePressure(state: Float64Array, cell: number, first: number, end: number): void {
    const { rings, centre } = this;
    const { slots, layout } = this.context.tables;
    const own = rings.pressure(state, cell * centre.length);
    let excess = slots.centreWeight * (rings.pressure(centre, 0) - own);
    for (let slot = first; slot < end; slot++)
      excess += slots.weights[slot] * (rings.pressure(state, layout.slotPoints[slot] * centre.length) - own);
    // No limiter sees this force, so it must not outweigh a cold cell.
    this.pressureExcess[cell] = Math.min(excess, own);
  }

  private recoverCentre(state: Float64Array, cell: number, first: number, end: number): void {
    const { tables, pointwise } = this.context;
    const { weights, centreWeight } = tables.slots;
    const { size } = pointwise.equation;
    for (let k = 0; k < size; k++) {
      const average = this.plain[k];
      let sum = 0;
      for (let slot = first; slot < end; slot++)
        sum += weights[slot] * (state[tables.layout.slotPoints[slot] * size + k] - average);
      this.spread[k] = sum;
      this.centre[k] = average - sum / centreWeight;
    }
    pointwise.admissibility.limitTowards(this.centre, 0, state, cell * size, THRESHOLDS.floorShare);
  }

  private averageSource(state: Float64Array, cell: number, first: number, end: number): void {
    const { tables, pointwise } = this.context;
    const { sources, term } = this;
    const { source, equation } = tables.problem;
    const { slots, layout } = tables;
    const at = cell * equation.size;
    sources.fill(0, at, at + equation.size);
    if (!source) return;
    pointwise.moveTo(cell);
    source.evaluate(term, 0, this.centre, 0, pointwise.site);
    for (let k = 0; k < equation.size; k++) sources[at + k] += slots.centreWeight * term[k];
    for (let slot = first; slot < end; slot++) {
      pointwise.site.x = layout.places[2 * cell] + slots.x[slot];
      pointwise.site.y = layout.places[2 * cell + 1] + slots.y[slot];
      source.evaluate(term, 0, state, layout.slotPoints[slot] * equation.size, pointwise.site);
      const ofRing = tables.problem.axisymmetric ? pointwise.site.y / layout.places[2 * cell + 1] : 1;
      for (let k = 0; k < equation.size; k++) sources[at + k] += ofRing * slots.weights[slot] * term[k];
    }
  }

  /** Draws the mean source towards that of the average, where it would take a tracer out of bounds. */
  private boundSource(state: Float64Array, cell: number, step: number): void {
    const { tables, pointwise, tracerBounds } = this.context;
    const { sources, term, mean: excess } = this;
    const at = cell * term.length;
    pointwise.moveTo(cell);
    tables.problem.source!.evaluate(term, 0, state, at, pointwise.site);
    for (let k = 0; k < term.length; k++) {
      excess[k] = step * (sources[at + k] - term[k]);
      term[k] = state[at + k] + step * term[k];
    }
    const share = tracerBounds!.sourceShare(term, excess, 0);
    for (let k = 0; k < term.length && share < 1; k++) sources[at + k] += ((share - 1) * excess[k]) / step;
  }

  private balancedGradients(state: Float64Array, cell: number, first: number, end: number): void {
    const { tables } = this.context;
    const layer = this.context.layer!;
    const { gradients, mean, term } = this;
    const { differences } = gradients;
    const { slotPoints } = tables.layout;
    const { size } = tables.problem.equation;
    // A limited centre no longer matches the average. Making up for that keeps a lake over a step at rest.
    for (let k = 0; k < size; k++) {
      term[k] =
        state[cell * size + k] +
        (this.spread[k] + tables.slots.centreWeight * (this.centre[k] - state[cell * size + k]));
    }
    layer.toBalanced(term, 0, term, 0);
    layer.toBalanced(mean, 0, state, cell * size);
    for (let k = 0; k < size; k++) mean[k] -= term[k];
    layer.toBalanced(term, 0, this.centre, 0);
    for (let slot = first, at = 0; slot < end; slot++) {
      layer.toBalanced(differences, at, state, slotPoints[slot] * size);
      for (let k = 0; k < size; k++, at++) mean[k] += tables.slots.weights[slot] * (differences[at] -= term[k]);
    }
    for (let at = 0; at < (end - first) * size; at++) differences[at] -= mean[at % size];
    gradients.compute(cell);
    for (let slot = first, at = 0; slot < end; slot++, at += size) {
      const i = slotPoints[slot] * size;
      layer.fromBalanced(gradients.x, at, state, i, layer.bed[4 * slot]);
      layer.fromBalanced(gradients.y, at, state, i, layer.bed[4 * slot + 1]);
      layer.fromBalanced(gradients.damping, at, state, i, layer.bed[4 * slot + 2]);
    }
  }

  /** Without it, a flux that is not convex can keep a shock that should open into a fan. */
  private senseScalarShock(state: Float64Array, cell: number, first: number, end: number): number {
    const { tables, pointwise, range } = this.context;
    const { term, mean } = this;
    let spread = 0;
    let perimeter = 0;
    pointwise.moveTo(cell);
    for (let slot = first + 1; slot < end; slot += 2) {
      const length = Math.sqrt(tables.slots.nx[slot] ** 2 + tables.slots.ny[slot] ** 2);
      const nx = tables.slots.nx[slot] / length;
      const ny = tables.slots.ny[slot] / length;
      pointwise.quasiLinearProduct(term, state, tables.layout.slotPoints[slot], ONE, 0, nx, ny);
      pointwise.quasiLinearProduct(mean, state, cell, ONE, 0, nx, ny);
      spread += length * Math.abs(term[0] - mean[0]);
      perimeter += length;
    }
    term[0] = range.lowest;
    mean[0] = range.highest;
    const fastest = Math.max(pointwise.fastestSpeed(term, 0), pointwise.fastestSpeed(mean, 0), 1e-30);
    return ramp(spread / (perimeter * fastest), THRESHOLDS.speedSpreadOnset, THRESHOLDS.speedSpreadFull);
  }

  private senseShock(state: Float64Array, cell: number, first: number, end: number): number {
    const { layout, slots, problem } = this.context.tables;
    const { size, senseFlow } = problem.equation;
    const { flow } = this;
    let expansion = 0;
    for (let slot = first + 1; slot < end; slot += 2) {
      senseFlow!(flow, state, layout.slotPoints[slot] * size);
      expansion += flow[1] * slots.nx[slot] + flow[2] * slots.ny[slot];
    }
    senseFlow!(flow, state, cell * size);
    const perimeter = (2 * layout.areas[cell]) / layout.inradii[cell];
    // The last term keeps rounding in a hypersonic flow from passing for a shock.
    const sound = Math.sqrt(flow[3] + 1e-8 * (flow[1] * flow[1] + flow[2] * flow[2]) + 1e-30);
    return ramp(-expansion / (perimeter * sound), THRESHOLDS.compressionOnset, THRESHOLDS.compressionFull);
  }
}
