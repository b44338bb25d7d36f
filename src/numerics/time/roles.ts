import { SSP_RK3, type Stage } from './stage.js';

/** The copies of the state that a stage starts its step from, reads, and writes. */
export interface Roles {
  readonly start: number;
  readonly input: number;
  readonly output: number;
}

export const COPIES = 3;

/** The stages of a step from copy 0 or 1 to the other. The start survives, for a veto. */
export function stagesFrom(start: number): (Stage & { roles: Roles })[] {
  const path = [start, 1 - start, 2, 1 - start];
  return SSP_RK3.map((stage, k) => ({ ...stage, roles: { start, input: path[k], output: path[k + 1] } }));
}
