import { oneStepRecorder } from '../../../../shaders/schemes/adaptive/recorders.wgsl.js';
import { stepPrelude } from '../../../../shaders/schemes/one-step/grid/step.wgsl.js';
import { commitKernel } from '../../../../shaders/storage/forest/transfers.wgsl.js';
import { fittedWorkgroup } from '../../../../shaders/storage/grid/storage.wgsl.js';
import { Kernel, type Pass } from '../../../gpu/kernel.js';
import { cellSize, type CartesianMesh } from '../../../mesh/mesh.js';
import type { Parity } from '../../../numerics/time/clock.js';
import type { Problem } from '../../../solver/problem.js';
import type { Forest } from '../../../storage/forest/forest.js';
import type { GpuForest } from '../../../storage/forest/gpu/forest.js';
import { REGISTER_BINDINGS } from '../../../storage/forest/gpu/kernels.js';
import type { AdaptiveMethod, GpuStepper, ReferenceStepper } from '../../../storage/forest/method.js';
import type { ReferenceForest } from '../../../storage/forest/reference/forest.js';
import { NODE_KINDS, slotCount } from '../../../storage/grid/layout.js';
import type { GridOptions } from './options.js';
import { instabilityWarning, recipeFor, type Recipe } from './recipe.js';
import { EDGE_FLUX_BINDINGS, scratchCopies, StepKernels } from './kernels.js';
import { measureFlow } from './measures.js';
import { schedule, type Action } from './schedule.js';
import { shaderRecipe } from './shader-recipe.js';
import { PatchStep } from './step.js';

/** A level's first step goes straight to the result. Its later ones cannot work in place, and pass through this copy. */
const DETOUR = 2;

export const oneStepCopies = (problem: Problem): number => DETOUR + 1 + scratchCopies(problem);

function actionsOf({ arrangement: { tree }, pace }: Pick<Forest<never>, 'arrangement' | 'pace'>): Action[] {
  return schedule([tree.coarsest, tree.finest], pace.subcycles);
}

function referenceStepper(forest: ReferenceForest, recipe: Recipe): ReferenceStepper {
  const step = new PatchStep(recipe, [forest.side, forest.side]);
  const slots = slotCount([forest.side, forest.side]);
  const ratios = new Float64Array(2);
  const inflow = (i: number, j: number, side: number, component: number): number => {
    const flux = step.edgeFlux(side >> 1, i + Number(side === 1), j + Number(side === 3), component);
    return (side & 1 ? -flux : flux) * ratios[side >> 1];
  };

  const advance = ({ levels, start, end }: Action, from: number, time: number, dt: number): number => {
    const { states, words } = forest.patches;
    const span = (end - start) * dt;
    // Only the first of two fine steps has a second to prepare.
    const margin = end - start < 1 && start % (2 * (end - start)) === 0 ? 1 : 0;
    let limited = 0;
    for (let [leaf, last] = forest.span(levels); leaf < last; leaf++) {
      const patch = forest.arrangement.leaves[leaf];
      // A step reads its whole patch before it writes, so it can work in place.
      const [nodes, results] = [states[start === 0 ? from : 1 - from][leaf], states[1 - from][leaf]];
      limited +=
        (end - start) * step.run(patch, { nodes, results, marks: words[leaf], slots }, time + start * dt, span, margin);
      ratios.set(cellSize(patch.grid).map((width) => span / width));
      forest.registers.record(leaf, inflow);
    }
    return limited;
  };

  return {
    attempt(from, time, dt) {
      let limited = 0;
      for (const action of actionsOf(forest)) {
        if (action.kind === 'advance') limited += advance(action, from, time, dt);
        else if (action.kind === 'correct') forest.correct(1 - from, action.levels);
        else forest.fillGhosts(1 - from, time + action.end * dt, action.levels[0]);
      }
      return { limited };
    },
    leastRate() {
      const { grid } = forest.arrangement.leaves.at(forest.pace.subcycles ? 0 : -1)!;
      return Math.max(...cellSize(grid).map((width, axis) => recipe.peakSpeeds[axis] / width));
    },
    warning: () => (step.wasUnstable ? instabilityWarning(recipe) : undefined),
  };
}

async function gpuStepper(forest: GpuForest, recipe: Recipe): Promise<GpuStepper> {
  const { gpu, clock, side, pace } = forest;
  const forShaders = shaderRecipe(recipe);
  const compile = (name: string, code: string): Promise<Kernel> =>
    Kernel.compile(
      gpu,
      `Adaptive.${name}`,
      { ...EDGE_FLUX_BINDINGS, ...REGISTER_BINDINGS },
      stepPrelude(forShaders) + code,
    );
  const [kernels, recorder, commit] = await Promise.all([
    StepKernels.compile(gpu, forest.buffers, forShaders, pace.subcycles ? 1 : 0),
    compile('record', oneStepRecorder(forShaders, side)),
    compile('commit', commitKernel(side)),
  ]);

  const passesOf = ({ kind, levels, start, end }: Action, parity: Parity): Pass[] => {
    const step = clock.bind(parity, { weight: 1, start, end });
    if (kind === 'correct') return forest.correctPasses(1 - parity, step, levels);
    if (kind === 'fill') return forest.ghostPasses(1 - parity, step, levels[0]);
    const states = forest.patches.states.map(([buffer]) => buffer);
    const [nodes, results] = start === 0 ? [states[parity], states[1 - parity]] : [states[1 - parity], states[DETOUR]];
    const scratch = states.slice(DETOUR + 1);
    const { block, patches } = forest.select(levels);
    const fields = { ...step, nodes, results, halves: scratch[0] };
    const slots = (side + 3) ** 2;
    return [
      ...kernels.passes(step, block, { patches, nodes, results, scratch, words: forest.patches.words[0] }),
      ...forest.recordPasses(recorder, fields, levels),
      ...(start === 0
        ? []
        : forest.leafPasses(
            commit,
            { ...fields, nodes: results, results: nodes },
            levels,
            slots,
            2 * NODE_KINDS * slots,
          )),
    ];
  };

  return {
    get stagesPerStep() {
      const { leaves } = forest.arrangement;
      return leaves.reduce((sum, { halvings = 0 }) => sum + 2 ** halvings, 0) / leaves.length;
    },
    passes: (parity) => actionsOf(forest).flatMap((action) => passesOf(action, parity)),
    leastRatePasses(step) {
      const level = forest.arrangement.tree[pace.subcycles ? 'coarsest' : 'finest'];
      const { block, patches } = forest.select([level, level]);
      return kernels.peakRatePasses(step, block, patches);
    },
    warning: async () => ((await kernels.wasUnstable()) ? instabilityWarning(recipe) : undefined),
  };
}

/** The method of Calhoun, Chudzik and Helzel (2023). */
export function oneStepMethod(
  problem: Problem<CartesianMesh>,
  options: GridOptions & { subcycling: boolean },
): AdaptiveMethod {
  const workgroup = fittedWorkgroup(problem.mesh.refine!.patch + 3);
  const recipe = { ...recipeFor(problem, options), workgroup };
  return {
    cfl: options.cfl,
    subcycles: options.subcycling,
    copies: oneStepCopies(problem),
    workgroup,
    diagnostics: (patches, copy) => measureFlow(patches.pieces(copy), problem),
    reference: (forest) => referenceStepper(forest, recipe),
    gpu: (forest) => gpuStepper(forest, recipe),
  };
}
