import { COLUMNS_PER_WORKGROUP } from '../../../../shaders/schemes/semi-discrete/grid/columns.wgsl.js';
import { REGION } from '../../../../shaders/schemes/semi-discrete/grid/marks.wgsl.js';
import type { Workgroup } from '../../../../shaders/storage/grid/storage.wgsl.js';
import type { Buffers } from '../../../gpu/buffers.js';
import { linearWorkgroups, type Workgroups } from '../../../gpu/kernel.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { Block } from '../../../storage/grid/layout.js';
import { textureSizeFor } from '../../../storage/grid/texels.js';

const TILE: Workgroup = [16, 8];
/** A patch of the usual 16 cells has this many slots across that need a thread. */
const WIDEST_TILE = 18;
/** More rows would leave the cache between one column and the next. */
const MOST_ROWS = 32;

/** The size of the fewest equal parts, none larger than `most`. */
const partOf = (whole: number, most: number): number => Math.ceil(whole / Math.ceil(whole / most));

/** Small patches would leave much of the usual tile idle. */
export function tileFor({ refine }: CartesianMesh): Workgroup {
  if (!refine) return TILE;
  const columns = partOf(refine.patch + 2, WIDEST_TILE);
  return [columns, partOf(refine.patch + 2, Math.floor((TILE[0] * TILE[1]) / columns))];
}

/** How the kernels of a stage cover a block, and what they need beside its state. */
export class Launch {
  /** The uniform `launch`, and a word for each region. */
  readonly bindings: Record<'launch' | 'alerts', GPUBuffer>;
  /** For the fallback. */
  readonly regions: Workgroups;
  /** For copies of the step's start and of a later stage's input. */
  readonly textures: readonly GPUTexture[];
  private readonly span: readonly number[];
  private readonly rows: number;

  /** `textureBytes` is zero where kernels read buffers. It takes over what it can from an earlier one. */
  constructor(
    buffers: Buffers,
    readonly block: Block,
    ring: number,
    textureBytes: number,
    earlier?: Launch,
  ) {
    const [{ cells }] = block.patches;
    const count = block.patches.length;
    this.span = cells.map((along) => along + 1 + ring);
    this.rows = partOf(this.span[1], MOST_ROWS);
    const [across, up] = cells.map((along) => Math.floor(along / REGION) + 1);
    this.regions = [across, up, count];
    const size = textureSizeFor(textureBytes);
    const kept = earlier?.textures.filter(({ height }) => height >= size[1]) ?? [];
    const stale = earlier ? [...Object.values(earlier.bindings), ...(kept.length > 0 ? [] : earlier.textures)] : [];
    for (const resource of stale) buffers.release(resource);
    this.bindings = {
      launch: buffers.create('launch', Int32Array.of(...cells, count, this.rows)),
      alerts: buffers.create('alerts', 4 * across * up * count),
    };
    this.textures = textureBytes > 0 ? [0, 1].map((k) => kept[k] ?? buffers.createTexture('nodes', size)) : [];
  }

  /** For the candidate: a workgroup per tile, or without tiles a thread per column of each band of rows. */
  candidates(tile?: Workgroup): Workgroups {
    const [columns, rows] = this.span;
    const count = this.block.patches.length;
    if (tile) return [Math.ceil(columns / tile[0]), Math.ceil(rows / tile[1]), count];
    return linearWorkgroups(columns * Math.ceil(rows / this.rows) * count, COLUMNS_PER_WORKGROUP);
  }
}
