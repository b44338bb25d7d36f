import { stateStride } from '../../../shaders/equations/state.wgsl.js';
import { TEXELS_PER_ROW } from '../../../shaders/storage/grid/texels.wgsl.js';
import type { Gpu } from '../../gpu/device.js';

const TEXEL_BYTES = 16;
const ROW_BYTES = TEXELS_PER_ROW * TEXEL_BYTES;

/**
 * lavapipe reads a buffer a lane and a number at a time, and a storage texture in whole vectors. So kernels of its shape
 * read a copy of the state in a texture, with this many texels to a node. Zero means that they read the buffer.
 */
export function texelsPerNode(gpu: Gpu, size: number): number {
  return gpu.kernelShape === 'lanes' ? Math.floor(stateStride(size) / 4) : 0;
}

/** The size of a texture that holds so many bytes. */
export const textureSizeFor = (bytes: number): [number, number] => [TEXELS_PER_ROW, Math.ceil(bytes / ROW_BYTES)];

/** Copies the first bytes of a buffer. */
export function copyToTexels(commands: GPUCommandEncoder, buffer: GPUBuffer, texture: GPUTexture, bytes: number): void {
  const rows = Math.floor(bytes / ROW_BYTES);
  const rest = (bytes % ROW_BYTES) / TEXEL_BYTES;
  if (rows > 0) commands.copyBufferToTexture({ buffer, bytesPerRow: ROW_BYTES }, { texture }, [TEXELS_PER_ROW, rows]);
  if (rest > 0)
    commands.copyBufferToTexture({ buffer, offset: rows * ROW_BYTES }, { texture, origin: [0, rows] }, [rest]);
}
