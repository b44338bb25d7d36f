/** The self-similar solution of a Riemann problem. Outside the two speeds it is the left or the right state. */
export interface Fan {
  readonly slowest: number;
  readonly fastest: number;
  /** The primitive state on the ray x/t = `speed`. */
  sample(speed: number): readonly number[];
}

/** Solves a Riemann problem along x, exactly, for two primitive states. */
export type RiemannSolver = (left: readonly number[], right: readonly number[]) => Fan;
