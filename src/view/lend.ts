import { StorageBufferAttribute, type WebGPURenderer } from 'three/webgpu';

/** What this file uses of three.js beyond its public interface. The version is pinned, and pixel tests cover it. */
interface Backend {
  get(attribute: object): { buffer?: GPUBuffer };
  delete(attribute: object): void;
  destroyAttribute(attribute: object): void;
}

/** Three.js declares an attribute once, so a buffer that a shader knows by two names needs two. */
export type Lender = (buffer: GPUBuffer, name: string) => StorageBufferAttribute;

/** Lets a renderer read buffers that others own. It must have no attributes besides: it will free none. */
export function lendBuffers(renderer: WebGPURenderer): Lender {
  const backend = renderer.backend as unknown as Backend;
  backend.destroyAttribute = (attribute) => backend.delete(attribute);
  const attributes = new WeakMap<GPUBuffer, Record<string, StorageBufferAttribute>>();
  return (buffer, name) => {
    if (!attributes.has(buffer)) attributes.set(buffer, {});
    const attribute = (attributes.get(buffer)![name] ??= new StorageBufferAttribute(1, 4));
    backend.get(attribute).buffer = buffer;
    return attribute;
  };
}
