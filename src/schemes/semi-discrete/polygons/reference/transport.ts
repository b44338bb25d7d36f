import { NONE } from '../../../../mesh/edges.js';
import { DRIVEN, WALL } from '../../../../numerics/boundaries/kind.js';
import type { EdgeFields } from '../edge-fields.js';
import { SETTINGS } from '../settings.js';
import type { Context, StageData } from './context.js';
import type { Fluxes } from './fluxes.js';

/** Constrained transport, which ends each stage. WGSL: shaders/schemes/semi-discrete/polygons/transport.wgsl.ts. */
export class Transport {
  /** What the guards and the repair of rounding have added to the total energy. The solver clears it. */
  readonly addedEnergy: Float64Array = new Float64Array(2);
  /** Per vertex, what Az has gained since the start of the step. */
  private readonly potentials: Float64Array;
  private readonly previous: Uint32Array;
  private readonly trial: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly fluxes: Fluxes,
    private readonly edgeFields: EdgeFields,
  ) {
    const { firstMiddle, next } = context.tables.layout;
    this.potentials = new Float64Array(firstMiddle);
    this.previous = new Uint32Array(next.length);
    next.forEach((after, corner) => (this.previous[after] = corner));
    this.trial = new Float64Array(context.pointwise.equation.size);
  }

  /** `damping` is the stabilisation of each point. */
  apply(data: StageData, damping: Float64Array): void {
    const { potentials, edgeFields } = this;
    const { cellCount, firstMiddle, edgeCorners, slotPoints, next, areas } = this.context.tables.layout;
    const { start, input, output, stage, dt } = data;
    if (input === start) potentials.fill(0);
    for (let vertex = cellCount; vertex < firstMiddle; vertex++)
      potentials[vertex] = stage.weight * (potentials[vertex] - dt * this.electricFieldAt(input, vertex, damping));
    edgeCorners.forEach((corner, edge) => {
      const gain = potentials[slotPoints[2 * next[corner]]] - potentials[slotPoints[2 * corner]];
      edgeFields.setFlux(output, edge, edgeFields.fluxOf(start, edge) + gain);
    });
    const { added } = edgeFields.fields;
    for (let cell = 0; cell < cellCount; cell++) {
      added.fill(0);
      edgeFields.pullAverage(output, cell, SETTINGS.pullShare, this.vouchedHeat(data, cell));
      for (let k = 0; k < 2; k++) this.addedEnergy[k] += (stage.lasting ?? 1) * areas[cell] * added[k];
    }
  }

  /** That of the vertex's own state, mixed with the mean of its edges' first-order fluxes where its cells are limited. */
  private electricFieldAt(state: Float64Array, vertex: number, damping: Float64Array): number {
    const { tables, pointwise, pointSlots, lowOrder } = this.context;
    const { cells, cornerEdges, twins, isOnBoundary } = tables.layout;
    const { starts, items } = pointSlots;
    const own =
      pointwise.equation.divergence!.electricField(state, vertex * pointwise.equation.size) +
      this.stabilisationAt(state, vertex, damping);
    let share = 0;
    for (let n = starts[vertex]; n < starts[vertex + 1]; n++) share = Math.max(share, lowOrder[cells[items[n] >> 1]]);
    if (share === 0 && !isOnBoundary[vertex]) return own;
    let [sum, count, roles] = [0, 0, 0];
    const include = (corner: number): void => {
      roles |= 1 << (this.fluxes.roleOf(cornerEdges[corner]) ?? 0);
      sum += this.fluxes.lowElectricField(state, cornerEdges[corner]) - own;
      count++;
    };
    for (let n = starts[vertex]; n < starts[vertex + 1]; n++) {
      const corner = items[n] >> 1;
      include(corner);
      if (twins[this.previous[corner]] === NONE) include(this.previous[corner]);
    }
    if (roles & (1 << WALL)) return 0;
    return roles & (1 << DRIVEN) ? own : own + (share * sum) / count;
  }

  /**
   * A polygon's gradients miss a potential that alternates from vertex to vertex, and in a flow that would grow. So a
   * vertex takes over what the stabilisation would do to the fluxes of its edges.
   */
  private stabilisationAt(state: Float64Array, vertex: number, damping: Float64Array): number {
    const { tables, pointwise, pointSlots } = this.context;
    const { slots, layout } = tables;
    if (!tables.projector) return 0;
    const { size } = pointwise.equation;
    const [first, end] = pointSlots.starts.subarray(vertex, vertex + 2);
    let sum = 0;
    const across = (slot: number): number =>
      pointwise.normalField(damping, layout.slotPoints[slot] * size, slots.nx[slot], slots.ny[slot]);
    for (let n = first; n < end; n++) {
      const previous = this.previous[pointSlots.items[n] >> 1];
      sum += across(pointSlots.items[n] + 1);
      if (layout.twins[previous] === NONE) sum -= across(2 * previous + 1);
    }
    return (
      (-SETTINGS.potentialDamping * pointwise.fastestSpeed(state, vertex * size) * sum) /
      (end - first + layout.isOnBoundary[vertex])
    );
  }

  /** The limiters keep the heat positive that an average would have with the source of Godunov and Powell. */
  private vouchedHeat({ input, output, stage, dt }: StageData, cell: number): number {
    const { divergence, size } = this.context.pointwise.equation;
    const { trial } = this;
    const factor = stage.weight * this.fluxes.fieldOutflow(cell, dt);
    divergence!.divergenceSource(trial, 0, input, cell * size);
    for (let k = 0; k < size; k++) trial[k] = output[cell * size + k] - factor * trial[k];
    return divergence!.internalEnergy(trial, 0);
  }
}
