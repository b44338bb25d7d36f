import { Admissibility } from '../../equations/admissibility.js';
import type { Equation, Site } from '../../equations/equation.js';
import { gauss } from '../../math/quadrature.js';
import type { LineMesh } from '../../mesh/mesh.js';
import type { Problem } from '../problem.js';
import type { Fault } from '../solver.js';
import { Lattice } from './lattice.js';
import { LineSolver, type LineValues } from './line-solver.js';

const INITIAL_RULE = gauss(8);

/** A scheme whose unknowns are conserved points and averages in turn: point 0, cell 0, point 1, …, point n. */
export abstract class LatticeSolver extends LineSolver {
  protected readonly equation: Equation;
  protected readonly admissibility: Admissibility;
  protected readonly lattice: Lattice;
  /** Per node of the lattice, non-zero for a cell that the last stage limited. */
  protected readonly marks: Uint8Array;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(problem: Problem<LineMesh>, cfl: number) {
    super(problem, cfl, 2 * problem.equation.size, problem.equation.size);
    this.equation = problem.equation;
    this.admissibility = new Admissibility(problem.equation);
    this.lattice = new Lattice(problem);
    this.marks = new Uint8Array(this.lattice.count);
    this.sampleInitialState();
  }

  /** The place of a node at a time, in an object that is reused. */
  protected siteOf(node: number, time: number): Site {
    this.site.x = this.lattice.x[node];
    this.site.t = time;
    return this.site;
  }

  protected measure(time: number): number {
    return this.rateOf(this.state, time);
  }

  /** The largest speed over width, of averages, points and the nearest ghosts. */
  protected rateOf(unknowns: Float64Array, time: number): number {
    const { lattice, equation } = this;
    const { values, width, size } = lattice;
    lattice.fill(unknowns, time);
    let rate = 0;
    for (let node = lattice.first - 1; node <= lattice.last + 1; node++) {
      const narrowest = node % 2 === 1 ? width[node] : Math.min(width[node - 1], width[node + 1]);
      rate = Math.max(rate, equation.speed(values, node * size, 1, 0, this.siteOf(node, time)) / narrowest);
    }
    return rate;
  }

  protected findFault(unknowns: Float64Array): Fault | undefined {
    const { equation, lattice } = this;
    const { size } = equation;
    for (let at = 0; at < unknowns.length; at += size) {
      equation.repair?.(unknowns, at);
      if (this.admissibility.isAdmissible(unknowns, at)) continue;
      return { state: unknowns.slice(at, at + size), x: lattice.x[lattice.first + at / size], y: 0 };
    }
    return undefined;
  }

  protected values(): LineValues {
    const { cells, state, stride, marks, lattice } = this;
    const { size } = this.equation;
    const everyOther = (count: number, offset: number): Float64Array =>
      Float64Array.from({ length: count * size }, (_, k) => state[Math.floor(k / size) * stride + offset + (k % size)]);
    return {
      averages: everyOther(cells, size),
      points: everyOther(cells + 1, 0),
      limited: Uint8Array.from({ length: cells }, (_, i) => marks[lattice.first + 2 * i + 1]),
    };
  }

  private sampleInitialState(): void {
    const { problem, state, edges, cells, stride } = this;
    const { size } = this.equation;
    const sample = new Float64Array(size);
    for (let i = 0; i <= cells; i++) problem.initial(state, i * stride, edges[i], 0);
    for (let i = 0; i < cells; i++) {
      const at = i * stride + size;
      const centre = new Float64Array(size);
      problem.initial(centre, 0, (edges[i] + edges[i + 1]) / 2, 0);
      // Differences from the centre keep a constant state exact.
      INITIAL_RULE.nodes.forEach((node, q) => {
        problem.initial(sample, 0, edges[i] + node * (edges[i + 1] - edges[i]), 0);
        for (let k = 0; k < size; k++) state[at + k] += INITIAL_RULE.weights[q] * (sample[k] - centre[k]);
      });
      for (let k = 0; k < size; k++) state[at + k] += centre[k];
    }
    this.constrain(state, 0);
  }
}
