import type { GridLayout } from '../../storage/grid/grid-layout.js';
import type { Stencil } from './stencils.js';

/** A stencil in f64, for a grid whose ghosts are filled. */
export class WeightedSum {
  private readonly offsets: Int32Array;
  private readonly weights: Float64Array;
  private readonly size: number;

  constructor(layout: GridLayout, stencil: Stencil, factor = 1) {
    this.offsets = Int32Array.from(stencil, (term) => layout.offset(term));
    this.weights = Float64Array.from(stencil, (term) => term.weight * factor);
    this.size = layout.size;
  }

  /** Writes the sum around the cell whose average is at `state[cell]`. */
  apply(out: Float64Array, state: Float64Array, cell: number): void {
    for (let c = 0; c < this.size; c++) out[c] = this.component(state, cell + c);
  }

  component(state: Float64Array, at: number): number {
    const { offsets, weights } = this;
    let sum = 0;
    for (let k = 0; k < offsets.length; k++) sum += weights[k] * state[at + offsets[k]];
    return sum;
  }
}
