import type { Problem } from '../../solver/problem.js';
import type { BoundaryKind, Role } from './kind.js';

const modules = import.meta.glob<{ kind: BoundaryKind; variants?: BoundaryKind[] }>('./kinds/*.ts', { eager: true });

const rank = (kind: BoundaryKind): number => (kind.followsFlow ? 2 : Number(!!kind.keepsOutgoingWaves));

const KINDS: readonly BoundaryKind[] = Object.values(modules)
  .flatMap(({ kind, variants = [] }) => [kind, ...variants])
  .toSorted((a, b) => a.role - b.role || rank(a) - rank(b));

/** The names of all kinds. A scheme that asks for outer states supports each of them. */
export const BOUNDARY_KINDS: readonly string[] = KINDS.map(({ name }) => name);

/** Those that a case can name. The keys of a rule may then choose a variant. */
export const WRITTEN_KINDS: readonly string[] = BOUNDARY_KINDS.filter((name) =>
  Object.values(modules).some(({ kind }) => kind.name === name),
);

/** For a scheme that supports only some roles. */
export const kindsWithRole = (...roles: Role[]): string[] =>
  KINDS.filter(({ role }) => roles.includes(role)).map(({ name }) => name);

export const kindNamed = (name: string): BoundaryKind => KINDS[BOUNDARY_KINDS.indexOf(name)];

/** The kinds that a boundary of a problem has anywhere and at any time, or those of all its boundaries. */
export function kindsOf({ boundaries }: Pick<Problem, 'boundaries'>, boundary?: string): BoundaryKind[] {
  const rules = boundary === undefined ? [...boundaries.values()].flat() : boundaries.get(boundary)!;
  return KINDS.filter(({ name }) => rules.some(({ kind }) => kind === name));
}

/** Whether some kind of a boundary follows the flow, so that its ghosts start from the points on it. */
export const followsFlow = (problem: Pick<Problem, 'boundaries'>, boundary: string): boolean =>
  kindsOf(problem, boundary).some((kind) => kind.followsFlow);

export const hasRole = (problem: Pick<Problem, 'boundaries'>, role: Role, boundary?: string): boolean =>
  kindsOf(problem, boundary).some((kind) => kind.role === role);
