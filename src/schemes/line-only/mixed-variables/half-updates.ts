import type { Formulation } from '../../../equations/formulations/formulation.js';
import { Rusanov } from '../../../numerics/fluxes/rusanov.js';
import type { Lattice } from '../../../storage/line/lattice.js';

/**
 * Equations (13) to (16) of Abgrall (2023): half the outward slope at an end of a cell, times the width. The weights
 * belong to the nodes one step outside, and one, two and three steps inside; they act on differences from the end.
 */
const STENCILS: Readonly<Record<number, readonly number[]>> = {
  1: [0, -1, 0, 0],
  2: [0, -2, 1 / 2, 0],
  3: [1 / 3, -1, 1 / 6, 0],
  4: [1 / 4, -3 / 2, 1 / 2, -1 / 12],
};

/** What each cell proposes for its two points, in the points' own variables. A point takes the mean of two proposals. */
export class HalfUpdates {
  /** The proposal for the left point of a cell stands at that point's node, and for the right one at the cell's. */
  readonly proposals: Float64Array;
  /** The conserved state at each cell's centre. */
  readonly centres: Float64Array;
  /** The point variables of all points, with those of the centres or of the averages between them. */
  private readonly withCentres: Float64Array;
  private readonly withAverages: Float64Array;
  private readonly difference: Float64Array;
  private readonly residual: Float64Array;
  private readonly middle: Float64Array;
  private readonly zero: Float64Array;
  private readonly rusanov: Rusanov;
  private readonly factors = new Float64Array(4);
  private dt = 0;

  constructor(
    private readonly lattice: Lattice,
    private readonly form: Formulation,
  ) {
    this.proposals = lattice.allocate();
    this.centres = lattice.allocate();
    this.withCentres = lattice.allocate();
    this.withAverages = lattice.allocate();
    [this.difference, this.residual, this.middle, this.zero] = [0, 1, 2, 3].map(() => new Float64Array(lattice.size));
    this.rusanov = new Rusanov(lattice.equation);
  }

  prepare(dt: number): void {
    const { lattice, form, centres, withCentres } = this;
    const { values, size, count } = lattice;
    this.dt = dt;
    for (let node = 0; node < count; node++) {
      if (node % 2 === 1) lattice.centre(centres, node);
      form.fromConserved(withCentres, node * size, node % 2 === 0 ? values : centres, node * size);
    }
  }

  /** As a fallback, level 1 looks at the average and not at the centre, which may not be admissible. */
  propose(cell: number, level: number, isFallback: boolean, speed: number): void {
    const { lattice, proposals, residual, withAverages, withCentres } = this;
    const { values, width, size } = lattice;
    const usesAverage = level === 0 || (level === 1 && isFallback);
    for (let node = cell - 1; usesAverage && node <= cell + 1; node++) {
      this.form.fromConserved(withAverages, node * size, values, node * size);
    }
    for (let side = -1; side <= 1; side += 2) {
      const point = cell - side;
      if (level === 0) this.firstOrder(point, side, speed);
      else this.upwind(usesAverage ? withAverages : withCentres, point, side, STENCILS[level]);
      const at = Math.min(point, cell) * size;
      for (let k = 0; k < size; k++) {
        proposals[at + k] = withCentres[point * size + k] - ((2 * this.dt) / width[cell]) * residual[k];
      }
    }
  }

  private upwind(field: Float64Array, point: number, side: number, weights: readonly number[]): void {
    const { form, difference, factors } = this;
    const { size } = this.lattice;
    const step = side * size;
    for (let k = 0, at = point * size; k < size; k++, at++) {
      const end = field[at];
      let slope = weights[1] * (field[at + step] - end) + weights[2] * (field[at + 2 * step] - end);
      // A neighbour's centre may hold NaN, which a weight of zero would not keep out.
      if (weights[0] !== 0) slope += weights[0] * (field[at - step] - end);
      if (weights[3] !== 0) slope += weights[3] * (field[at + 3 * step] - end);
      difference[k] = 2 * slope;
    }
    form.waveSpeeds(factors, field, point * size);
    for (let wave = 0; wave < 4; wave++) factors[wave] = Math.max(-side * factors[wave], 0);
    form.scaleWaves(this.residual, field, point * size, difference, factors);
  }

  /** These variables have no flux, only its jump, so Rusanov's flux is measured from that of the point. */
  private firstOrder(point: number, side: number, speed: number): void {
    const { form, withAverages, difference, residual, middle, factors } = this;
    const { size } = this.lattice;
    const [from, to] = [point * size, (point + side) * size];
    for (let k = 0; k < size; k++) {
      difference[k] = withAverages[to + k] - withAverages[from + k];
      middle[k] = withAverages[from + k] + difference[k] / 2;
    }
    if (form.jump) {
      form.jump(residual, withAverages, from, to);
    } else {
      form.waveSpeeds(factors, middle, 0);
      form.scaleWaves(residual, middle, 0, difference, factors);
    }
    for (let k = 0; k < size; k++) residual[k] *= side;
    const flux = this.rusanov.ofFluxes(withAverages, from, withAverages, to, this.zero, 0, residual, 0, speed);
    for (let k = 0; k < size; k++) residual[k] = 2 * flux[k];
  }
}
