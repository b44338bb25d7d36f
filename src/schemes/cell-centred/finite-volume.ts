import type { Site } from '../../equations/equation.js';
import { Rusanov } from '../../numerics/fluxes/rusanov.js';
import { Admissibility } from '../../numerics/limiting/admissibility.js';
import type { CellCentred } from './discretisation.js';
import { CellOperator } from './operator.js';

export interface Reconstruction {
  /** 1 for constant cells, 2 for linear ones. */
  readonly order: number;
  readonly limiter: string;
  /** ϑ of the generalised minmod limiter. */
  readonly theta: number;
}

const FACES = [
  { x: 1, y: 0.5 },
  { x: 0.5, y: 1 },
];

/**
 * Finite volumes with the Rusanov flux in f64: (97) to (105) of Barsukow, Ciallella, Ricchiuto and Torlo. Its twin is
 * shaders/schemes/cell-centred/finite-volume.wgsl.ts.
 */
export class FiniteVolume extends CellOperator {
  private readonly admissibility: Admissibility;
  private readonly rusanov: Rusanov;
  /** The states on the two sides of a face. */
  private readonly sides: Float64Array;
  private readonly term: Float64Array;

  constructor(
    scheme: CellCentred,
    private readonly reconstruction: Reconstruction,
  ) {
    super(scheme);
    this.admissibility = new Admissibility(this.equation);
    this.sides = new Float64Array(2 * this.equation.size);
    this.term = new Float64Array(this.equation.size);
    this.rusanov = new Rusanov(this.equation);
  }

  rate(state: Float64Array, at: number, site: Site): number {
    return this.fastest(state, at, site) / Math.min(this.layout.spacing[0], this.layout.spacing[1]);
  }

  protected addSlopes(out: Float64Array, state: Float64Array): void {
    const { layout } = this;
    for (let axis = 0; axis < 2; axis++) {
      const step = layout.at(1 - axis, axis) - layout.at(0, 0);
      for (let j = -axis; j < layout.ny; j++) {
        for (let i = axis - 1; i < layout.nx; i++) {
          layout.locate(this.site, layout.wrapped(0, i), layout.wrapped(1, j), FACES[axis]);
          this.addFace(out, state, layout.at(i, j), step, axis);
          if (i >= 0 && j >= 0) this.addBedForce(out, state, layout.at(i, j), step, axis);
        }
      }
    }
    const { source } = this.scheme.problem;
    for (let j = 0; source && j < layout.ny; j++) {
      for (let i = 0; i < layout.nx; i++) {
        const at = layout.at(i, j);
        this.locateCentre(i, j);
        source.evaluate(this.term, 0, state, at, this.site);
        for (let c = 0; c < layout.size; c++) out[at + c] += this.term[c];
      }
    }
  }

  /** The paper's tables take the faster axis at every face. */
  private fastest(state: Float64Array, at: number, site: Site): number {
    return Math.max(this.equation.speed(state, at, 1, 0, site), this.equation.speed(state, at, 0, 1, site));
  }

  private addFace(out: Float64Array, state: Float64Array, behind: number, step: number, axis: number): void {
    const { sides, site } = this;
    const { size, spacing } = this.layout;
    this.faceState(0, state, behind, step);
    this.faceState(size, state, behind + step, -step);
    const speed = Math.max(this.fastest(sides, 0, site), this.fastest(sides, size, site));
    const flux = this.rusanov.between(sides, 0, sides, size, 1 - axis, axis, site, speed);
    for (let c = 0; c < size; c++) {
      out[behind + c] -= flux[c] / spacing[axis];
      out[behind + step + c] += flux[c] / spacing[axis];
    }
  }

  /** Writes a cell's value at its face towards `at + step` to `sides[o]`, or its average if that is inadmissible. */
  private faceState(o: number, state: Float64Array, at: number, step: number): void {
    const { sides } = this;
    const { size } = this.layout;
    if (this.reconstruction.order > 1) {
      for (let c = 0; c < size; c++) {
        const own = state[at + c];
        sides[o + c] = own + 0.5 * this.change(own - state[at - step + c], state[at + step + c] - own);
      }
      if (this.admissibility.isAdmissible(sides, o)) return;
    }
    for (let c = 0; c < size; c++) sides[o + c] = state[at + c];
  }

  /** The change across a cell, from the differences to its neighbours: (104). */
  private change(behind: number, ahead: number): number {
    const { limiter, theta } = this.reconstruction;
    const central = 0.5 * (behind + ahead);
    if (limiter === 'none') return central;
    const least = Math.min(theta * behind, central, theta * ahead);
    const most = Math.max(theta * behind, central, theta * ahead);
    return Math.max(least, 0) + Math.min(most, 0);
  }

  private addBedForce(out: Float64Array, state: Float64Array, at: number, step: number, axis: number): void {
    if (!this.scheme.bed) return;
    const { size, spacing } = this.layout;
    const rise = this.bed[(at + step) / size] - this.bed[(at - step) / size];
    out[at + 1 + axis] -= (this.bedPressure(state, at) * rise) / (2 * spacing[axis]);
  }
}
