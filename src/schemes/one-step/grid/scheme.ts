import { SOUND } from '../../../equations/abilities.js';
import { cellSize, type CartesianMesh } from '../../../mesh/mesh.js';
import { BOUNDARY_KINDS, kindNamed } from '../../../numerics/boundaries/table.js';
import { nodeBytes } from '../../../storage/grid/gpu-patches.js';
import { NODE_KINDS, slotCount } from '../../../storage/grid/layout.js';
import { COMMON_WORDS } from '../../../storage/grid/patches.js';
import { defineScheme, type SchemeDefinition } from '../../definition.js';
import { gridDefaults, gridKeys, checkGridOptions, evolutionsFor } from './options.js';
import { OneStepGridGpuSolver } from './gpu.js';
import { scratchCopies } from './kernels.js';
import { OneStepGridReferenceSolver } from './reference.js';

export const gridOneStep: SchemeDefinition<typeof gridKeys, CartesianMesh> = {
  name: 'one-step-cartesian',
  type: 'one-step',
  summary: 'Fully discrete Active Flux on a grid, for acoustics, scalar laws and smooth Euler flow',
  meshes: ['cartesian'],
  orders: [3],
  limiters: ['none', 'blend'],
  // Its evolutions are unstable beside ghosts that follow the flow.
  boundaries: BOUNDARY_KINDS.filter((name) => !kindNamed(name).followsFlow),
  features: [],
  keys: gridKeys,
  defaults: gridDefaults,
  refuses: (equation) =>
    evolutionsFor(equation).length > 0
      ? undefined
      : 'on a grid it evolves sound in a medium at rest, advection, scalar laws that are the same everywhere, and an ideal gas',
  check(problem, options, warn) {
    const sound = SOUND.of(problem.equation);
    checkGridOptions(problem, options, sound && sound.speed / Math.min(...cellSize(problem.mesh)), warn);
  },
  memory(problem, _options, backend) {
    const { equation, mesh } = problem;
    // The reference adds the four fields of its lattice to what the GPU holds.
    const copies = 2 + scratchCopies(problem) + (backend === 'gpu' ? 0 : 4);
    const bytes = backend === 'gpu' ? nodeBytes(equation) : 8 * equation.size;
    return slotCount(mesh.cells) * (copies * NODE_KINDS * bytes + 4 * COMMON_WORDS);
  },
  reference: (problem, options) => new OneStepGridReferenceSolver(problem, options),
  gpu: (gpu, problem, options) => new OneStepGridGpuSolver(gpu, problem, options).start(),
};

export const schemes: SchemeDefinition[] = [defineScheme(gridOneStep)];
