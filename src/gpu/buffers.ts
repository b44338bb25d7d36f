import { InputError } from '../errors.js';
import type { Gpu } from './device.js';

type Resource = GPUBuffer | GPUTexture;

const bytesOf = (resource: Resource): number =>
  'size' in resource ? resource.size : 16 * resource.width * resource.height;

/** The buffers and textures of one owner, which are counted and freed together. */
export class Buffers {
  private readonly held = new Set<Resource>();

  constructor(
    private readonly gpu: Gpu,
    private readonly owner: string,
  ) {}

  get bytes(): number {
    return [...this.held].reduce((sum, resource) => sum + bytesOf(resource), 0);
  }

  /** A zeroed buffer of so many bytes, or one with the given contents, for storage, uniforms and copies. */
  create(name: string, contents: number | ArrayBufferView, extraUsage = 0): GPUBuffer {
    const bytes = typeof contents === 'number' ? contents : contents.byteLength;
    const { maxStorageBufferBindingSize, maxBufferSize } = this.gpu.device.limits;
    const limit = Math.min(maxStorageBufferBindingSize, maxBufferSize);
    if (bytes > limit) {
      const mebibytes = (count: number): string => `${Math.ceil(count / 2 ** 20)} MiB`;
      throw new InputError(
        `this mesh needs a buffer of ${mebibytes(bytes)}, and ${this.gpu.name} binds ` +
          `${mebibytes(limit)} at most. Use fewer cells, or the cpu back end.`,
        ['mesh'],
      );
    }
    const { STORAGE, UNIFORM, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const buffer = this.gpu.device.createBuffer({
      label: `${this.owner}.${name}`,
      size: Math.max(64, 16 * Math.ceil(bytes / 16)),
      usage: STORAGE | UNIFORM | COPY_SRC | COPY_DST | extraUsage,
    });
    this.held.add(buffer);
    this.gpu.allocatedBytes += buffer.size;
    if (typeof contents !== 'number') this.gpu.write(buffer, contents);
    return buffer;
  }

  /** For a binding of `TEXELS`. */
  createTexture(name: string, size: [number, number]): GPUTexture {
    const texture = this.gpu.device.createTexture({
      label: `${this.owner}.${name}`,
      size,
      format: 'rgba32float',
      usage: GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_DST,
    });
    this.held.add(texture);
    this.gpu.allocatedBytes += bytesOf(texture);
    return texture;
  }

  /** Runs `allocate`, and says so plainly if the device runs out of memory in it. */
  async reserve<T>(allocate: () => T): Promise<T> {
    this.gpu.device.pushErrorScope('out-of-memory');
    const [outcome] = await Promise.allSettled([(async () => allocate())()]);
    // A lost device may refuse to answer, and the next read reports the loss.
    const isExhausted = (await this.gpu.device.popErrorScope().catch(() => null)) !== null;
    if (outcome.status === 'rejected') throw outcome.reason;
    if (isExhausted) throw new InputError(`${this.gpu.name} has too little memory for it. Use fewer cells.`, ['mesh']);
    return outcome.value;
  }

  release(resource: Resource): void {
    if (!this.held.delete(resource)) return;
    this.gpu.allocatedBytes -= bytesOf(resource);
    resource.destroy();
  }

  releaseAll(): void {
    for (const resource of this.held) this.release(resource);
  }
}
