import { NETWORK } from '../../../equations/abilities.js';
import type { Equation, Site } from '../../../equations/equation.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { DRIVEN } from '../../../numerics/boundaries/kind.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import type { Problem } from '../../../solver/problem.js';
import type { Fault } from '../../../solver/solver.js';
import { endsOf, type LineEnd } from '../../../storage/line/ends.js';
import { LineSolver, type LineValues } from '../../../storage/line/line-solver.js';
import { constantWaves } from '../../checks/linear.js';
import { Faces, RIGHT } from './faces.js';
import { interpolateInitialState, projectInitialState } from './initial.js';
import { Junctions } from './junctions.js';
import { Layout } from './layout.js';
import { SubcellLimiter } from './limiter.js';
import { Predictor } from './predictor.js';
import type { AderTables } from './tables.js';
import { Upwinding } from './upwinding.js';

export interface AderOptions {
  readonly cfl: number;
  readonly limiter: string;
  readonly flux?: 'rusanov' | 'roe';
  readonly pointUpdate?: 'slopes' | 'riemann';
  readonly limitedPoints?: 'mean' | 'riemann';
  readonly initialData?: 'projection' | 'interpolation';
}

/** ADER-DG, and with points the high-order Active Flux schemes that are built on it (Nisansala 2024). */
export class AderSolver extends LineSolver {
  private readonly equation: Equation;
  private readonly layout: Layout;
  private readonly ends: readonly LineEnd[];
  private readonly predictor: Predictor;
  private readonly faces: Faces;
  private readonly junctions?: Junctions;
  private readonly limiter?: SubcellLimiter;
  private readonly admissibility: Admissibility;
  /** Per cell: the flux at the data's nodes, as a mean over the step. */
  private readonly volumeFluxes: Float64Array;
  private readonly cellFluxes: Float64Array;
  private readonly sample: Float64Array;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    problem: Problem<LineMesh>,
    private readonly tables: AderTables,
    private readonly options: AderOptions,
  ) {
    const { equation } = problem;
    const layout = new Layout(tables, equation.size, options.limiter === 'mood');
    super(problem, options.cfl, layout.stride, layout.nodes);
    this.equation = equation;
    this.layout = layout;
    this.ends = endsOf(problem);
    const upwinding = new Upwinding(problem, options.flux === 'roe');
    const network = NETWORK.of(equation);
    this.predictor = new Predictor(equation, tables, Boolean(network ?? constantWaves(problem)));
    this.faces = new Faces(equation, tables, this.edges, upwinding, options.pointUpdate === 'slopes');
    this.junctions = network && new Junctions(problem, network, tables.dataRule);
    if (options.limiter === 'mood') {
      this.limiter = new SubcellLimiter(problem, tables, layout, upwinding, options.limitedPoints === 'riemann');
    }
    this.admissibility = new Admissibility(equation);
    const row = tables.dataRule.nodes.length * equation.size;
    this.volumeFluxes = new Float64Array(this.cells * row);
    this.cellFluxes = new Float64Array(row + 2 * equation.size);
    this.sample = new Float64Array(equation.size);
    const fill = options.initialData === 'interpolation' ? interpolateInitialState : projectInitialState;
    fill(this.state, problem, tables, layout);
    this.constrain(this.state, 0);
  }

  protected measure(time: number): number {
    return this.rateOf(this.state, time);
  }

  protected attempt(time: number, dt: number): Attempt {
    const { state, next, faces, limiter, cells } = this;
    this.predict(time, dt);
    for (let face = 0; face <= cells; face++) faces.findFlux(face, time, dt);
    this.junctions?.couple(faces, time, dt);
    if (this.tables.hasPoints) this.advancePoints(time, dt);
    const correctCell = (cell: number): void => this.correctCell(cell, dt);
    if (!limiter) for (let cell = 0; cell < cells; cell++) correctCell(cell);
    const limited = limiter?.limit({ state, next, fluxes: faces.fluxes, correctCell }, time, dt) ?? 0;
    this.constrain(next, time + dt);
    const fault = this.findFault(next);
    return fault ? { fault, limited } : { limited, rate: this.rateOf(next, time + dt) };
  }

  protected findFault(unknowns: Float64Array): Fault | undefined {
    const { layout, admissibility, sample, edges, stride } = this;
    const { size } = layout;
    const fault = (values: Float64Array, at: number, x: number): Fault | undefined =>
      admissibility.isAdmissible(values, at) ? undefined : { state: values.slice(at, at + size), x, y: 0 };
    let found: Fault | undefined;
    for (let cell = 0; cell < this.cells && !found; cell++) {
      const centre = (edges[cell] + edges[cell + 1]) / 2;
      layout.average(sample, 0, unknowns, cell);
      found = fault(sample, 0, centre);
      for (let at = layout.subcells; at < stride; at += size) found ??= fault(unknowns, cell * stride + at, centre);
    }
    for (let face = 0; this.tables.hasPoints && face <= this.cells; face++)
      found ??= fault(unknowns, face * stride, edges[face]);
    return found;
  }

  protected values(): LineValues {
    const { layout, state, cells, stride } = this;
    const { size } = layout;
    const averages = new Float64Array(cells * size);
    const points = new Float64Array((cells + 1) * size);
    for (let cell = 0; cell < cells; cell++) layout.average(averages, cell * size, state, cell);
    for (let face = 0; face <= cells; face++) {
      if (this.tables.hasPoints) points.set(state.subarray(face * stride, face * stride + size), face * size);
      else this.showTrace(points, face, averages);
    }
    return { averages, points, limited: this.limiter?.troubled.slice() };
  }

  /** ADER-DG has no points. Its output shows the trace from the left, or the average where that is not to be trusted. */
  private showTrace(points: Float64Array, face: number, averages: Float64Array): void {
    const { size } = this.layout;
    const cell = Math.max(face - 1, 0);
    this.tables.ends[face - cell].apply(points, face * size, this.state, cell * this.stride, size);
    if (!this.limiter?.troubled[cell] && this.admissibility.isAdmissible(points, face * size)) return;
    points.set(averages.subarray(cell * size, (cell + 1) * size), face * size);
  }

  private predict(time: number, dt: number): void {
    const { predictor, faces, layout, state, sample, widths, limiter } = this;
    const row = this.volumeFluxes.length / this.cells;
    for (let cell = 0; cell < this.cells; cell++) {
      predictor.predict(layout.gather(state, cell), this.edges[cell], widths[cell], time, dt);
      this.tables.mean.apply(this.volumeFluxes, cell * row, predictor.fluxes, 0, row);
      const isAdmissible = faces.record(cell, predictor, widths[cell]);
      if (limiter) limiter.troubled[cell] = Number(!isAdmissible);
    }
    for (const end of this.ends) {
      layout.average(sample, 0, state, end.normal < 0 ? 0 : this.cells - 1);
      faces.close(end, sample, time, dt);
    }
  }

  /** Beyond an open end there are no slopes, so the point there is always a Riemann solution. */
  private advancePoints(time: number, dt: number): void {
    const { faces, state, next, stride, cells } = this;
    for (let face = 0; face <= cells; face++) {
      const hasSlopes = this.options.pointUpdate === 'slopes' && (this.isPeriodic || face % cells !== 0);
      if (hasSlopes) faces.integratePoint(next, state, face * stride, face, time, dt);
      else faces.solvePoint(next, face * stride, face, time, dt);
    }
  }

  private correctCell(cell: number, dt: number): void {
    const { state, next, cellFluxes, volumeFluxes } = this;
    const { size, nodes, subcells, stride } = this.layout;
    const row = cellFluxes.length - 2 * size;
    const faceAt = (2 * cell + RIGHT) * size - row;
    // A constant flux changes nothing. Taking one off keeps the rounding of the matrix from draining the totals.
    for (let k = 0; k < cellFluxes.length; k++) {
      const flux = k < row ? volumeFluxes[cell * row + k] : this.faces.fluxes[faceAt + k];
      cellFluxes[k] = flux - volumeFluxes[cell * row + (k % size)];
    }
    this.tables.correct.apply(next, cell * stride + nodes, cellFluxes, 0, size);
    const ratio = dt / this.widths[cell];
    for (let at = cell * stride + nodes; at < cell * stride + subcells; at++) next[at] = state[at] + ratio * next[at];
  }

  /** Over the subcells if there are any, since a limited cell's polynomial may be far off, and else over the nodes. */
  private rateOf(unknowns: Float64Array, time: number): number {
    const { equation, site, sample, edges, widths, stride, cells } = this;
    const { size, nodes, subcells } = this.layout;
    const first = this.limiter ? subcells : nodes;
    let rate = 0;
    site.t = time;
    for (let cell = 0; cell < cells; cell++) {
      for (let at = first; at < stride; at += size) {
        site.x = edges[cell] + (widths[cell] * (at - first + size / 2)) / (stride - first);
        rate = Math.max(rate, equation.speed(unknowns, cell * stride + at, 1, 0, site) / widths[cell] || 0);
      }
    }
    for (const end of this.ends) {
      if (end.role(time) !== DRIVEN) continue;
      const cell = end.normal < 0 ? 0 : cells - 1;
      site.x = end.x;
      this.layout.average(sample, 0, unknowns, cell);
      end.outerState(sample, 0, time);
      rate = Math.max(rate, equation.speed(sample, 0, 1, 0, site) / widths[cell]);
    }
    return rate;
  }
}
