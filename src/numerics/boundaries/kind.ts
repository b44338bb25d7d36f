import type { Equation, Site } from '../../equations/equation.js';

/**
 * All that a scheme knows of a kind of boundary, beside its outer state. WGSL has the same names.
 * - PERIODIC: the mesh joins its ends, and there is no outside.
 * - WALL: no flow passes. The outside is the image of the inside, node by node.
 * - FREE: nothing is prescribed, so the flow goes on as it is.
 * - DRIVEN: the waves that enter come from the outer state.
 */
export const [PERIODIC, WALL, FREE, DRIVEN] = [0, 1, 2, 3] as const;
export type Role = 0 | 1 | 2 | 3;

/** Turns the conserved state at `state[i]`, just inside, into the one outside. The unit normal points outwards. */
export type OuterState = (
  state: Float64Array,
  i: number,
  given: Float64Array,
  nx: number,
  ny: number,
  site: Site,
) => void;

/** A file in kinds/ exports one of these as `kind`. */
export interface BoundaryKind {
  /** What a case calls it. */
  readonly name: string;
  readonly role: Role;
  /**
   * What a case gives: a whole state, or the primitive variables of a list. Either way `given` is a whole conserved
   * state, whose other variables are those of the initial state. With an empty list it is zero.
   */
  readonly takes: 'state' | readonly string[];
  /** Whether `given` is the initial state on the boundary, though the case gives nothing. */
  readsInitialState?(equation: Equation): boolean;
  /** Whether a ghost node keeps the outgoing waves of the inner state, and takes only the others from outside. */
  readonly keepsOutgoingWaves?: boolean;
  /** Whether it takes the place of a FREE kind, with the initial state, in a scheme that needs data on every open side. */
  readonly replacesFree?: boolean;
  /** For a wall that the gas sticks to: whether it holds the temperature too, and the state of a point on it. */
  readonly holds?: {
    readonly temperature: boolean;
    heldState(equation: Equation): OuterState;
    wgsl(equation: Equation): string;
  };
  outerState(equation: Equation): OuterState;
  /** The twin's body. It sees `inner: State`, `given: State`, `normal: vec2f` and `site: vec3f`, and returns a State. */
  wgsl(equation: Equation): string;
}

export const takesValues = ({ takes }: BoundaryKind): boolean => takes.length > 0;

/** Whether a kind's `given` is a state at all. */
export const readsState = (kind: BoundaryKind, equation: Equation): boolean =>
  takesValues(kind) || !!kind.readsInitialState?.(equation);
