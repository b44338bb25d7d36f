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
  /** The share of anything added to its result that is in the result of the step. It is 1 unless given. */
  readonly lasting?: number;
}

/** Shu and Osher (1988). */
export const SSP_RK3: readonly Stage[] = [
  { weight: 1, start: 0, end: 1, lasting: 1 / 6 },
  { weight: 1 / 4, start: 1, end: 1 / 2, lasting: 2 / 3 },
  { weight: 2 / 3, start: 1 / 2, end: 1 },
];

/** The methods in this form, by the names of `scheme.integrator`. */
export const SSP_METHODS = {
  'ssp-rk3': SSP_RK3,
  'ssp-rk2': [
    { ...SSP_RK3[0], lasting: 1 / 2 },
    { weight: 1 / 2, start: 1, end: 1 },
  ],
  'forward-euler': [{ ...SSP_RK3[0], lasting: 1 }],
} satisfies Record<string, readonly Stage[]>;

export type SspMethod = keyof typeof SSP_METHODS;

/** The copies of the unknowns that a stage starts its step from, reads, and writes. */
export interface StageArrays {
  readonly start: Float64Array;
  readonly input: Float64Array;
  readonly output: Float64Array;
}

/**
 * Writes a stage's result for the numbers from `first` up to `end`. Their forward-Euler changes, Δt·L, stand in a row
 * from `changes[from]` on. WGSL: `combineStage(start, input, change, weight)`.
 */
export function combineStage(
  { start, input, output }: StageArrays,
  weight: number,
  first: number,
  end: number,
  changes: Float64Array,
  from: number = first,
): void {
  for (let at = first, change = from; at < end; at++, change++) {
    output[at] = start[at] + weight * (input[at] - start[at] + changes[change]);
  }
}
