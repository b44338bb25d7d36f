import { NETWORK } from '../../equations/abilities.js';
import type { Equation } from '../../equations/equation.js';
import { convexityOver } from '../../equations/riemann/scalar.js';
import { scalarFluxOf } from '../../equations/riemann/table.js';
import { fluxVaries } from '../../equations/uniformity.js';
import { InputError, type KeyPath } from '../../errors.js';
import { boundingBox } from '../../mesh/geometry.js';
import type { LineMesh } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';

/** What the schemes on a line ask of a problem. */

export function needsWaves(equation: Equation): string | undefined {
  if (NETWORK.of(equation)) return 'it knows nothing of junctions';
  return equation.waves ? undefined : 'it needs an eigen-decomposition';
}

export function requireChoice(key: string, value: string, offered: readonly string[], { type }: Equation): void {
  if (offered.includes(value)) return;
  throw new InputError(`${value} is not available for ${type}. Choices: ${offered.join(', ')}.`, ['scheme', key]);
}

export function hasVaryingFlux({ equation, mesh, endTime, initial }: Problem<LineMesh>): boolean {
  const state = new Float64Array(equation.size);
  initial(state, 0, mesh.edges[0], 0);
  equation.toPrimitive(state, 0, state, 0);
  return fluxVaries(equation, state, boundingBox(mesh), endTime);
}

export function requireFixedFlux(problem: Problem<LineMesh>, what: string, path: KeyPath): void {
  if (!hasVaryingFlux(problem)) return;
  throw new InputError(
    `${what} needs a flux that does not depend on x or t. Use semi-discrete with its defaults.`,
    path,
  );
}

/** For schemes with nothing to keep a shock across a bend of the flux from breaking the entropy condition. */
export function warnOfBentFlux(
  { equation, mesh, initial }: Problem<LineMesh>,
  scheme: string,
  warn: (message: string) => void,
): void {
  const flux = scalarFluxOf(equation);
  if (!flux) return;
  const values = new Float64Array(mesh.edges.length);
  mesh.edges.forEach((x, i) => initial(values, i, x, 0));
  values.sort();
  if (!Number.isNaN(convexityOver(flux, values[0], values.at(-1)!))) return;
  warn(`The flux is not convex, so ${scheme} may find wrong shocks. semi-discrete and pampa find the right ones.`);
}
