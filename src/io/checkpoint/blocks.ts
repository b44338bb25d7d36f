import CRC32 from 'crc-32';
import { InputError } from '../../errors.js';
import { bytesOf, concatenate } from '../bytes.js';

/** The container of a checkpoint, which docs/outputs.md specifies: a signature, a version and checksummed blocks. */

export const FORMAT_VERSION = 1;
const SIGNATURE = new TextEncoder().encode('AFCHECK\n');
const END = 'end';

export interface Block {
  /** `kind` says what the block is; the rest depends on that. */
  readonly label: { readonly kind: string } & Record<string, unknown>;
  readonly data: Uint8Array;
}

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
const wordAt = (bytes: Uint8Array, at: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, true);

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

export const damaged = ({ name }: ByteSource, how: string): InputError =>
  new InputError(`this checkpoint is damaged: ${how}. Restore it from a copy, or run the case from the start.`).at(
    name,
  );

/** Yields each block once its checksum has held. The checksum runs on through the file, so order is checked too. */
export async function* readBlocks(source: ByteSource): AsyncGenerator<Block> {
  let offset = 0;
  const take = (length: number): Promise<Uint8Array> => {
    if (offset + length > source.size) throw damaged(source, `it ends early, after ${source.size} bytes`);
    offset += length;
    return source.read(offset - length, length);
  };
  const start = await take(SIGNATURE.length + 4);
  if (SIGNATURE.some((byte, k) => byte !== start[k])) throw damaged(source, 'it does not start like a checkpoint');
  const version = wordAt(start, SIGNATURE.length);
  if (version > FORMAT_VERSION) {
    const problem = `this checkpoint has format ${version}, and this activeflux reads up to ${FORMAT_VERSION}.`;
    throw new InputError(`${problem} It is damaged, or needs a newer activeflux.`).at(source.name);
  }
  let checksum = CRC32.buf(start);
  for (;;) {
    const [place, sizes] = [offset, await take(8)];
    const [labelSize, dataSize] = [wordAt(sizes, 0), wordAt(sizes, 4)];
    const body = await take(labelSize + dataSize + 4);
    checksum = CRC32.buf(body.subarray(0, -4), CRC32.buf(sizes, checksum));
    if (checksum >>> 0 !== wordAt(body, body.length - 4))
      throw damaged(source, `the block at byte ${place} fails its checksum`);
    const label = JSON.parse(new TextDecoder().decode(body.subarray(0, labelSize))) as Block['label'];
    if (label.kind === END) break;
    yield { label, data: body.subarray(labelSize, -4) };
  }
  if (offset < source.size) throw damaged(source, 'other bytes follow its end');
}
