import { candidateRing } from '../../../../shaders/schemes/semi-discrete/grid/candidate.wgsl.js';
import {
  diffusionColumns,
  diffusionTiles,
  singleEdgeFunctions,
} from '../../../../shaders/schemes/semi-discrete/grid/diffusion-shapes.wgsl.js';
import { diffusionFunctions } from '../../../../shaders/schemes/semi-discrete/grid/diffusion.wgsl.js';
import { diffusiveFluxFunctions } from '../../../../shaders/schemes/semi-discrete/grid/diffusive-fluxes.wgsl.js';
import { slopedNodeFunctions } from '../../../../shaders/schemes/semi-discrete/grid/sloped-nodes.wgsl.js';
import type { Workgroup } from '../../../../shaders/storage/grid/storage.wgsl.js';
import type { Diffusion } from '../../../equations/diffusion.js';
import type { Gpu } from '../../../gpu/device.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { Problem } from '../../../solver/problem.js';
import { nodeBytes } from '../../../storage/grid/gpu-patches.js';
import type { Design } from './design.js';
import { inColumns, inTiles, tileFor, type CandidateShape } from './shapes.js';

/** The least that WebGPU promises. */
const WORKGROUP_BYTES = 16384;

const edgeFunctions = (design: Design, diffusion: Diffusion): string =>
  slopedNodeFunctions(design, diffusion.parts) + diffusiveFluxFunctions(design, diffusion);

/** After `stagePrelude`, it defines `diffusiveEdgeFlux(cell, axis)` for an equation that has diffusion. */
export const diffusiveEdgeWgsl = ({ equation: { diffusion } }: Problem, design: Design): string =>
  diffusion ? edgeFunctions(design, diffusion) + singleEdgeFunctions : '';

/** The candidate's tile, or the largest part of it whose nodes fit in workgroup memory. */
function fittingTile({ mesh, equation }: Problem<CartesianMesh>): Workgroup {
  let [columns, rows] = tileFor(mesh);
  while (4 * (columns + 3) * (rows + 3) * nodeBytes(equation) > WORKGROUP_BYTES) {
    if (columns > rows) columns = Math.ceil(columns / 2);
    else rows = Math.ceil(rows / 2);
  }
  return [columns, rows];
}

/** The kernel that comes before the candidate, and covers the same slots. */
export function diffusionShape(gpu: Gpu, problem: Problem<CartesianMesh>, design: Design): CandidateShape | undefined {
  const { diffusion } = problem.equation;
  if (!diffusion) return undefined;
  const head = edgeFunctions(design, diffusion) + diffusionFunctions(design, diffusion.parts);
  const ring = candidateRing(design);
  if (gpu.kernelShape !== 'tiles') return { wgsl: head + diffusionColumns(ring), workgroups: inColumns };
  const tile = fittingTile(problem);
  return { wgsl: head + diffusionTiles(tile, ring), workgroups: inTiles(tile) };
}
