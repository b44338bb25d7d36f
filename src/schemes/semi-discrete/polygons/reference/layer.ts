import { HEATED_WATER } from '../../../../equations/abilities.js';
import { simpson } from '../../../../storage/polygons/slots.js';
import type { Discretisation } from '../discretisation.js';

/**
 * What keeps a layer of water (h, hu, hv, and hθ if it has a temperature) at rest. Its gradients are taken of the
 * balanced variables (h√θ, hu, hv, θ), in which both the lake and the isobaric state are linear. `j` is a place in a
 * vector, `i` in a state. The twins are in shaders/schemes/semi-discrete/polygons/layer.wgsl.ts.
 */
export class Layer {
  private readonly isHeated: boolean;
  private readonly size: number;

  constructor(
    private readonly tables: Discretisation,
    readonly bed: Float64Array,
  ) {
    this.isHeated = HEATED_WATER.of(tables.problem.equation) !== undefined;
    this.size = tables.problem.equation.size;
  }

  toBalanced(out: Float64Array, o: number, state: Float64Array, i: number): void {
    for (let k = 0; k < this.size; k++) out[o + k] = state[i + k];
    if (!this.isHeated) return;
    const depth = state[i];
    out[o] = Math.sqrt(Math.max(depth * state[i + 3], 0));
    out[o + 3] /= depth;
  }

  /** Turns a change of the balanced variables and the bed's into one of the state, with the surface for the depth. */
  fromBalanced(vector: Float64Array, j: number, state: Float64Array, i: number, bedChange: number): void {
    if (!this.isHeated) {
      vector[j] += bedChange;
      // Tracers fill the water that stands for the bed.
      for (let k = 3; k < this.size; k++) vector[j + k] += (bedChange * state[i + k]) / state[i];
      return;
    }
    const theta = state[i + 3] / state[i];
    const heating = state[i] * vector[j + 3];
    vector[j] = vector[j] / Math.sqrt(theta) - (0.5 * heating) / theta + bedChange;
    vector[j + 3] = theta * vector[j] + heating;
  }

  /** Lets the temperature's part of a penalty act at the speed of the flow alone. */
  calmContact(vector: Float64Array, j: number, state: Float64Array, i: number, speed: number): void {
    if (!this.isHeated) return;
    const theta = state[i + 3] / state[i];
    const flow = Math.sqrt(state[i + 1] ** 2 + state[i + 2] ** 2) / state[i];
    const heating = 0.5 * (1 - flow / speed) * (vector[j + 3] - theta * vector[j]);
    vector[j] += heating / theta;
    vector[j + 3] -= heating;
  }

  /** Adds what is left of the bed's force once the gradient of the surface stands for that of the depth. */
  addRemainder(residual: Float64Array, state: Float64Array, i: number, slopeX: number, slopeY: number): void {
    const climb = (state[i + 1] * slopeX + state[i + 2] * slopeY) / (state[i] * state[i]);
    residual[1] += climb * state[i + 1];
    residual[2] += climb * state[i + 2];
  }

  /** The factor that brings a cell's average to the level of the bed at one of its slots. */
  levelFactor(depth: number, slot: number): number {
    return 1 - Math.min(Math.max(this.bed[4 * slot + 3] / depth, -0.5), 0.5);
  }

  /**
   * Adds the mean force of the bed on a cell. That on still water with the cell's mean surface is the pressure on the
   * edges, by the same rule as the fluxes; only the rest needs a rule inside the cell.
   */
  addBedForce(out: Float64Array, o: number, state: Float64Array, cell: number): void {
    const { bed, size } = this;
    const { layout, slots, problem } = this.tables;
    const weight = this.isHeated ? 3 : 0;
    const depth = state[cell * size];
    const theta = state[cell * size + weight] / depth;
    for (let axis = 0; axis < 2; axis++) {
      const normals = axis === 0 ? slots.nx : slots.ny;
      let force = 0;
      let excessSum = 0;
      let centreSlope = 0;
      for (let slot = 2 * layout.mesh.cellStarts[cell]; slot < 2 * layout.mesh.cellStarts[cell + 1]; slot++) {
        const rise = bed[4 * slot + 3];
        const outward = (simpson(slot) * normals[slot]) / layout.areas[cell];
        const excess = state[layout.slotPoints[slot] * size + weight] - state[cell * size + weight] + theta * rise;
        const slope = slots.weights[slot] * bed[4 * slot + axis];
        force += theta * rise * (0.5 * rise - depth) * outward - excess * slope;
        excessSum += slots.weights[slot] * excess;
        centreSlope += rise * outward - slope;
      }
      out[o + 1 + axis] += problem.equation.parameters.g * (force + (excessSum * centreSlope) / slots.centreWeight);
    }
  }
}
