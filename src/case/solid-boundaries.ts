import type { Equation } from '../equations/equation.js';
import { InputError, type KeyPath } from '../errors.js';
import { forEachObstacleEdge, type Boundary } from '../mesh/geometry.js';
import { isCartesian, type Mesh } from '../mesh/mesh.js';
import { kindNamed } from '../numerics/boundaries/table.js';
import { OBSTACLES } from '../solver/gauges.js';
import type { BoundaryRule } from '../solver/problem.js';

/** The boundaries inside a domain: obstacles and plates. */

type Rule = BoundaryRule & { readonly path: KeyPath };

const isNoSlip = ({ kind }: Rule): boolean => kindNamed(kind).holds !== undefined;

/** The boundary of a grid's obstacles, if it has any. */
export function obstaclesOf(mesh: Mesh): Boundary[] {
  if (!isCartesian(mesh) || mesh.obstacles.length === 0) return [];
  return [{ name: OBSTACLES, aliases: [], isSolid: true, forEachMiddle: (visit) => forEachObstacleEdge(mesh, visit) }];
}

/** What holds where a case says nothing: the default if that is no-slip, and else a slip wall. */
export function solidFallback(
  { name }: Boundary,
  own: readonly Rule[] | undefined,
  usual: readonly Rule[],
  { equation, warn }: { equation: Equation; warn(message: string): void },
): Rule[] {
  if (usual.length > 0 && usual.every(isNoSlip)) return [...usual];
  if (!own && equation.diffusion?.has.viscosity) {
    warn(
      `The gas slips along ${name}, though it is viscous. Add ${name}: no-slip to boundaries, or ${name}: wall if that is meant.`,
    );
  }
  return [{ kind: 'wall', path: ['boundaries'] }];
}

/** Whether the obstacles of a grid are no-slip. They are that everywhere, or a slip wall everywhere. */
export function holdsOnGrid(rules: readonly Rule[]): boolean {
  if (rules.every(({ kind }) => kind === 'wall')) return false;
  if (rules.every(isNoSlip)) return true;
  throw new InputError(
    'the obstacles of a grid are all wall, or all no-slip with a last entry that has no where. Triangles take any kinds.',
    rules[0].path,
  );
}
