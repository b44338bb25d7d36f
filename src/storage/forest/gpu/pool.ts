import type { Buffers } from '../../../gpu/buffers.js';
import type { Gpu } from '../../../gpu/device.js';

/** A buffer has this much room to spare when it is made, so that a growing tree seldom needs a new one. */
const HEADROOM = 1.25;

interface Entry {
  readonly name: string;
  readonly buffer: GPUBuffer;
  contents?: ArrayBufferView;
  isFree: boolean;
}

/** Hands the buffers of one tree on to the next. A buffer that it gives out may be too large, and is not zeroed. */
export class Pool {
  private entries: Entry[] = [];

  constructor(
    private readonly gpu: Gpu,
    private readonly buffers: Buffers,
  ) {}

  create(name: string, contents: number | ArrayBufferView): GPUBuffer {
    const bytes = typeof contents === 'number' ? contents : contents.byteLength;
    const isSpare = (entry: Entry): boolean => entry.isFree && entry.name === name;
    let entry = this.entries.find((held) => isSpare(held) && held.buffer.size >= bytes);
    if (!entry) {
      this.release(isSpare);
      const roomy = Math.max(bytes, Math.min(Math.ceil(HEADROOM * bytes), this.gpu.maxBindingBytes & ~15));
      entry = { name, buffer: this.buffers.create(name, roomy), isFree: false };
      this.entries.push(entry);
    }
    entry.isFree = false;
    if (typeof contents !== 'number' && contents !== entry.contents) this.gpu.write(entry.buffer, contents);
    entry.contents = typeof contents === 'number' ? undefined : contents;
    return entry.buffer;
  }

  createZeroed(name: string, bytes: number): GPUBuffer {
    const buffer = this.create(name, bytes);
    this.zero(buffer);
    return buffer;
  }

  zero(buffer: GPUBuffer): void {
    const { device } = this.gpu;
    const commands = device.createCommandEncoder();
    commands.clearBuffer(buffer);
    device.queue.submit([commands.finish()]);
  }

  /** Makes the other buffers available again. */
  recycle(kept: readonly GPUBuffer[]): void {
    for (const entry of this.entries) entry.isFree = !kept.includes(entry.buffer);
  }

  /** Destroys the other buffers, as after the device has run out of memory. */
  drain(kept: readonly GPUBuffer[]): void {
    this.release(({ buffer }) => !kept.includes(buffer));
  }

  private release(isDoomed: (entry: Entry) => boolean): void {
    for (const { buffer } of this.entries.filter(isDoomed)) this.buffers.release(buffer);
    this.entries = this.entries.filter((entry) => !isDoomed(entry));
  }
}
