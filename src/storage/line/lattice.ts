import type { Equation, Site } from '../../equations/equation.js';
import type { LineMesh } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';
import { cellWidths } from './line-solver.js';
import { Row } from './row.js';

/** The ghost nodes beyond each end: three cells with their points. */
const GHOSTS = 6;

/** The bytes of a solver that holds about `arrays` states per node. */
export const latticeMemory = ({ mesh, equation }: Problem<LineMesh>, arrays: number): number =>
  16 * mesh.edges.length * (arrays * equation.size + 12);

/** Points (even nodes) and averages (odd nodes) in turn, with ghosts. A node's state starts at `values[node * size]`. */
export class Lattice extends Row {
  readonly values: Float64Array = this.allocate();
  readonly equation: Equation;
  private readonly site: Site = { t: 0, x: 0, y: 0 };

  constructor(problem: Problem<LineMesh>) {
    super(problem, problem.mesh.edges, cellWidths(problem.mesh), GHOSTS, true);
    this.equation = problem.equation;
  }

  /** The place of a node at a time, in an object that is reused. */
  siteOf(node: number, time: number): Site {
    this.site.x = this.x[node];
    this.site.t = time;
    return this.site;
  }

  /** Takes over the unknowns from the left end to the right end, and fills the ghosts. */
  fill(unknowns: Float64Array, time: number): void {
    this.values.set(unknowns, this.first * this.size);
    this.fillGhosts(this.values, time);
  }

  /** Gives the ghost cell at each end of a periodic line the mark of the cell that it stands for. */
  wrap(marks: Uint8Array | Float64Array): void {
    if (!this.isPeriodic) return;
    marks[this.first - 1] = marks[this.last - 1];
    marks[this.last + 1] = marks[this.first + 1];
  }

  /** Writes the value at the centre of a cell of the parabola through its points and its average. */
  centre(out: Float64Array, cell: number): void {
    const { values, size } = this;
    for (let at = cell * size; at < (cell + 1) * size; at++) {
      out[at] = values[at] - 0.25 * (values[at - size] - values[at] + (values[at + size] - values[at]));
    }
  }

  /** Writes a cell's average after a time in which the given fluxes pass its points. */
  advanceAverage(out: Float64Array, o: number, cell: number, fluxes: Float64Array, dt: number): void {
    const { values, size } = this;
    const ratio = dt / this.width[cell];
    for (let k = 0, at = cell * size; k < size; k++, at++)
      out[o + k] = values[at] - ratio * (fluxes[at + size] - fluxes[at - size]);
  }
}
