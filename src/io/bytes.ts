import type { SavedArray } from '../solver/solver.js';

/** A file's contents, a part at a time. */
export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

export const ARRAY_TYPES = { f64: Float64Array, f32: Float32Array, u32: Uint32Array, i32: Int32Array, u8: Uint8Array };
export type ArrayType = keyof typeof ARRAY_TYPES;

export const typeOfArray = (values: SavedArray): ArrayType =>
  (Object.keys(ARRAY_TYPES) as ArrayType[]).find((type) => values instanceof ARRAY_TYPES[type])!;

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Copies the bytes, which need not be aligned. */
export const arrayFrom = (type: ArrayType, bytes: Uint8Array): SavedArray =>
  new ARRAY_TYPES[type](new Uint8Array(bytes).buffer);

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Gathers a file for a download. */
export async function toBlob(chunks: Chunks, type?: string): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const chunk of chunks) parts.push(new Blob([chunk as BlobPart]));
  return new Blob(parts, { type });
}

/** Where outputs go. `write` replaces a file whole or not at all. */
export interface OutputStore {
  write(name: string, chunks: Chunks): Promise<void>;
  append(name: string, text: string): Promise<void>;
}
