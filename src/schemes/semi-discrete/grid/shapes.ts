import { COLUMNS_PER_WORKGROUP, columnsKernel } from '../../../../shaders/schemes/semi-discrete/grid/columns.wgsl.js';
import { columnsPerSubgroup, lanesKernel } from '../../../../shaders/schemes/semi-discrete/grid/lanes.wgsl.js';
import { tilesKernel } from '../../../../shaders/schemes/semi-discrete/grid/tiles.wgsl.js';
import type { Workgroup } from '../../../../shaders/storage/grid/storage.wgsl.js';
import { countLanes } from '../../../gpu/adapter.js';
import type { Gpu } from '../../../gpu/device.js';
import { linearWorkgroups, type Workgroups } from '../../../gpu/kernel.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { Problem } from '../../../solver/problem.js';
import type { Design } from './design.js';

/** How the candidate kernel shares out the slots of a block. */
export interface CandidateShape {
  /** What must stand first in the shader. */
  readonly directives?: string;
  readonly wgsl: string;
  /** For patches with so many columns and rows of slots. */
  workgroups(span: readonly number[], patches: number): Workgroups;
}

const TILE: Workgroup = [16, 8];
/** A patch of the usual 16 cells has this many slots across that need a thread. */
const WIDEST_TILE = 18;
/** More rows would leave the cache between one column and the next. */
const MOST_ROWS = 96;

/** The size of the fewest equal parts, none larger than `most`. */
const partOf = (whole: number, most: number): number => Math.ceil(whole / Math.ceil(whole / most));

/** The rows that a thread climbs on a software driver. */
export const rowsPerThread = (rows: number): number => partOf(rows, MOST_ROWS);
const bandsOf = (rows: number): number => Math.ceil(rows / rowsPerThread(rows));

/** Small patches would leave much of the usual tile idle. */
export function tileFor({ refine }: CartesianMesh): Workgroup {
  if (!refine) return TILE;
  const columns = partOf(refine.patch + 2, WIDEST_TILE);
  return [columns, partOf(refine.patch + 2, Math.floor((TILE[0] * TILE[1]) / columns))];
}

export const inTiles =
  (tile: Workgroup): CandidateShape['workgroups'] =>
  ([columns, rows], patches) => [Math.ceil(columns / tile[0]), Math.ceil(rows / tile[1]), patches];

export const inColumns: CandidateShape['workgroups'] = ([columns, rows], patches) =>
  linearWorkgroups(columns * bandsOf(rows) * patches, COLUMNS_PER_WORKGROUP);

export function candidateShape(gpu: Gpu, { mesh, equation }: Problem<CartesianMesh>, design: Design): CandidateShape {
  if (gpu.kernelShape === 'tiles') {
    const tile = tileFor(mesh);
    return { wgsl: tilesKernel(tile), workgroups: inTiles(tile) };
  }
  if (gpu.kernelShape === 'lanes' && design.splitting === 'llf') {
    const lanes = countLanes(gpu.device);
    return {
      directives: 'enable subgroups;',
      wgsl: lanesKernel(design, equation.monitored.length, lanes),
      workgroups: ([columns, rows], patches) => [
        Math.ceil(columns / columnsPerSubgroup(lanes)),
        bandsOf(rows),
        patches,
      ],
    };
  }
  return { wgsl: columnsKernel, workgroups: inColumns };
}
