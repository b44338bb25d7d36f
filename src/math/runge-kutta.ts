/**
 * One stage of a strong-stability-preserving method, as an increment on the step's start u0:
 * u ← u0 + weight·((u − u0) + Δt·L(u, t + start·Δt)). In f32 the usual convex form does not conserve,
 * because its rounded weights do not add up to one.
 */
export interface Stage {
  readonly weight: number;
  /** The time of the stage's input and of its result, as shares of the step. */
  readonly start: number;
  readonly end: number;
}

/** Shu and Osher (1988). */
export const SSP_RK3: readonly Stage[] = [
  { weight: 1, start: 0, end: 1 },
  { weight: 1 / 4, start: 1, end: 1 / 2 },
  { weight: 2 / 3, start: 1 / 2, end: 1 },
];
