import type { Equation, Site } from '../../../equations/equation.js';
import { FREE, PERIODIC } from '../../../numerics/boundaries/kind.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import type { LineEnd } from '../../../storage/line/ends.js';
import type { Predictor } from './predictor.js';
import type { AderTables } from './tables.js';
import type { Upwinding } from './upwinding.js';

/** The side of a face that lies left or right of it, as `2·face + side`. */
export const LEFT = 0;
export const RIGHT = 1;

/** The predictors of two cells where they meet, and the fluxes and points that follow. */
export class Faces {
  /** Per side: the flux, as a mean over the step. The two sides differ at the junctions of a network alone. */
  readonly fluxes: Float64Array;
  /** Per side: a state for each node in time, and one for the end of the step. */
  private readonly traces: Float64Array;
  /** Per side and node in time: ∂U/∂x and ∂f/∂x. Only the point update by slopes needs them. */
  private readonly stateSlopes: Float64Array;
  private readonly fluxSlopes: Float64Array;
  private readonly size: number;
  private readonly count: number;
  /** The numbers per side in the last three arrays. */
  private readonly span: number;
  private readonly samples: Float64Array;
  private readonly mean: Float64Array;
  private readonly admissibility: Admissibility;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    equation: Equation,
    private readonly tables: AderTables,
    private readonly edges: Float64Array,
    private readonly upwinding: Upwinding,
    private readonly usesSlopes: boolean,
  ) {
    this.size = equation.size;
    this.count = tables.dataRule.nodes.length;
    this.span = (this.count + 1) * this.size;
    this.fluxes = new Float64Array(2 * edges.length * this.size);
    this.traces = new Float64Array(2 * edges.length * this.span);
    this.stateSlopes = new Float64Array(usesSlopes ? this.traces.length : 0);
    this.fluxSlopes = new Float64Array(this.stateSlopes.length);
    this.samples = new Float64Array(this.span);
    this.mean = new Float64Array(this.size);
    this.admissibility = new Admissibility(equation);
  }

  /** Takes a cell's traces from its predictor, and returns whether they are all admissible. */
  record(cell: number, { states, fluxes }: Predictor, width: number): boolean {
    const { tables, traces, stateSlopes, fluxSlopes, size, count } = this;
    let isAdmissible = true;
    for (let end = 0; end < 2; end++) {
      const at = (2 * cell + 1 + end) * this.span;
      for (let a = 0; a < count; a++) {
        tables.ends[end].apply(traces, at + a * size, states, a * count * size, size);
        isAdmissible &&= this.admissibility.isAdmissible(traces, at + a * size);
        if (!this.usesSlopes) continue;
        tables.endSlopes[end].apply(stateSlopes, at + a * size, states, a * count * size, size);
        tables.endSlopes[end].apply(fluxSlopes, at + a * size, fluxes, a * count * size, size);
        for (let k = at + a * size; k < at + (a + 1) * size; k++) {
          stateSlopes[k] /= width;
          fluxSlopes[k] /= width;
        }
      }
      tables.ends[1].apply(traces, at + count * size, traces, at, size);
    }
    return isAdmissible;
  }

  /** Fills the side beyond an end. A free end takes the last cell's `average`: its own trace would feed on itself. */
  close(end: LineEnd, average: Float64Array, time: number, dt: number): void {
    const { traces, span, size } = this;
    const last = traces.length - span;
    const outer = end.normal < 0 ? 0 : last;
    const role = end.role(time);
    if (role === PERIODIC) {
      const from = end.normal < 0 ? last - span : span;
      traces.copyWithin(outer, from, from + span);
      this.stateSlopes.copyWithin(outer, from, from + span);
      this.fluxSlopes.copyWithin(outer, from, from + span);
      return;
    }
    for (let a = 0; a <= this.count; a++) {
      const at = outer + a * size;
      const moment = time + (this.tables.dataRule.nodes[a] ?? 1) * dt;
      const inner = at - end.normal * span;
      if (role === FREE) traces.set(average, at);
      else traces.copyWithin(at, inner, inner + size);
      end.outerState(traces, at, end.role(moment) === role ? moment : time);
    }
  }

  findFlux(face: number, time: number, dt: number): void {
    const { traces, samples, fluxes, span, size } = this;
    for (let a = 0; a < this.count; a++) {
      const left = 2 * face * span + a * size;
      this.upwinding.flux(samples, a * size, traces, left, left + span, this.siteOf(face, a, time, dt));
    }
    this.tables.mean.apply(fluxes, 2 * face * size, samples, 0, size);
    fluxes.copyWithin((2 * face + RIGHT) * size, 2 * face * size, (2 * face + RIGHT) * size);
  }

  /** The mean over the step of the first variable on one side of a face. */
  meanOn(face: number, side: number): number {
    this.tables.mean.apply(this.mean, 0, this.traces, (2 * face + side) * this.span, this.size);
    return this.mean[0];
  }

  /** The point update P1: the Riemann solution of the traces at the end of the step. */
  solvePoint(out: Float64Array, o: number, face: number, time: number, dt: number): void {
    const left = 2 * face * this.span + this.count * this.size;
    this.upwinding.state(out, o, this.traces, left, left + this.span, this.siteOf(face, this.count, time, dt));
  }

  /** The point update P2: the old point, less the integral of the upwinded slope of the flux. */
  integratePoint(out: Float64Array, input: Float64Array, at: number, face: number, time: number, dt: number): void {
    const { traces, stateSlopes, fluxSlopes, samples, mean, span, size } = this;
    for (let a = 0; a < this.count; a++) {
      const left = 2 * face * span + a * size;
      const site = this.siteOf(face, a, time, dt);
      this.upwinding.fluxSlope(samples, a * size, traces, left, left + span, site, stateSlopes, fluxSlopes);
    }
    this.tables.mean.apply(mean, 0, samples, 0, size);
    for (let k = 0; k < size; k++) out[at + k] = input[at + k] - dt * mean[k];
  }

  private siteOf(face: number, node: number, time: number, dt: number): Site {
    this.site.x = this.edges[face];
    this.site.t = time + (node < this.count ? this.tables.dataRule.nodes[node] : 1) * dt;
    return this.site;
  }
}
