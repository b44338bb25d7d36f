import { RunError } from '../errors.js';
import { describeAdapter } from './adapter.js';

const RAISED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxStorageBuffersPerShaderStage',
  'maxComputeWorkgroupStorageSize',
] as const;

/** A WebGPU device, with what solvers need to know of it. */
export class Gpu {
  readonly name: string;
  readonly isSoftware: boolean;
  /** The largest buffer that a kernel can bind. Lower it to spread a solver over more buffers. */
  maxBindingBytes: number;
  /** The bytes of all buffers that solvers hold at present. */
  allocatedBytes = 0;
  private failure?: string;

  constructor(readonly device: GPUDevice) {
    ({ name: this.name, isSoftware: this.isSoftware } = describeAdapter(device.adapterInfo));
    this.maxBindingBytes = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize, 2 ** 30);
    device.addEventListener('uncapturederror', (event) => {
      this.failure ??= `The GPU reported: ${(event as GPUUncapturedErrorEvent).error.message}`;
    });
    void device.lost.then(({ message }) => {
      this.failure = `The GPU device was lost. ${message}`.trim();
    });
  }

  /** Opens the fastest adapter of `navigator.gpu` or of Dawn, if there is one. */
  static async request(host: GPU | undefined = globalThis.navigator?.gpu): Promise<Gpu | undefined> {
    const adapter = await host?.requestAdapter({ powerPreference: 'high-performance' });
    if (!adapter) return undefined;
    const requiredLimits = Object.fromEntries(RAISED_LIMITS.map((name) => [name, adapter.limits[name]]));
    const requiredFeatures = (['timestamp-query'] as const).filter((feature) => adapter.features.has(feature));
    return new Gpu(await adapter.requestDevice({ requiredLimits, requiredFeatures }));
  }

  /** @internal Throws if the device was lost or has reported an error. */
  assertHealthy(): void {
    if (this.failure !== undefined) throw new RunError(this.failure);
  }

  /** @internal Copies bytes of a buffer to the host, after all the work submitted so far. */
  async read(buffer: GPUBuffer, offset = 0, size = buffer.size - offset): Promise<ArrayBuffer> {
    const { device } = this;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const staging = device.createBuffer({ label: 'Gpu.staging', size, usage });
    try {
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(buffer, offset, staging, 0, size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ).catch((error: Error) => {
        throw new RunError(this.failure ?? `The GPU device was lost. ${error.message}`);
      });
      this.assertHealthy();
      return staging.getMappedRange().slice(0);
    } finally {
      staging.destroy();
    }
  }

  /** @internal */
  write(buffer: GPUBuffer, data: ArrayBufferView, offset = 0): void {
    this.device.queue.writeBuffer(buffer, offset, data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
  }

  destroy(): void {
    this.device.destroy();
  }
}
