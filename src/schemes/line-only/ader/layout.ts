import type { AderTables } from './tables.js';

/** A cell's block of unknowns: its left point if there are points, its nodal values, and its subcells if it is limited. */
export class Layout {
  /** Where the nodal values and the subcells start in a block. */
  readonly nodes: number;
  readonly subcells: number;
  readonly stride: number;
  private readonly gathered: Float64Array;

  constructor(
    private readonly tables: AderTables,
    readonly size: number,
    isLimited: boolean,
  ) {
    this.nodes = tables.hasPoints ? size : 0;
    this.subcells = this.nodes + (tables.degree + 1) * size;
    this.stride = this.subcells + (isLimited ? tables.subcells * size : 0);
    this.gathered = new Float64Array(this.subcells + this.nodes);
  }

  /** A cell's left point, nodal values and right point in a row, in an array that is reused. */
  gather(unknowns: Float64Array, cell: number): Float64Array {
    const { gathered, stride, subcells } = this;
    for (let k = 0; k < subcells; k++) gathered[k] = unknowns[cell * stride + k];
    for (let k = 0; k < this.nodes; k++) gathered[subcells + k] = unknowns[(cell + 1) * stride + k];
    return gathered;
  }

  average(out: Float64Array, o: number, unknowns: Float64Array, cell: number): void {
    const { size } = this;
    const { weights } = this.tables.rule;
    const at = cell * this.stride + this.nodes;
    for (let k = 0; k < size; k++) {
      let sum = 0;
      for (let node = 1; node < weights.length; node++)
        sum += weights[node] * (unknowns[at + node * size + k] - unknowns[at + k]);
      out[o + k] = unknowns[at + k] + sum;
    }
  }
}
