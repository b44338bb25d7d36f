import { z } from 'zod';
import type { Problem } from '../../solver/problem.js';
import { DRIVEN } from '../boundaries/kind.js';
import { hasRole } from '../boundaries/table.js';

export const localStepsKey = z
  .boolean()
  .describe(
    'For steady flows: each cell takes the step that its size allows, and time is that of the smallest. It is the default with time.steady, if a boundary sets the flow.',
  );

/**
 * Local steps do not conserve on the way, so they would change where a closed domain settles. MHD keeps constrained
 * transport instead, and on a uniform grid there is nothing to gain.
 */
export const usualLocalSteps = (problem: Problem): boolean =>
  problem.seeksSteadyState === true &&
  problem.mesh.kind !== 'cartesian' &&
  hasRole(problem, DRIVEN) &&
  !problem.equation.divergence;
