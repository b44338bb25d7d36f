import type { Equation } from '../../equations/equation.js';
import { gauss } from '../../math/quadrature.js';
import type { LineMesh } from '../../mesh/mesh.js';
import type { Problem } from '../problem.js';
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
  private readonly equation: Equation;
  private readonly sample: Float64Array;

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

  /** Takes over the unknowns from the left end to the right end, and fills the ghosts. */
  fill(unknowns: Float64Array, time: number): void {
    this.values.set(unknowns, this.first * this.size);
    // Depth by depth, so that a line shorter than the ghosts finds its own ghosts filled.
    for (let depth = 1; depth <= GHOSTS; depth++) {
      this.fillGhost(this.ends[0], this.first, depth, time);
      this.fillGhost(this.ends[1], this.last, depth, time);
    }
  }

  /** Gives the ghost cell at each end of a periodic line the mark of the cell that it stands for. */
  wrap(marks: Uint8Array | Float64Array): void {
    if (!this.isPeriodic) return;
    marks[this.first - 1] = marks[this.last - 1];
    marks[this.last + 1] = marks[this.first + 1];
  }

  private fillGhost(end: LineEnd, endNode: number, depth: number, time: number): void {
    const { values, size, sample } = this;
    const { normal } = end;
    const node = endNode + normal * depth;
    const at = node * size;
    const kind = end.kind(time);
    if (kind === 'wall') {
      this.equation.mirror(values, at, values, (endNode - normal * depth) * size, 1, 0);
    } else if (kind === 'periodic' || kind === 'outflow') {
      const from = kind === 'outflow' ? endNode - normal * (depth % 2) : node - normal * (this.last - this.first);
      values.copyWithin(at, from * size, (from + 1) * size);
    } else if (depth % 2 === 0) {
      end.given(values, at, this.x[node], time);
    } else {
      values.fill(0, at, at + size);
      for (let q = 0; q < GHOST_RULE.nodes.length; q++) {
        end.given(sample, 0, this.x[node - 1] + GHOST_RULE.nodes[q] * this.width[node], time);
        for (let k = 0; k < size; k++) values[at + k] += GHOST_RULE.weights[q] * sample[k];
      }
    }
  }
}
