import type { Stage } from '../../../math/runge-kutta.js';
import type { DataRange, Discretisation } from '../discretisation.js';
import type { Layer } from './layer.js';
import type { Pointwise } from './pointwise.js';

/** What the parts of the reference share. */
export interface Context {
  readonly tables: Discretisation;
  readonly pointwise: Pointwise;
  readonly layer?: Layer;
  readonly range: DataRange;
  /** Per cell, the share of the first-order flux on its edges. */
  readonly lowOrder: Float64Array;
}

/** One stage of a step. `changes` holds the forward Euler step from `input`, for every unknown. */
export interface StageData {
  readonly stage: Stage;
  readonly start: Float64Array;
  readonly input: Float64Array;
  readonly changes: Float64Array;
  readonly output: Float64Array;
  readonly time: number;
  readonly dt: number;
}

/** Writes the stage's result for one unknown. */
export function combine({ stage, start, input, changes, output }: StageData, unknown: number, size: number): void {
  for (let at = unknown * size; at < (unknown + 1) * size; at++) {
    output[at] = start[at] + stage.weight * (input[at] - start[at] + changes[at]);
  }
}

export function vectors(count: number, size: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(size));
}
