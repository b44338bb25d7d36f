import type { Equation, Site, StateProbe } from '../../equations/equation.js';
import { gauss } from '../../math/quadrature.js';
import type { LineMesh } from '../../mesh/mesh.js';
import { BoundaryCondition } from '../../numerics/boundaries/condition.js';
import { kindNamed } from '../../numerics/boundaries/table.js';
import type { Problem } from '../../solver/problem.js';
import { LineEnd } from './ends.js';
import { cellWidths } from './line-solver.js';

/** The ghost nodes beyond each end: three cells with their points. */
export const GHOSTS = 6;

const GHOST_RULE = gauss(3);

/**
 * Points and averages in turn, with ghosts. Even nodes are points and odd nodes are cells; node `first` is the left end
 * and node `last` the right end. The state of a node starts at `values[node * size]`.
 */
export class Lattice {
  readonly first = GHOSTS;
  readonly last: number;
  readonly count: number;
  readonly size: number;
  readonly values: Float64Array;
  /** The place of each node, and the width of each that is a cell. */
  readonly x: Float64Array;
  readonly width: Float64Array;
  readonly ends: readonly [LineEnd, LineEnd];
  readonly isPeriodic: boolean;
  readonly equation: Equation;
  private readonly site: Site = { t: 0, x: 0, y: 0 };
  private readonly probed = new Float64Array(4);
  private readonly sample: Float64Array;
  private readonly farfield: BoundaryCondition;

  constructor(problem: Problem<LineMesh>) {
    const { edges } = problem.mesh;
    const widths = cellWidths(problem.mesh);
    const { first } = this;
    const last = (this.last = first + 2 * widths.length);
    this.equation = problem.equation;
    this.size = problem.equation.size;
    this.count = last + GHOSTS + 1;
    this.values = this.allocate();
    this.sample = new Float64Array(this.size);
    this.farfield = new BoundaryCondition(kindNamed('farfield'), problem.equation);
    this.ends = [new LineEnd(problem, 'left'), new LineEnd(problem, 'right')];
    this.isPeriodic = this.ends[0].kind(0) === 'periodic';

    const x = (this.x = this.allocate(1));
    const width = (this.width = this.allocate(1));
    edges.forEach((edge, i) => (x[first + 2 * i] = edge));
    widths.forEach((value, i) => (width[first + 2 * i + 1] = value));
    for (let depth = 1; depth < GHOSTS; depth += 2) {
      width[first - depth] = width[this.isPeriodic ? last - depth : first + depth];
      width[last + depth] = width[this.isPeriodic ? first + depth : last - depth];
      x[first - depth - 1] = x[first - depth + 1] - width[first - depth];
      x[last + depth + 1] = x[last + depth - 1] + width[last + depth];
    }
    for (let cell = 1; cell < this.count; cell += 2) x[cell] = (x[cell - 1] + x[cell + 1]) / 2;
  }

  /** An array with `perNode` numbers for each node. */
  allocate(perNode: number = this.size): Float64Array {
    return new Float64Array(this.count * perNode);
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
    // Depth by depth, so that a line shorter than the ghosts finds its own ghosts filled.
    for (let depth = 1; depth <= GHOSTS; depth++) {
      this.fillGhost(this.ends[0], this.first - depth, time);
      this.fillGhost(this.ends[1], this.last + depth, time);
    }
  }

  /** Gives the ghost cell at each end of a periodic line the mark of the cell that it stands for. */
  wrap(marks: Uint8Array | Float64Array): void {
    if (!this.isPeriodic) return;
    marks[this.first - 1] = marks[this.last - 1];
    marks[this.last + 1] = marks[this.first + 1];
  }

  /** The node whose state a ghost takes, or the ghost itself where its state is given. */
  origin(ghost: number, time: number): number {
    const side = ghost < this.first ? 0 : 1;
    const endNode = side === 0 ? this.first : this.last;
    const { normal } = this.ends[side];
    const kind = this.ends[side].kind(time);
    if (kind === 'wall') return 2 * endNode - ghost;
    if (kind === 'outflow' || kind === 'farfield') return endNode - normal * (ghost % 2);
    return kind === 'periodic' ? ghost - normal * (this.last - this.first) : ghost;
  }

  /** Writes four numbers per node for every cell, but for the outermost ghosts. */
  probeCells(field: Float64Array, probe: StateProbe): void {
    const { values, size, probed } = this;
    for (let cell = this.first - 3; cell <= this.last + 3; cell += 2) {
      probe(probed, values, cell * size);
      field[4 * cell] = probed[0];
      field[4 * cell + 1] = probed[1];
      field[4 * cell + 2] = probed[2];
      field[4 * cell + 3] = probed[3];
    }
  }

  /** The second difference of a number that stands at `field[cell * stride + k]`. It is zero for a straight line. */
  curvature(field: Float64Array, cell: number, stride: number, k: number): number {
    const { width } = this;
    const before = width[cell - 2] + width[cell];
    const after = width[cell] + width[cell + 2];
    const here = field[cell * stride + k];
    const behind = field[(cell - 2) * stride + k] - here;
    const ahead = field[(cell + 2) * stride + k] - here;
    return (2 * (before * ahead + after * behind)) / (before + after);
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

  private fillGhost(end: LineEnd, ghost: number, time: number): void {
    const { values, size, sample } = this;
    const at = ghost * size;
    const from = this.origin(ghost, time);
    if (end.kind(time) === 'wall') {
      this.equation.mirror(values, at, values, from * size, 1, 0);
    } else if (from !== ghost) {
      values.copyWithin(at, from * size, (from + 1) * size);
      if (end.kind(time) !== 'farfield') return;
      end.given(sample, 0, this.x[ghost], time);
      this.farfield.ghostState(values, at, sample, end.normal, 0, this.siteOf(ghost, time));
    } else if (ghost % 2 === 0) {
      end.given(values, at, this.x[ghost], time);
    } else {
      values.fill(0, at, at + size);
      for (let q = 0; q < GHOST_RULE.nodes.length; q++) {
        end.given(sample, 0, this.x[ghost - 1] + GHOST_RULE.nodes[q] * this.width[ghost], time);
        for (let k = 0; k < size; k++) values[at + k] += GHOST_RULE.weights[q] * sample[k];
      }
    }
  }
}
