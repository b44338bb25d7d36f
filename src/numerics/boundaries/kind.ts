import type { Equation, Site } from '../../equations/equation.js';
import type { KeyPath } from '../../errors.js';
import type { Formula } from '../../expression/formula.js';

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

/** What a case has written for a rule, as formulas of x, y and t in its own units. Asking for a missing key is an error. */
export interface GivenKeys {
  readonly equation: Equation;
  readonly gasConstant?: number;
  /** The primitive state of a rule that names no variables. */
  readonly usualState: readonly Formula[];
  readonly path: KeyPath;
  has(key: string): boolean;
  formula(key: string): Formula;
  positive(key: string): Formula;
  vector(key: string): Formula[];
  /** Has the case refused where a condition fails. It may use the outward normal's `nx` and `ny`. */
  demand(key: string, holds: Formula, problem: string): void;
  /** A state with the tracers and the like that the rule gives. Those that it leaves out are zero, or as usual. */
  withCarried(state: readonly Formula[], otherwise: 'zero' | 'usual'): Formula[];
}

/** Gives a point on a wall what that holds. Where two walls meet it `isPinned`, and can slide along neither. */
export type HeldState = (
  state: Float64Array,
  i: number,
  given: Float64Array,
  nx: number,
  ny: number,
  isPinned: boolean,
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
  /** Makes up the primitive `given` from the keys in `takes`, which then need not be variables. */
  compose?(keys: GivenKeys): Formula[];
  /** Why it cannot serve an equation, as the rest of a sentence that starts with its name. */
  refuses?(equation: Equation): string | undefined;
  /**
   * Whether it is DRIVEN by a few values, and takes the rest from the waves that leave. Then the values are those on the
   * boundary, a ghost starts from the point there, and the WGSL may call the twins of polytrope.ts.
   */
  readonly followsFlow?: boolean;
  /** Whether `given` is the initial state on the boundary, though the case gives nothing. */
  readsInitialState?(equation: Equation): boolean;
  /** Whether a ghost node keeps the outgoing waves of the inner state, and takes only the others from outside. */
  readonly keepsOutgoingWaves?: boolean;
  /** Whether it takes the place of a FREE kind, with the initial state, in a scheme that needs data on every open side. */
  readonly replacesFree?: boolean;
  /** For a wall that the gas sticks to: whether it holds the temperature too, and the state of a point on it. */
  readonly holds?: {
    readonly temperature: boolean;
    heldState(equation: Equation): HeldState;
    /** It sees `isPinned: bool` too. */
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
