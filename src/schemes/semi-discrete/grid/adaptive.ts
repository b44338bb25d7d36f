import { semiDiscreteRecorder } from '../../../../shaders/schemes/adaptive/recorders.wgsl.js';
import { fittedWorkgroup } from '../../../../shaders/storage/grid/storage.wgsl.js';
import { Kernel } from '../../../gpu/kernel.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import { COPIES, stagesFrom } from '../../../numerics/time/roles.js';
import type { Problem } from '../../../solver/problem.js';
import type { GpuForest } from '../../../storage/forest/gpu/forest.js';
import { REGISTER_BINDINGS } from '../../../storage/forest/gpu/kernels.js';
import type { AdaptiveMethod, GpuStepper, ReferenceStepper } from '../../../storage/forest/method.js';
import type { ReferenceForest } from '../../../storage/forest/reference/forest.js';
import type { Inflow } from '../../../storage/forest/reference/registers.js';
import { measureDivergence } from '../../../storage/grid/divergence.js';
import { slotCount } from '../../../storage/grid/layout.js';
import { GpuForestTransport, ReferenceForestTransport } from './adaptive-transport.js';
import { designFor, type Design, type GridOptions } from './design.js';
import { diffusiveEdgeWgsl } from './gpu-diffusion.js';
import { describeRoles, GpuStage, residualPlanes, STAGE_BINDINGS, stagePrelude } from './gpu-stage.js';
import { GpuGridLoads, ReferenceGridLoads, settledOutflow } from './loads.js';
import type { StageTask } from './reference/lattice.js';
import { ReferenceStage } from './reference/stage.js';

function stageInflow(stage: ReferenceStage): Inflow {
  const { lattice } = stage;
  return (i, j, side, component) => {
    // A bed changes the momentum anyway, and the pressure on an edge balances only its own cell's part of that.
    if (lattice.design.hasBed && (component === 1 || component === 2)) return 0;
    const ofRing = 1 + (side >> 1) * ((side & 1) - 0.5) * lattice.ringCurvature(j);
    return (
      -ofRing *
      lattice.task.weight *
      lattice.ratios[side >> 1] *
      settledOutflow(stage, lattice.slotOf(i, j), side, component)
    );
  };
}

function referenceStepper(forest: ReferenceForest, design: Design): ReferenceStepper {
  const stage = new ReferenceStage(forest.problem, design, forest.range, slotCount([forest.side, forest.side]));
  const inflow = stageInflow(stage);
  const transport = design.isTransported ? new ReferenceForestTransport(forest) : undefined;
  const loads = ReferenceGridLoads.of(forest.problem, () => forest.patches);
  return {
    loads,
    settle: transport && ((copy) => transport.settle(copy)),
    attempt(from, time, dt) {
      const { patches, registers } = forest;
      const stages = stagesFrom(from);
      let [limited, sensed] = [0, 0];
      const addedEnergy = transport?.edges.addedEnergy.fill(0);
      for (const { roles, weight, lasting, ...shares } of stages) {
        const t = time + shares.start * dt;
        const tasks: StageTask[] = [];
        for (const [leaf, patch, slots] of patches.eachPatch()) {
          const [start, input, output] = [roles.start, roles.input, roles.output].map(
            (copy) => patches.states[copy][leaf],
          );
          const ownStep = dt / 2 ** (patch.halvings ?? 0);
          tasks.push({
            patch,
            slots,
            start,
            input,
            output,
            words: patches.words[leaf],
            weight,
            lasting,
            dt: ownStep,
            t,
          });
          const outcome = stage.run(tasks[leaf], transport?.workOf(leaf));
          if (outcome.fault) return outcome;
          limited += outcome.limited / stages.length;
          sensed += outcome.sensed! / stages.length;
          registers.record(leaf, inflow);
          loads?.record(stage);
        }
        forest.correct(roles.output);
        const fault = transport?.finish(tasks);
        if (fault) return { limited, fault };
        forest.fillGhosts(roles.output, time + shares.end * dt);
      }
      return { limited, sensed, addedEnergy };
    },
  };
}

async function gpuStepper(forest: GpuForest, design: Design): Promise<GpuStepper> {
  const { gpu, problem, clock, buffers, side } = forest;
  const code =
    stagePrelude(problem, design, false) + diffusiveEdgeWgsl(problem, design) + semiDiscreteRecorder(design, side);
  const kernels = new GpuStage(gpu, buffers, problem, design, false);
  const [, transport, recorder, loads] = await Promise.all([
    kernels.compile(false),
    design.isTransported ? GpuForestTransport.compile(forest, design, kernels) : undefined,
    Kernel.compile(gpu, 'Adaptive.record', { ...STAGE_BINDINGS, ...REGISTER_BINDINGS }, code),
    GpuGridLoads.of(gpu, buffers, problem, design, () => forest.patches),
  ]);
  // Without residuals the uniform is the same for every stage.
  let uniform: GPUBuffer | undefined;
  const rolesUniform = (): GPUBuffer =>
    (uniform ??= buffers.create('roles', describeRoles(stagesFrom(0)[0].roles, design, problem, forest.range)));
  return {
    stagesPerStep: 3,
    loads,
    settlePasses: transport && ((copy) => transport.settlePasses(copy, { ...clock.bind(), roles: rolesUniform() })),
    passes: (parity) =>
      stagesFrom(parity).flatMap(({ roles, ...stage }) => {
        const { patches } = forest;
        const step = { ...clock.bind(parity, stage), roles: rolesUniform() };
        const [start, input, output] = [roles.start, roles.input, roles.output].map((copy) => patches.states[copy][0]);
        return [
          ...kernels.passes(patches, roles, step),
          ...forest.recordPasses(recorder, { ...step, start, input, output, words: patches.words[0] }),
          ...(loads?.stagePasses(patches, roles, step) ?? []),
          ...forest.correctPasses(roles.output, step),
          ...(transport?.passes(roles, step) ?? []),
          ...forest.ghostPasses(roles.output, step),
        ];
      }),
  };
}

/** The default scheme with one step size for all levels, unless it has local steps. Fluxes are corrected in every Runge-Kutta stage. */
export function semiDiscreteMethod(problem: Problem<CartesianMesh>, options: GridOptions): AdaptiveMethod {
  const workgroup = fittedWorkgroup(problem.mesh.refine!.patch + 2);
  const design = { ...designFor(problem, options), workgroup };
  return {
    cfl: options.cfl,
    subcycles: false,
    hasLocalSteps: design.hasLocalSteps,
    copies: COPIES,
    workgroup,
    pointRings: design.isTransported ? undefined : design.diffused.length > 0 ? 2 : 1,
    wordPlanes: residualPlanes(design, 0)[0],
    keepsFlux: design.isTransported,
    diagnostics: measureDivergence,
    reference: (forest) => referenceStepper(forest, design),
    gpu: (forest) => gpuStepper(forest, design),
  };
}
