export { arrayFrom, typeOfArray, type ArrayType } from '../solver/saved-arrays.js';

/** A file's contents, a part at a time. */
export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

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
