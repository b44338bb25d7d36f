import { z } from 'zod';
import { IDEAL_GAS } from '../../equations/abilities.js';
import { InputError } from '../../errors.js';
import type { CartesianMesh } from '../../mesh/mesh.js';
import { COPIES } from '../../numerics/time/roles.js';
import type { Problem } from '../../solver/problem.js';
import { readCriterion } from '../../storage/forest/criterion.js';
import { AdaptiveGpuSolver } from '../../storage/forest/gpu/solver.js';
import type { AdaptiveMethod } from '../../storage/forest/method.js';
import { AdaptiveReferenceSolver } from '../../storage/forest/reference/solver.js';
import { readRegions } from '../../storage/forest/regions.js';
import { nodeBytes } from '../../storage/grid/gpu-patches.js';
import { NODE_KINDS, slotCount } from '../../storage/grid/layout.js';
import { COMMON_WORDS } from '../../storage/grid/patches.js';
import { defineScheme, type SchemeDefinition, type SchemeOptions } from '../definition.js';
import { oneStepCopies, oneStepMethod } from '../one-step/grid/adaptive.js';
import { gridOneStep } from '../one-step/grid/scheme.js';
import { semiDiscreteMethod } from '../semi-discrete/grid/adaptive.js';
import { gridKeys } from '../semi-discrete/grid/design.js';
import { overBed } from '../semi-discrete/grid/over-bed.js';
import { uniformScheme } from '../semi-discrete/grid/scheme.js';

type GridScheme<Keys extends z.ZodRawShape> = SchemeDefinition<Keys, CartesianMesh>;

/** The row of a scheme on adaptive grids, from its row on uniform ones. */
function adaptive<Keys extends z.ZodRawShape>(
  uniform: Omit<GridScheme<Keys>, 'memory' | 'reference' | 'gpu'>,
  copies: (problem: Problem) => number,
  methodFor: (problem: Problem<CartesianMesh>, options: SchemeOptions<Keys>) => AdaptiveMethod,
): SchemeDefinition {
  return defineScheme<Keys, CartesianMesh>({
    ...uniform,
    meshes: ['adaptive'],
    mostRanks: undefined,
    check(problem, options, warn) {
      readCriterion(problem);
      readRegions(problem);
      uniform.check?.(problem, options, warn);
    },
    // That of the coarsest level, with the spare copy of a regrid: the rest depends on the flow.
    memory(problem, _options, backend) {
      const { equation, mesh } = problem;
      const { patch } = mesh.refine!;
      const slots = ((mesh.cells[0] * mesh.cells[1]) / patch ** 2) * slotCount([patch, patch]);
      const bytes = backend === 'gpu' ? nodeBytes(equation) : 8 * equation.size;
      return slots * ((copies(problem) + 1) * NODE_KINDS * bytes + 4 * COMMON_WORDS);
    },
    reference: (problem, options) => new AdaptiveReferenceSolver(problem, methodFor(problem, options)),
    gpu: (gpu, problem, options) => new AdaptiveGpuSolver(gpu, problem, methodFor(problem, options)).start(),
  });
}

const oneStepKeys = {
  ...gridOneStep.keys,
  subcycling: z.boolean().describe('Whether each level takes steps of its own size. The Euler equations cannot.'),
};

export const schemes: SchemeDefinition[] = [
  overBed(
    adaptive(
      {
        ...(uniformScheme as unknown as GridScheme<typeof gridKeys>),
        name: 'adaptive-third-order',
        summary: 'Third-order Active Flux on a quadtree of patches, with one step size',
      },
      () => COPIES,
      semiDiscreteMethod,
    ),
  ),
  adaptive<typeof oneStepKeys>(
    {
      ...gridOneStep,
      name: 'adaptive-one-step',
      summary: 'Fully discrete Active Flux on a quadtree of patches, with subcycling',
      keys: oneStepKeys,
      defaults: (problem, given) => ({
        ...gridOneStep.defaults(problem, given),
        subcycling: !IDEAL_GAS.of(problem.equation),
      }),
      check(problem, options, warn) {
        if (options.subcycling && IDEAL_GAS.of(problem.equation)) {
          const reason = 'a step of the Euler equations reaches too far to be subcycled. Leave it out.';
          throw new InputError(reason, ['scheme', 'subcycling']);
        }
        const { mesh } = problem;
        const finest = [mesh.cells[0] << mesh.refine!.levels, mesh.cells[1] << mesh.refine!.levels] as const;
        gridOneStep.check!({ ...problem, mesh: { ...mesh, cells: finest } }, options, warn);
      },
    },
    oneStepCopies,
    oneStepMethod,
  ),
];
