import { SIMPSON } from '../../../math/quadrature.js';
import { NONE } from '../../../mesh/edges.js';
import { WALL } from '../../../numerics/boundaries/kind.js';
import type { Polynomials } from '../../../numerics/gauges/spots.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { ReferenceSolver, type Attempt } from '../../../numerics/time/reference-solver.js';
import type { Piece } from '../../../solver/piece.js';
import type { SavedRecord } from '../../../solver/solver.js';
import { initialState } from '../../../storage/polygons/initial.js';
import { polygonPolynomials } from '../../../storage/polygons/polynomials.js';
import { Storage } from '../../../storage/polygons/storage.js';
import { Flow } from '../flow.js';
import { TrianglePoints } from './points.js';
import type { Sector } from './sector.js';
import { turn, type Phase, type TriangleTables } from './tables.js';

/** The one-step scheme of Eymann and Roe on triangles, in f64. */
export class OneStepTriangleReferenceSolver extends ReferenceSolver {
  readonly cells: number;
  private readonly size: number;
  private readonly storage: Storage;
  private readonly points: TrianglePoints;
  private readonly flows: readonly (Flow | undefined)[];
  private readonly admissibility: Admissibility;
  /** The accepted state, and the result of each phase. */
  private readonly states: Float64Array[];
  /** Per point, its fluxes along x and along y, as means over the step. */
  private readonly fluxes: Float64Array;
  private shown?: Polynomials;

  constructor(
    readonly tables: TriangleTables,
    cfl: number,
  ) {
    const { problem, layout, phases } = tables;
    super(problem, cfl);
    const size = (this.size = problem.equation.size);
    this.cells = layout.cellCount;
    this.storage = new Storage(layout, problem.mesh, size, size);
    this.points = new TrianglePoints(tables);
    this.flows = phases.map(({ flow }) => flow && new Flow(flow));
    this.admissibility = new Admissibility(problem.equation);
    this.states = [initialState(problem, layout), ...phases.map(() => new Float64Array(layout.unknowns * size))];
    this.fluxes = new Float64Array(2 * layout.unknowns * size);
  }

  /** The reconstruction in a cell of `tables.layout`, about its first vertex. */
  reconstruction(cell: number): Sector {
    return this.points.fitSector(this.states[0], 6 * cell);
  }

  async *pieces(): AsyncIterable<Piece> {
    yield this.storage.piece(this.states[0], new Float32Array(this.cells));
  }

  async *save(): AsyncIterable<SavedRecord> {
    yield* this.storage.save(this.states[0]);
  }

  protected async load(records: AsyncIterable<SavedRecord>): Promise<void> {
    await this.storage.load(this.states[0], records);
  }

  protected polynomials(): Polynomials {
    return (this.shown ??= polygonPolynomials(this.tables.layout, this.tables.problem, () => this.states[0]));
  }

  protected measure(): number {
    return this.tables.rate;
  }

  protected attempt(time: number, dt: number): Attempt {
    const { states, size } = this;
    const { phases, layout } = this.tables;
    phases.forEach((phase, k) => {
      this.evolvePoints(states[k + 1], states[k], phase, this.flows[k], time, dt);
      this.updateAverages(states[k + 1], states[k], phase, time, dt);
    });
    const result = states[phases.length];
    for (let cell = 0; cell < this.cells; cell++) {
      if (this.admissibility.isAdmissible(result, cell * size)) continue;
      const [x, y] = layout.places.subarray(2 * cell);
      return { limited: 0, fault: { state: result.slice(cell * size, (cell + 1) * size), x, y } };
    }
    return { limited: 0 };
  }

  protected accept(): void {
    this.states.reverse();
  }

  private evolvePoints(
    result: Float64Array,
    state: Float64Array,
    phase: Phase,
    flow: Flow | undefined,
    time: number,
    dt: number,
  ): void {
    const { points, fluxes, size } = this;
    const { unknowns, places } = this.tables.layout;
    fluxes.fill(0);
    for (let point = this.cells; point < unknowns; point++) {
      if (phase.flow) points.evolveTransport(state, point, flow!, time, dt);
      else points.evolveSound(state, point, phase.speed, time, dt);
      for (let k = 0; k < size; k++) result[point * size + k] = points.evolved[size + k];
      for (let level = 0, at = 2 * point * size; level < 3; level++) {
        const values = level === 0 ? state : points.evolved;
        const from = (level === 0 ? point : level - 1) * size;
        const weight = SIMPSON.weights[level];
        const velocity = flow?.evaluate(places[2 * point], places[2 * point + 1], time + 0.5 * level * dt);
        for (let axis = 0; axis < 2; axis++) {
          if (phase.flow) {
            for (let k = 0; k < size; k++) fluxes[at + axis * size + k] += weight * velocity![axis] * values[from + k];
          } else {
            fluxes[at + axis * size] += weight * phase.speed * values[from + 1 + axis];
            fluxes[at + axis * size + 1 + axis] += weight * phase.speed * values[from];
          }
        }
      }
    }
  }

  /** Eymann and Roe, (17) and (18). Only pressure acts across a wall. */
  private updateAverages(result: Float64Array, state: Float64Array, phase: Phase, time: number, dt: number): void {
    const { fluxes, size } = this;
    const { layout, sites, boundary } = this.tables;
    const { slotPoints, offsets, areas } = layout;
    result.set(state.subarray(0, this.cells * size));
    for (let corner = 0; corner < 3 * this.cells; corner++) {
      const cell = Math.floor(corner / 3);
      const next = turn(corner, 1);
      const nx = offsets[2 * next + 1] - offsets[2 * corner + 1];
      const ny = offsets[2 * corner] - offsets[2 * next];
      const site = sites[2 * slotPoints[2 * corner + 1]];
      const isWall = site !== NONE && boundary.role(site, time) === WALL;
      for (let k = !isWall ? 0 : phase.flow ? size : 1; k < size; k++) {
        let outflow = 0;
        for (let node = 0; node < 3; node++) {
          const at = 2 * size * slotPoints[node < 2 ? 2 * corner + node : 2 * next] + k;
          outflow += SIMPSON.weights[node] * (nx * fluxes[at] + ny * fluxes[at + size]);
        }
        result[cell * size + k] -= (dt / areas[cell]) * outflow;
      }
    }
  }
}
