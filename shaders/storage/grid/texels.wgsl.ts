import { unroll, wgsl } from '../../template.js';

/** The least width that WebGPU promises. A buffer's vectors fill such rows one after another. */
export const TEXELS_PER_ROW = 8192;

/** Defines `NAMENode(index) -> State` for a binding of that name: a buffer, or a texture with so many texels to a node. */
export function nodeReader(name: string, texelsPerNode = 0): string {
  if (texelsPerNode === 0) return `fn ${name}Node(index: u32) -> State { return ${name}[index]; }`;
  const texel = (k: number): string =>
    `textureLoad(${name}, vec2u((first + ${k}u) % ${TEXELS_PER_ROW}u, (first + ${k}u) / ${TEXELS_PER_ROW}u))`;
  return wgsl`
fn ${name}Node(index: u32) -> State {
  let first = ${texelsPerNode}u * index;
  return State(${unroll(texelsPerNode, texel, ', ')});
}`;
}
