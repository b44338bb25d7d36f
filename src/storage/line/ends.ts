import type { LineMesh } from '../../mesh/mesh.js';
import { BoundaryTable } from '../../numerics/boundaries/boundary-table.js';
import type { Role } from '../../numerics/boundaries/kind.js';
import { followsFlow } from '../../numerics/boundaries/table.js';
import type { Problem } from '../../solver/problem.js';

/** The boundary at one end of a line. Site 0 of its table is the end itself. */
export class LineEnd {
  readonly x: number;
  readonly table: BoundaryTable;
  readonly followsFlow: boolean;

  /** `normal` points outwards: −1 at the left end, 1 at the right. States are given at `places` too, as sites 1, 2, … */
  constructor(
    problem: Problem<LineMesh>,
    readonly normal: number,
    places: readonly number[] = [],
  ) {
    const x = (this.x = problem.mesh.edges.at(normal < 0 ? 0 : -1)!);
    const boundary = normal < 0 ? 'left' : 'right';
    this.followsFlow = followsFlow(problem, boundary);
    this.table = new BoundaryTable(
      problem,
      [x, ...places].map((place) => ({ boundary, x, y: 0, beyond: [place, 0] })),
    );
  }

  role(time: number): Role {
    return this.table.role(0, time);
  }

  prescribesGhosts(time: number): boolean {
    return this.table.prescribesGhosts(0, time);
  }

  /** These three are the methods of `BoundaryCondition`: each changes the inner state at `state[i]`. */
  outerState(state: Float64Array, i: number, time: number, site: number = 0): void {
    this.table.outerState(state, i, site, time, this.normal, 0);
  }

  ghostState(state: Float64Array, i: number, time: number, site: number): void {
    this.table.ghostState(state, i, site, time, this.normal, 0);
  }

  wallState(state: Float64Array, i: number, time: number): void {
    this.table.wallState(state, i, 0, time, this.normal, 0);
  }
}

export const endsOf = (problem: Problem<LineMesh>): readonly LineEnd[] =>
  [-1, 1].map((normal) => new LineEnd(problem, normal));
