import { REGION } from '../../../../shaders/schemes/semi-discrete/grid/marks.wgsl.js';
import type { Buffers } from '../../../gpu/buffers.js';
import type { Workgroups } from '../../../gpu/kernel.js';
import type { Block } from '../../../storage/grid/layout.js';
import { textureSizeFor } from '../../../storage/grid/texels.js';
import { rowsPerThread } from './shapes.js';

/** How the kernels of a stage cover a block, and what they need beside its state. */
export class Launch {
  /** The uniform `launch`, and a word for each region. */
  readonly bindings: Record<'launch' | 'alerts', GPUBuffer>;
  /** For the fallback. */
  readonly regions: Workgroups;
  /** For copies of the step's start and of a later stage's input. */
  readonly textures: readonly GPUTexture[];
  /** The columns and rows of slots that the candidate writes in each patch. */
  readonly span: readonly number[];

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
    const [across, up] = cells.map((along) => Math.floor(along / REGION) + 1);
    this.regions = [across, up, count];
    const size = textureSizeFor(textureBytes);
    const kept = earlier?.textures.filter(({ height }) => height >= size[1]) ?? [];
    const stale = earlier ? [...Object.values(earlier.bindings), ...(kept.length > 0 ? [] : earlier.textures)] : [];
    for (const resource of stale) buffers.release(resource);
    this.bindings = {
      launch: buffers.create('launch', Int32Array.of(...cells, count, rowsPerThread(this.span[1]))),
      alerts: buffers.create('alerts', 4 * across * up * count),
    };
    this.textures = textureBytes > 0 ? [0, 1].map((k) => kept[k] ?? buffers.createTexture('nodes', size)) : [];
  }
}
