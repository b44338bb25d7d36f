import { gauss } from '../../math/quadrature.js';
import type { LineMesh } from '../../mesh/mesh.js';
import { PERIODIC, WALL } from '../../numerics/boundaries/kind.js';
import { hasRole } from '../../numerics/boundaries/table.js';
import type { Problem } from '../../solver/problem.js';
import { LineEnd } from './ends.js';

/** Averages a given state over a ghost cell. Its node `CENTRE` lies in the middle. */
const GHOST_RULE = gauss(3);
const CENTRE = 1;

/** The table of an end has a site for each node of that rule in each ghost. */
const siteAt = (depth: number, node: number): number => 1 + (depth - 1) * GHOST_RULE.nodes.length + node;

/**
 * The nodes of a line from `first` to `last`, with ghosts beyond both ends. Either all are cells, or even nodes are
 * points and odd nodes are cells, and then `first` and `last` are the ends themselves.
 */
export class Row {
  readonly last: number;
  readonly count: number;
  /** The numbers of a state. */
  readonly size: number;
  /** The place of each node, and the width of each that is a cell. */
  readonly x: Float64Array;
  readonly width: Float64Array;
  readonly ends: readonly LineEnd[];
  readonly isPeriodic: boolean;
  private readonly samples: Float64Array;

  /** `first` is also the number of ghosts at each end. With points it is even. */
  constructor(
    problem: Problem<LineMesh>,
    edges: Float64Array,
    widths: Float64Array,
    readonly first: number,
    private readonly hasPoints: boolean,
  ) {
    this.last = first + (hasPoints ? 2 * widths.length : widths.length - 1);
    this.count = this.last + first + 1;
    this.size = problem.equation.size;
    this.isPeriodic = hasRole(problem, PERIODIC, 'left');
    this.samples = new Float64Array(GHOST_RULE.nodes.length * this.size);
    this.x = this.allocate(1);
    this.width = this.allocate(1);
    for (let node = first, i = 0; node <= this.last; node++) {
      this.x[node] = this.isCell(node) ? (edges[i] + edges[i + 1]) / 2 : edges[i];
      if (this.isCell(node)) this.width[node] = widths[i++];
    }
    this.ends = [-1, 1].map((normal) => new LineEnd(problem, normal, this.placeGhosts(normal, edges)));
  }

  /** An array with `perNode` numbers for each node. */
  allocate(perNode: number = this.size): Float64Array {
    return new Float64Array(this.count * perNode);
  }

  /** The node that is nearest to the end with this outward normal. */
  outermost(normal: number): number {
    return normal < 0 ? this.first : this.last;
  }

  /** The node whose state a ghost starts from: its twin at the other end, its image in a wall, or the last of its sort. */
  origin(ghost: number, time: number): number {
    const end = this.ends[ghost < this.first ? 0 : 1];
    const role = end.role(time);
    if (role === PERIODIC || role === WALL) return this.counterpart(ghost, end.normal);
    return this.outermost(end.normal) - (this.hasPoints && !end.followsFlow ? end.normal * (ghost % 2) : 0);
  }

  /** The state of a node starts at `values[node * size]`. */
  fillGhosts(values: Float64Array, time: number): void {
    const { size } = this;
    // Depth by depth, so that a line shorter than the ghosts finds its own ghosts filled.
    for (let depth = 1; depth <= this.first; depth++) {
      for (const end of this.ends) {
        const ghost = this.outermost(end.normal) + end.normal * depth;
        const from = this.origin(ghost, time);
        values.copyWithin(ghost * size, from * size, (from + 1) * size);
        if (this.isCell(ghost) && end.prescribesGhosts(time)) this.averageGhost(values, ghost * size, end, depth, time);
        else if (!this.isPeriodic) end.ghostState(values, ghost * size, time, siteAt(depth, CENTRE));
      }
    }
  }

  /** Whether an end prescribes the same state for itself and its ghosts, and so says nothing of the solution's slope. */
  hasLevelGhosts(end: LineEnd, time: number): boolean {
    const { samples, size } = this;
    if (!end.prescribesGhosts(time)) return false;
    end.table.givenState(samples, 0, 0, time);
    for (let depth = 1; depth <= 2; depth++) {
      end.table.givenState(samples, size, siteAt(depth, CENTRE), time);
      for (let k = 0; k < size; k++) if (samples[k] !== samples[size + k]) return false;
    }
    return true;
  }

  private isCell(node: number): boolean {
    return !this.hasPoints || node % 2 === 1;
  }

  /** A ghost's twin on a periodic line, or else its mirror image. */
  private counterpart(ghost: number, normal: number): number {
    const gap = this.hasPoints ? 0 : normal;
    return this.isPeriodic ? ghost - normal * (this.last - this.first) - gap : 2 * this.outermost(normal) + gap - ghost;
  }

  /** Sets the widths and places of the ghosts at one end, and returns the places of their sites. */
  private placeGhosts(normal: number, edges: Float64Array): number[] {
    const { x, width, first, last } = this;
    const places: number[] = [];
    let edge = edges.at(normal < 0 ? 0 : -1)!;
    for (let depth = 1; depth <= first; depth++) {
      const ghost = this.outermost(normal) + normal * depth;
      let source = ghost;
      while (source < first || source > last) source = this.counterpart(source, Math.sign(source - first));
      width[ghost] = width[source];
      const farEdge = edge + normal * width[ghost];
      x[ghost] = (edge + farEdge) / 2;
      edge = farEdge;
      places.push(...GHOST_RULE.nodes.map((node) => x[ghost] + (node - GHOST_RULE.nodes[CENTRE]) * width[ghost]));
    }
    return places;
  }

  /** Differences from the centre keep a constant state exact. */
  private averageGhost(values: Float64Array, at: number, end: LineEnd, depth: number, time: number): void {
    const { samples, size } = this;
    const { weights } = GHOST_RULE;
    for (let q = 0; q < weights.length; q++) {
      for (let k = 0; k < size; k++) samples[q * size + k] = values[at + k];
      end.ghostState(samples, q * size, time, siteAt(depth, q));
    }
    for (let k = 0; k < size; k++) {
      const centre = (values[at + k] = samples[CENTRE * size + k]);
      for (let q = 0; q < weights.length; q++) values[at + k] += weights[q] * (samples[q * size + k] - centre);
    }
  }
}
