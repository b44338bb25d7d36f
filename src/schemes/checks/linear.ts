import { TRANSPORT } from '../../equations/abilities.js';
import type { Equation } from '../../equations/equation.js';
import { fluxMatrix, linearWaves, type LinearWave } from '../../equations/linear-waves.js';
import { InputError } from '../../errors.js';
import type { Matrix } from '../../math/matrix.js';
import type { LineMesh } from '../../mesh/mesh.js';
import { PERIODIC } from '../../numerics/boundaries/kind.js';
import { kindsWithRole } from '../../numerics/boundaries/table.js';
import type { Problem } from '../../solver/problem.js';
import { isUniform } from '../../storage/line/line-solver.js';
import { hasVaryingFlux } from './line.js';

function constantMatrix(problem: Problem<LineMesh>): Matrix | undefined {
  const matrix = fluxMatrix(problem.equation, { x: problem.mesh.edges[0], y: 0, t: 0 });
  return matrix && !hasVaryingFlux(problem) ? matrix : undefined;
}

/** The waves of a problem whose flux is linear and hyperbolic, with constant coefficients. */
export function constantWaves(problem: Problem<LineMesh>): LinearWave[] | undefined {
  const matrix = constantMatrix(problem);
  return matrix && linearWaves(matrix);
}

function refuseNonlinear(equation: Equation): string | undefined {
  if (TRANSPORT.of(equation) || fluxMatrix(equation, { x: 1, y: 0, t: 0 })) return undefined;
  return `it is for linear equations only, and the flux of ${equation.type} is not linear here`;
}

/** Refuses what a scheme with one constant stencil cannot solve, and returns the waves. */
export function requireConstantWaves(problem: Problem<LineMesh>, scheme: string): LinearWave[] {
  const advice = 'Use scheme.type semi-discrete.';
  if (!isUniform(problem.mesh)) {
    throw new InputError(`${scheme} needs cells of equal width. ${advice}`, ['mesh', 'widths']);
  }
  const matrix = constantMatrix(problem);
  if (!matrix) {
    throw new InputError(`${scheme} needs wave speeds that vary with neither x nor t. ${advice}`, ['equation']);
  }
  const waves = linearWaves(matrix);
  if (waves) return waves;
  const fault = 'the system is not hyperbolic: its flux matrix lacks real speeds or a full set of waves';
  throw new InputError(`${fault}. Check the flux.`, ['equation']);
}

export const fastestSpeed = (waves: readonly LinearWave[]): number =>
  Math.max(...waves.map(({ speed }) => Math.abs(speed)));

/** What the rows of all schemes for linear equations on a periodic line have in common. */
export const PERIODIC_LINEAR = {
  meshes: ['line'],
  limiters: ['none'],
  boundaries: kindsWithRole(PERIODIC),
  features: [],
  refuses: refuseNonlinear,
} as const;
