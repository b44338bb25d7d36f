import type { Equation, Site } from '../../equations/equation.js';

/** The matrix of the quasi-linear form: the Jacobian of the flux, with the Godunov-Powell term where there is one. */
export class QuasiLinear {
  private readonly term: Float64Array;

  constructor(private readonly equation: Equation) {
    this.term = new Float64Array(equation.size);
  }

  /** Writes that matrix along a unit normal, times the vector at `vector[j]`. */
  quasiLinearProduct(
    out: Float64Array,
    state: Float64Array,
    i: number,
    vector: Float64Array,
    j: number,
    nx: number,
    ny: number,
    site: Site,
  ): void {
    const { equation, term } = this;
    equation.jacobianProduct!(out, 0, state, i, vector, j, nx, ny, site);
    if (!equation.divergence) return;
    const { component, divergenceSource } = equation.divergence;
    divergenceSource(term, 0, state, i);
    const normalField = vector[j + component] * nx + vector[j + component + 1] * ny;
    for (let k = 0; k < equation.size; k++) out[k] += normalField * term[k];
  }
}
