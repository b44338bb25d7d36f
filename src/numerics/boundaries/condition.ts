import type { Equation, Site } from '../../equations/equation.js';
import { Admissibility } from '../limiting/admissibility.js';
import { readsState, takesValues, type BoundaryKind, type HeldState, type OuterState, type Role } from './kind.js';

/** A kind of boundary, for one equation. Each method changes the state at `state[i]`, and the normal points outwards. */
export class BoundaryCondition {
  readonly role: Role;
  readonly takesValues: boolean;
  readonly readsState: boolean;
  /** For a scheme that upwinds at the boundary itself, by a flux or by characteristics. */
  readonly outerState: OuterState;
  /** For a point on a no-slip wall, which takes the wall's velocity, and its temperature if it has one. */
  readonly heldState?: HeldState;
  private readonly admissibility: Admissibility;
  private readonly outer: Float64Array;
  private readonly gap: Float64Array;
  private readonly change: Float64Array;
  private readonly incoming = new Float64Array(4);

  constructor(
    readonly kind: BoundaryKind,
    private readonly equation: Equation,
  ) {
    this.role = kind.role;
    this.takesValues = takesValues(kind);
    this.readsState = readsState(kind, equation);
    this.outerState = kind.outerState(equation);
    this.heldState = kind.holds?.heldState(equation);
    this.admissibility = new Admissibility(equation);
    [this.outer, this.gap, this.change] = [0, 1, 2].map(() => new Float64Array(equation.size));
  }

  /** For a node beyond the boundary that stencils read as any other. */
  ghostState(state: Float64Array, i: number, given: Float64Array, nx: number, ny: number, site: Site): void {
    const { equation, gap, change, incoming } = this;
    const { waves, size } = equation;
    if (!this.kind.keepsOutgoingWaves || !waves) return this.outerState(state, i, given, nx, ny, site);
    const outer = this.outerOf(state, i, given, nx, ny, site);
    waves.waveSpeeds(incoming, state, i, nx, ny, site);
    for (let k = 0; k < 4; k++) incoming[k] = incoming[k] < 0 ? 1 : 0;
    for (let k = 0; k < size; k++) gap[k] = outer[k] - state[i + k];
    waves.scaleWaves(change, 0, state, i, gap, 0, nx, ny, incoming);
    for (let k = 0; k < size; k++) change[k] += state[i + k];
    equation.tracers?.keepBetween(change, 0, state, i, outer, 0);
    state.set(change, i);
    if (!this.admissibility.isSafe(state, i)) state.set(outer, i);
  }

  /** For a point on a wall, which lies halfway to its image. */
  wallState(state: Float64Array, i: number, given: Float64Array, nx: number, ny: number, site: Site): void {
    const outer = this.outerOf(state, i, given, nx, ny, site);
    for (let k = 0; k < outer.length; k++) state[i + k] = 0.5 * (state[i + k] + outer[k]);
  }

  private outerOf(
    state: Float64Array,
    i: number,
    given: Float64Array,
    nx: number,
    ny: number,
    site: Site,
  ): Float64Array {
    const { outer } = this;
    for (let k = 0; k < outer.length; k++) outer[k] = state[i + k];
    this.outerState(outer, 0, given, nx, ny, site);
    return outer;
  }
}
