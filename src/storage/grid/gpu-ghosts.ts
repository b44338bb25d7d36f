import { linearEntry } from '../../../shaders/entry.wgsl.js';
import { ghostKernel, haloKernel } from '../../../shaders/storage/grid/ghosts.wgsl.js';
import { holdKernel } from '../../../shaders/storage/grid/held-walls.wgsl.js';
import type { Equation } from '../../equations/equation.js';
import type { Buffers } from '../../gpu/buffers.js';
import type { Gpu } from '../../gpu/device.js';
import { Kernel, linearWorkgroups, type Binding, type Pass } from '../../gpu/kernel.js';
import type { BoundaryTable } from '../../numerics/boundaries/boundary-table.js';
import { STEP_BINDINGS } from '../../numerics/time/clock.js';
import { GHOST_WORDS, type GhostPlan } from './ghosts.js';
import type { CellLayout } from './layout.js';

const WORKGROUP = 64;

/** The trees of an adaptive run share a table. */
const GPU_TABLES = new WeakMap<BoundaryTable, ReturnType<BoundaryTable['forGpu']>>();

/** What a scheme adds to the ghost kernel: the function `noteGhost`, and its bindings. */
export interface GpuGhostNote {
  readonly wgsl: string;
  readonly bindings: Readonly<Record<string, Binding>>;
}

type BufferSet = Readonly<Record<string, GPUBuffer>>;

/** Fills ghosts on the GPU. */
export class GpuGhosts {
  /** The functions of the boundary table. Kernels serve any plan with the same. */
  readonly boundaryWgsl: string;
  kernels!: { readonly ghosts: Kernel; readonly exchange?: Kernel; readonly hold?: Kernel };
  private readonly boundaryTable: GPUBuffer;
  private readonly lists: readonly GPUBuffer[];
  private readonly halos: readonly GPUBuffer[];

  constructor(
    buffers: Pick<Buffers, 'create'>,
    private readonly plan: GhostPlan,
    private readonly nodeBytes: number,
  ) {
    this.lists = plan.lists.map(({ words }) => {
      const counted = new Int32Array(1 + words.length);
      counted[0] = words.length / GHOST_WORDS;
      counted.set(words, 1);
      return buffers.create('ghosts', counted);
    });
    this.halos = plan.halos.map(({ length, runs }) =>
      buffers.create('halo', Uint32Array.from([runs.length, length, ...runs.flat()])),
    );
    if (!GPU_TABLES.has(plan.table)) GPU_TABLES.set(plan.table, plan.table.forGpu());
    const { wgsl, data } = GPU_TABLES.get(plan.table)!;
    this.boundaryWgsl = wgsl;
    this.boundaryTable = buffers.create('boundaryTable', data);
  }

  /** `head` holds the equation, the clock and `patchAddresses`. The equation is `held` if its walls need `holdPasses`. */
  async compile(gpu: Gpu, head: string, layout: CellLayout, note?: GpuGhostNote, held?: Equation): Promise<void> {
    const entry = linearEntry(WORKGROUP);
    const common = { ...STEP_BINDINGS, nodes: ['read_write', 'array<State>'] } as const;
    const listed = { ...common, ghosts: ['read', 'Ghosts'], boundaryTable: ['read', 'array<f32>'] } as const;
    const [ghosts, exchange, hold] = await Promise.all([
      Kernel.compile(
        gpu,
        'Patches.ghosts',
        { ...listed, ...note?.bindings },
        head + this.boundaryWgsl + ghostKernel(entry, layout, note?.wgsl),
      ),
      this.halos.length > 0
        ? Kernel.compile(
            gpu,
            'Patches.exchange',
            { ...common, sender: ['read', 'array<State>'], halo: ['read', 'Halo'] },
            head + haloKernel(entry),
          )
        : undefined,
      held
        ? Kernel.compile(
            gpu,
            'Patches.hold',
            { ...listed, patches: ['read', 'array<Patch>'], words: ['read_write', 'array<atomic<u32>>'] },
            head + this.boundaryWgsl + holdKernel(entry, held.size, [0, ...held.diffusion!.parts.carried]),
          )
        : undefined,
    ]);
    this.kernels = { ghosts, exchange, hold };
  }

  /** The twin of `holdWalls`, given the buffers of each block. */
  holdPasses(buffersOf: (block: number) => BufferSet): Pass[] {
    const { kernels, boundaryTable } = this;
    return this.plan.lists.flatMap(({ block, words }, k) => {
      const buffers = { ...buffersOf(block), ghosts: this.lists[k], boundaryTable };
      return (
        kernels.hold?.pass(buffers, linearWorkgroups(words.length / GHOST_WORDS, WORKGROUP), words.byteLength) ?? []
      );
    });
  }

  /** Fills the blocks of one copy, at the end of the stage that `step` binds. `noted` holds a note's buffers by block. */
  passes(blocks: readonly GPUBuffer[], step: BufferSet, noted: readonly BufferSet[] = []): Pass[] {
    const { plan, kernels, boundaryTable, nodeBytes } = this;
    const lists = plan.lists.map(({ block, words }, k) => {
      const count = words.length / GHOST_WORDS;
      const buffers = { ...step, ...noted[block], nodes: blocks[block], ghosts: this.lists[k], boundaryTable };
      return kernels.ghosts.pass(
        buffers,
        linearWorkgroups(count, WORKGROUP),
        count * (4 * GHOST_WORDS + 2 * nodeBytes),
      );
    });
    return [...(plan.listsLead ? lists : []), ...this.exchangePasses(blocks, step), ...lists];
  }

  /** For a plan of one block: fills so many ghosts from the start of its list, or a few more. */
  leadingPasses(nodes: GPUBuffer, step: BufferSet, count: number): Pass[] {
    if (count === 0) return [];
    const buffers = { ...step, nodes, ghosts: this.lists[0], boundaryTable: this.boundaryTable };
    const bytes = count * (4 * GHOST_WORDS + 2 * this.nodeBytes);
    return [this.kernels.ghosts.pass(buffers, linearWorkgroups(count, WORKGROUP), bytes)];
  }

  private exchangePasses(blocks: readonly GPUBuffer[], step: BufferSet): Pass[] {
    return this.plan.halos.map(({ from, to, length, runs }, k) => {
      const count = length * runs.length;
      const buffers = { ...step, sender: blocks[from], nodes: blocks[to], halo: this.halos[k] };
      return this.kernels.exchange!.pass(buffers, linearWorkgroups(count, WORKGROUP), 2 * count * this.nodeBytes);
    });
  }
}
