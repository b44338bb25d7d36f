import type { Formula } from '../expression/formula.js';
import type { Equation } from './equation.js';
import type { TubeLaw } from './tube-law.js';

/**
 * What only a few equations can tell, and only a few schemes ask. An equation lists the abilities that it grants, and a
 * scheme calls `ABILITY.of(equation)`. An equation that wraps another passes on only those that stay true.
 */
export class Ability<T> {
  grant(value: T): Grant {
    return { ability: this, value };
  }

  of({ abilities }: Pick<Equation, 'abilities'>): T | undefined {
    return abilities?.find(({ ability }) => ability === this)?.value as T | undefined;
  }
}

export interface Grant {
  readonly ability: object;
  readonly value: unknown;
}

/** The Euler equations of an ideal gas, whose primitive variables are (ρ, u, v, p). */
export const IDEAL_GAS = new Ability<{ readonly gamma: number }>();

/** Linear sound in (p, u, v), with p_t + c·div v = 0 and v_t + c·grad p = 0 in the frame of a uniform flow. */
export const SOUND = new Ability<{ readonly speed: number; readonly flow: readonly [number, number] }>();

/** Transport by a given flow, as formulas of x, y and t. */
export interface Transport {
  readonly velocity: readonly Formula[];
  readonly streamFunction?: Formula;
}
export const TRANSPORT = new Ability<Transport>();

/** Water (h, hu, hv) whose weight is gθ: where θ stands among the primitive variables, and hθ in a state. */
export const HEATED_WATER = new Ability<{ readonly temperature: number }>();

/** Flow in an elastic tube: its law, and its wall's stiffness, area at rest and outer pressure as formulas of x. */
export const VESSEL = new Ability<{ readonly law: TubeLaw; readonly wall: readonly Formula[] }>();

/** An edge of a network. It starts where the one before it ends, the first at x = 0. */
export interface NetworkEdge {
  readonly name: string;
  readonly end: number;
  readonly speed: number;
  /** The shares of its outgoing flux, by the index of the edge that receives each. */
  readonly feeds: readonly { readonly edge: number; readonly share: number }[];
}

/** Transport along edges that lie end to end on a line, and meet at junctions. */
export const NETWORK = new Ability<readonly NetworkEdge[]>();
