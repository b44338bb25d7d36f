import { stateStride } from '../../../shaders/equations/state.wgsl.js';
import { TEXELS_PER_ROW } from '../../../shaders/storage/grid/texels.wgsl.js';
import type { Buffers } from '../../gpu/buffers.js';
import type { Gpu } from '../../gpu/device.js';
import type { Pass } from '../../gpu/kernel.js';

const TEXEL_BYTES = 16;
const ROW_BYTES = TEXELS_PER_ROW * TEXEL_BYTES;

/**
 * lavapipe reads a buffer a lane and a number at a time, and a storage texture in whole vectors. So kernels of its shape
 * read a copy of the state in a texture, with this many texels to a node. Zero means that they read the buffer.
 */
export function texelsPerNode(gpu: Gpu, size: number): number {
  return gpu.kernelShape === 'lanes' ? Math.floor(stateStride(size) / 4) : 0;
}

/** So many textures that hold some bytes each: the earlier ones if they do, or else new ones in their place. */
export function texturesFor(
  buffers: Buffers,
  count: number,
  bytes: number,
  earlier: readonly GPUTexture[],
): readonly GPUTexture[] {
  const rows = Math.ceil(bytes / ROW_BYTES);
  if (earlier.length === count && earlier.every(({ height }) => height >= rows)) return earlier;
  for (const texture of earlier) buffers.release(texture);
  return Array.from({ length: count }, () => buffers.createTexture('nodes', [TEXELS_PER_ROW, rows]));
}

function copyToTexels(commands: GPUCommandEncoder, buffer: GPUBuffer, texture: GPUTexture, bytes: number): void {
  const rows = Math.floor(bytes / ROW_BYTES);
  const rest = (bytes % ROW_BYTES) / TEXEL_BYTES;
  if (rows > 0) commands.copyBufferToTexture({ buffer, bytesPerRow: ROW_BYTES }, { texture }, [TEXELS_PER_ROW, rows]);
  if (rest > 0)
    commands.copyBufferToTexture({ buffer, offset: rows * ROW_BYTES }, { texture, origin: [0, rows] }, [rest]);
}

/** A pass that begins by copying the first bytes of each buffer to its texture, if it has one. */
export function afterCopies(pass: Pass, bytes: number, pairs: readonly [GPUBuffer, GPUTexture?][]): Pass {
  const copies = pairs.filter(([, texture]) => texture);
  if (copies.length === 0) return pass;
  return {
    ...pass,
    bytes: pass.bytes + 2 * bytes * copies.length,
    before: (commands) => copies.forEach(([buffer, texture]) => copyToTexels(commands, buffer, texture!, bytes)),
  };
}
