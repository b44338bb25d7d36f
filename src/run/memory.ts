import type { Draft } from '../case/check.js';
import type { Backend } from '../solver/solver.js';

/** The bytes that a solver of the case will hold. */
export const memoryNeed = ({ scheme, problem, description }: Draft, backend: Backend): number =>
  scheme.memory(problem, description.scheme, backend);

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.max(Math.floor(Math.log2(bytes * 1.025) / 10), 1), 4);
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${'KMGT'[power - 1]}iB`;
}
