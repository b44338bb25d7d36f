import CRC32 from 'crc-32';
import {
  damagedCheckpoint,
  END,
  FORMAT_VERSION,
  parseBlocks,
  SIGNATURE,
} from '../../data/formats/checkpoint-blocks.js';
import type { Block, Wanted } from '../../data/formats/checkpoint-blocks.js';
import { InputError } from '../../errors.js';
import { bytesOf, concatenate } from '../bytes.js';

/** Writes and reads the blocks of a checkpoint a part at a time. */

export type { Block };

/** A file that is read a part at a time. */
export interface ByteSource {
  /** What errors call it. */
  readonly name: string;
  readonly size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function blobSource(blob: Blob, name: string): ByteSource {
  const read = async (offset: number, length: number): Promise<Uint8Array> =>
    new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
  return { name, size: blob.size, read };
}

const words = (...values: number[]): Uint8Array => bytesOf(Uint32Array.from(values));

export async function* writeBlocks(blocks: AsyncIterable<Block> | Iterable<Block>): AsyncIterable<Uint8Array> {
  const start = concatenate([SIGNATURE, words(FORMAT_VERSION)]);
  let checksum = CRC32.buf(start);
  function* frame({ label, data }: Block): Iterable<Uint8Array> {
    const text = new TextEncoder().encode(JSON.stringify(label));
    const head = concatenate([words(text.length, data.length), text]);
    checksum = CRC32.buf(data, CRC32.buf(head, checksum));
    yield* [head, data, words(checksum)];
  }
  yield start;
  for await (const block of blocks) yield* frame(block);
  yield* frame({ label: { kind: END }, data: new Uint8Array() });
}

export const damaged = ({ name }: ByteSource, how: string): InputError => damagedCheckpoint(how).at(name);

export async function* readBlocks(source: ByteSource): AsyncGenerator<Block> {
  const parser = parseBlocks(source.size);
  const next = (bytes?: Uint8Array): Wanted | Block | void => {
    try {
      return parser.next(bytes).value;
    } catch (error) {
      throw error instanceof InputError ? error.at(source.name) : error;
    }
  };
  for (let step = next(); step; step = next('label' in step ? undefined : await source.read(...step))) {
    if ('label' in step) yield step;
  }
}
