import type { Equation } from '../../equations/equation.js';
import { cellSize } from '../../mesh/mesh.js';
import { edgeMean, Fields, midpointFor } from '../../numerics/constrained-transport/fields.js';
import { Admissibility } from '../../numerics/limiting/admissibility.js';
import type { StageArrays } from '../../numerics/time/stage.js';
import type { Fault } from '../../solver/solver.js';
import { CORNER, patchX, patchY, WEST, type Patch } from './layout.js';
import { SOLID, SOLIDS } from './patches.js';
import { BURIED_BY } from './reference-patches.js';

/** What a scheme works out for the edge fields in a stage, by slot. */
export interface TransportWork {
  /** At the corner. */
  readonly electric: Float64Array;
  /** The heat that the limiter has vouched for, beyond that of the average. */
  readonly spareHeats: Float64Array;
}

export const transportWork = (slots: number): TransportWork => ({
  electric: new Float64Array(slots),
  spareHeats: new Float64Array(slots),
});

/** A patch in its block. */
export interface PatchPlace {
  readonly patch: Patch;
  readonly slots: number;
  readonly words: Uint32Array;
}

/** What finer edges add to the twist of a cell's field along an axis: see `averageField`. */
export type ExtraTwist = (i: number, j: number, axis: number) => number;

/**
 * A magnetic field on a grid, as the means of B·n over its edges decide it. An edge's mean is Simpson's rule of its
 * points. The twins are in shaders/storage/grid/edge-fields.wgsl.ts.
 */
export class EdgeFields {
  readonly fields: Fields;
  /** What the guards and the repair have added to the total energy. The caller clears it. */
  readonly addedEnergy: Float64Array = new Float64Array(2);
  private readonly admissibility: Admissibility;
  protected readonly component: number;

  constructor(protected readonly equation: Equation) {
    this.fields = new Fields(equation);
    this.admissibility = new Admissibility(equation);
    this.component = equation.divergence!.component;
  }

  /** Of the west edge of a slot for axis 0, and of its south edge for axis 1. */
  meanAt(nodes: Float64Array, pitch: number, slots: number, slot: number, axis: number): number {
    const { size } = this.equation;
    const first = (CORNER * slots + slot) * size + this.component + axis;
    return edgeMean(
      nodes[first],
      nodes[first + (WEST + axis - CORNER) * slots * size],
      nodes[first + (axis ? 1 : pitch) * size],
    );
  }

  setMean(nodes: Float64Array, pitch: number, slots: number, slot: number, axis: number, mean: number): void {
    const { size } = this.equation;
    const first = (CORNER * slots + slot) * size + this.component + axis;
    const value = midpointFor(mean, nodes[first], nodes[first + (axis ? 1 : pitch) * size]);
    this.fields.replaceNormalField(nodes, ((WEST + axis) * slots + slot) * size, 1 - axis, axis, value);
  }

  /**
   * A component of the mean over a cell of the divergence-free field that has its edges' normal components. `aspect` is
   * the cell's length along that axis over its width. The twist is the mixed difference of the other component.
   */
  averageField(
    nodes: Float64Array,
    pitch: number,
    slots: number,
    slot: number,
    axis: number,
    aspect: number,
    extraTwist = 0,
  ): number {
    const { size } = this.equation;
    const at = (CORNER * slots + slot) * size + this.component + 1 - axis;
    const twist = nodes[at + (pitch + 1) * size] - nodes[at + pitch * size] - (nodes[at + size] - nodes[at]);
    const upper = this.meanAt(nodes, pitch, slots, slot + (axis ? pitch : 1), axis);
    return 0.5 * (this.meanAt(nodes, pitch, slots, slot, axis) + upper) + (aspect * (twist + extraTwist)) / 12;
  }

  /** Takes the edges of a patch through a Runge-Kutta stage. The output's corners must be final. */
  advance(task: PatchPlace & StageArrays & { weight: number; dt: number }, electric: Float64Array): void {
    const { patch, slots, words, start, input, output, weight, dt } = task;
    const { pitch, cells } = patch;
    for (let axis = 0; axis < 2; axis++) {
      const ratio = ((2 * axis - 1) * dt) / cellSize(patch.grid)[1 - axis];
      const buriedBy = BURIED_BY[WEST + axis];
      for (let j = 0; j < cells[1] + axis; j++) {
        for (let i = 0, slot = patch.origin + j * pitch; i <= cells[0] - axis; i++, slot++) {
          if ((words[SOLIDS * slots + slot] & buriedBy) === buriedBy) continue;
          const atStart = this.meanAt(start, pitch, slots, slot, axis);
          const change = ratio * (electric[slot + (axis ? 1 : pitch)] - electric[slot]);
          const mean = atStart + weight * (this.meanAt(input, pitch, slots, slot, axis) - atStart + change);
          this.setMean(output, pitch, slots, slot, axis, mean);
        }
      }
    }
  }

  /** Gives the averages of a patch the field of their edges, and returns one that is then inadmissible. */
  pull(
    { patch, slots, words, lasting = 1 }: PatchPlace & { lasting?: number },
    nodes: Float64Array,
    spareHeats?: Float64Array,
    extraTwist?: ExtraTwist,
  ): Fault | undefined {
    const { fields, equation } = this;
    const { pitch, cells } = patch;
    const [dx, dy] = cellSize(patch.grid);
    let fault: Fault | undefined;
    fields.added.fill(0);
    for (let j = 0; j < cells[1]; j++) {
      for (let i = 0, slot = patch.origin + j * pitch; i < cells[0]; i++, slot++) {
        if (words[SOLIDS * slots + slot] & SOLID.own) continue;
        const at = slot * equation.size;
        const bx = this.averageField(nodes, pitch, slots, slot, 0, dx / dy, extraTwist?.(i, j, 0));
        const by = this.averageField(nodes, pitch, slots, slot, 1, dy / dx, extraTwist?.(i, j, 1));
        fields.pullAverage(
          nodes,
          at,
          bx,
          by,
          equation.divergence!.internalEnergy(nodes, at) + (spareHeats?.[slot] ?? 0),
        );
        if (fault || this.admissibility.isAdmissible(nodes, at)) continue;
        fault = { state: nodes.slice(at, at + equation.size), x: patchX(patch, i + 0.5), y: patchY(patch, j + 0.5) };
      }
    }
    for (let k = 0; k < 2; k++) this.addedEnergy[k] += lasting * dx * dy * fields.added[k];
    return fault;
  }
}
