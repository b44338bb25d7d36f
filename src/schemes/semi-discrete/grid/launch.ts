import { REGION } from '../../../../shaders/schemes/semi-discrete/grid/marks.wgsl.js';
import type { Buffers } from '../../../gpu/buffers.js';
import type { Workgroups } from '../../../gpu/kernel.js';
import type { Block } from '../../../storage/grid/layout.js';
import { rowsPerThread } from './shapes.js';

/** How the kernels of a stage cover a block, and what they need beside its state. */
export class Launch {
  /** The uniform `launch`, and a word for each region. */
  readonly bindings: Record<'launch' | 'alerts', GPUBuffer>;
  /** For the fallback. */
  readonly regions: Workgroups;
  /** The columns and rows of slots that the candidate writes in each patch. */
  readonly span: readonly number[];

  constructor(
    private readonly buffers: Buffers,
    readonly block: Block,
    ring: number,
  ) {
    const [{ cells }] = block.patches;
    const count = block.patches.length;
    this.span = cells.map((along) => along + 1 + ring);
    const [across, up] = cells.map((along) => Math.floor(along / REGION) + 1);
    this.regions = [across, up, count];
    this.bindings = {
      launch: buffers.create('launch', Int32Array.of(...cells, count, rowsPerThread(this.span[1]))),
      alerts: buffers.create('alerts', 4 * across * up * count),
    };
  }

  release(): void {
    for (const buffer of Object.values(this.bindings)) this.buffers.release(buffer);
  }
}
