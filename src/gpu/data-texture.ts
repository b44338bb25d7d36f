import type { ShaderData } from '../../shaders/samples.js';
import { InputError } from '../errors.js';

/** A case's data lie in a texture, since many kernels have no storage buffer to spare. */

export const DATA_TEXTURE = 'liftedData';
/** Every device allows this width and height. */
const SIDE = 8192;
export const DATUM = `textureLoad(${DATA_TEXTURE}, vec2u(k % ${SIDE}u, k / ${SIDE}u), 0).x`;
const MOST_KEPT = 4;

const textures = new WeakMap<GPUDevice, Map<string, GPUTexture>>();

/** Kernels with the same data share it. It goes when nothing refers to it. */
export function dataTexture(device: GPUDevice, { key, length, fill }: ShaderData): GPUTexture {
  const kept = textures.get(device) ?? textures.set(device, new Map()).get(device)!;
  if (kept.has(key)) return kept.get(key)!;
  if (length > SIDE * SIDE) {
    throw new InputError(`a GPU can read ${SIDE * SIDE} numbers of data, not ${length}. Crop or coarsen them.`, [
      'data',
    ]);
  }
  const size = [SIDE, Math.ceil(length / SIDE)];
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ label: 'Kernel.data', size, format: 'r32float', usage });
  const numbers = fill(new Float32Array(size[0] * size[1])) as Float32Array<ArrayBuffer>;
  device.queue.writeTexture({ texture }, numbers, { bytesPerRow: 4 * SIDE }, size);
  if (kept.size >= MOST_KEPT) kept.clear();
  kept.set(key, texture);
  return texture;
}
