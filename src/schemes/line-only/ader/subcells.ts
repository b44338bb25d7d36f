import type { Equation, Site } from '../../../equations/equation.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import type { Problem } from '../../../solver/problem.js';
import { cellWidths } from '../../../storage/line/line-solver.js';
import { Row } from '../../../storage/line/row.js';
import type { Upwinding } from './upwinding.js';

/** Subcells beyond each end. */
export const GHOSTS = 2;

const minmod = (a: number, b: number): number => (a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b);

/** The fallback of the limiter: MUSCL-Hancock with minmod slopes, on all subcells of the line. */
export class SubcellScheme {
  /** Both with ghosts. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** Through the left face of each subcell, ghosts counted. */
  readonly fluxes: Float64Array;
  /** Per subcell: the states at its left and right face, half a step on. */
  private readonly edgeStates: Float64Array;
  private readonly equation: Equation;
  private readonly row: Row;
  private readonly edgeFluxes: Float64Array;
  private readonly admissibility: Admissibility;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    problem: Problem<LineMesh>,
    private readonly upwinding: Upwinding,
    perCell: number,
  ) {
    const equation = (this.equation = problem.equation);
    const ofCells = cellWidths(problem.mesh);
    const widths = new Float64Array(ofCells.length * perCell).map((_, k) => ofCells[Math.floor(k / perCell)] / perCell);
    const edges = new Float64Array(widths.length + 1).fill(problem.mesh.edges[0]);
    widths.forEach((width, k) => (edges[k + 1] = edges[k] + width));
    this.row = new Row(problem, edges, widths, GHOSTS, false);
    [this.before, this.after, this.fluxes] = [0, 1, 2].map(() => this.row.allocate());
    this.edgeStates = new Float64Array(2 * this.before.length);
    this.edgeFluxes = new Float64Array(2 * equation.size);
    this.admissibility = new Admissibility(equation);
  }

  /** From `before` to `after` and `fluxes`. It fills the ghosts of both. */
  advance(time: number, dt: number): void {
    const { before, after, fluxes, edgeStates, site, row } = this;
    const { size, first, last, x, width } = row;
    row.fillGhosts(before, time);
    site.t = time;
    for (let k = first - 1; k <= last + 1; k++) this.evolveEdges(k, dt);
    site.t = time + dt / 2;
    for (let k = first; k <= last + 1; k++) {
      site.x = x[k] - width[k] / 2;
      this.upwinding.flux(fluxes, k * size, edgeStates, (2 * k - 1) * size, 2 * k * size, site);
    }
    for (let k = first; k <= last; k++) {
      const ratio = dt / width[k];
      for (let at = k * size; at < (k + 1) * size; at++)
        after[at] = before[at] - ratio * (fluxes[at + size] - fluxes[at]);
    }
    row.fillGhosts(after, time + dt);
  }

  private evolveEdges(k: number, dt: number): void {
    const { equation, before, edgeStates, edgeFluxes, site, admissibility } = this;
    const { size, x, width } = this.row;
    const at = k * size;
    const left = 2 * at;
    const right = left + size;
    const backward = width[k] / (width[k] + width[k - 1]);
    const forward = width[k] / (width[k] + width[k + 1]);
    for (let c = 0; c < size; c++) {
      const value = before[at + c];
      const rise = minmod(backward * (value - before[at - size + c]), forward * (before[at + size + c] - value));
      edgeStates[left + c] = value - rise;
      edgeStates[right + c] = value + rise;
    }
    site.x = x[k] - width[k] / 2;
    equation.flux(edgeFluxes, 0, edgeStates, left, 1, 0, site);
    site.x = x[k] + width[k] / 2;
    equation.flux(edgeFluxes, size, edgeStates, right, 1, 0, site);
    for (let c = 0; c < size; c++) {
      const change = ((edgeFluxes[c] - edgeFluxes[size + c]) * dt) / (2 * width[k]);
      edgeStates[left + c] += change;
      edgeStates[right + c] += change;
    }
    if (admissibility.isAdmissible(edgeStates, left) && admissibility.isAdmissible(edgeStates, right)) return;
    for (let c = 0; c < size; c++) edgeStates[left + c] = edgeStates[right + c] = before[at + c];
  }
}
