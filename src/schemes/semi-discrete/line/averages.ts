import type { Site } from '../../../equations/equation.js';
import type { Averages } from '../../../numerics/limiting/averages.js';
import type { Lattice } from '../../../storage/line/lattice.js';

/** The cells of a line as limiters see them. They are every other node of its lattice. */
export class LineAverages implements Averages {
  readonly states: Float64Array;
  readonly strides: Int32Array = Int32Array.of(2);
  readonly around: Int32Array = Int32Array.of(-2, 0, 2);
  readonly cellWidths: Float64Array;
  time = 0;

  constructor(private readonly lattice: Lattice) {
    this.states = lattice.values;
    this.cellWidths = lattice.width;
  }

  centreOf(cell: number): Site {
    return this.lattice.siteOf(cell, this.time);
  }
}
