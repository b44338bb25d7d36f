import type { Equation, Site } from '../../../equations/equation.js';
import type { AderTables } from './tables.js';

/** The solution inside one cell over one step, as if it had no neighbours: U = w − (Δt/Δx)·T·D·f(U). */
export class Predictor {
  /** By node in time, then node in space, then variable. */
  readonly states: Float64Array;
  readonly fluxes: Float64Array;
  private readonly data: Float64Array;
  private readonly divergence: Float64Array;
  /** Row k is Tᵏ·1. */
  private readonly timeFactors: Float64Array;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  /** `isLinear` promises a flux that is linear, and the same all over a cell and at all times. */
  constructor(
    private readonly equation: Equation,
    private readonly tables: AderTables,
    private readonly isLinear: boolean,
  ) {
    const count = tables.dataRule.nodes.length;
    this.data = new Float64Array(count * equation.size);
    this.states = new Float64Array(count * this.data.length);
    this.fluxes = new Float64Array(this.states.length);
    this.divergence = new Float64Array(this.states.length);
    this.timeFactors = new Float64Array(count * count).fill(1);
    for (let k = 1; k < count; k++)
      tables.integrate.apply(this.timeFactors, k * count, this.timeFactors, (k - 1) * count, 1);
  }

  /** `unknowns` are those of one cell, in a row. */
  predict(unknowns: Float64Array, left: number, width: number, time: number, dt: number): void {
    this.tables.toData.apply(this.data, 0, unknowns, 0, this.equation.size);
    if (this.isLinear) this.sumSeries(left, width, dt);
    else this.sweep(left, width, time, dt);
  }

  /** The linear solution (3.27). D lowers the degree, so its Neumann series ends. */
  private sumSeries(left: number, width: number, dt: number): void {
    const { equation, tables, site, states, fluxes, timeFactors, data: term, divergence: flux } = this;
    const { size } = equation;
    const count = tables.dataRule.nodes.length;
    const row = term.length;
    site.x = left + width / 2;
    states.fill(0);
    fluxes.fill(0);
    for (let power = 0, scale = 1; power < count; power++, scale *= -dt / width) {
      if (power > 0) tables.differentiate.apply(term, 0, flux, 0, size);
      for (let at = 0; at < row; at += size) equation.flux(flux, at, term, at, 1, 0, site);
      for (let a = 0; a < count; a++) {
        const factor = scale * timeFactors[power * count + a];
        for (let k = 0; k < row; k++) {
          states[a * row + k] += factor * term[k];
          fluxes[a * row + k] += factor * flux[k];
        }
      }
    }
  }

  /** The iteration (3.33), which gains an order with each sweep. */
  private sweep(left: number, width: number, time: number, dt: number): void {
    const { tables, states, fluxes, divergence, data } = this;
    const { size } = this.equation;
    const count = tables.dataRule.nodes.length;
    const row = data.length;
    const ratio = dt / width;
    for (let a = 0; a < count; a++) states.set(data, a * row);
    for (let sweep = 0; sweep < count; sweep++) {
      this.evaluateFluxes(left, width, time, dt);
      for (let a = 0; a < count; a++) tables.differentiate.apply(divergence, a * row, fluxes, a * row, size);
      tables.integrate.apply(states, 0, divergence, 0, row);
      for (let a = 0; a < count; a++) {
        for (let k = 0; k < row; k++) states[a * row + k] = data[k] - ratio * states[a * row + k];
      }
    }
    this.evaluateFluxes(left, width, time, dt);
  }

  private evaluateFluxes(left: number, width: number, time: number, dt: number): void {
    const { equation, site, states, fluxes } = this;
    const { nodes } = this.tables.dataRule;
    for (let a = 0, at = 0; a < nodes.length; a++) {
      site.t = time + nodes[a] * dt;
      for (let j = 0; j < nodes.length; j++, at += equation.size) {
        site.x = left + nodes[j] * width;
        equation.flux(fluxes, at, states, at, 1, 0, site);
      }
    }
  }
}
