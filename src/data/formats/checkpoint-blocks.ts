import CRC32 from 'crc-32';
import { InputError } from '../../errors.js';

/** The container of a checkpoint, which docs/outputs.md specifies: a signature, a version and checksummed blocks. */

export const FORMAT_VERSION = 1;
export const SIGNATURE = new TextEncoder().encode('AFCHECK\n');
export const END = 'end';

export interface Block {
  /** `kind` says what the block is; the rest depends on that. */
  readonly label: { readonly kind: string } & Record<string, unknown>;
  readonly data: Uint8Array;
}

const wordAt = (bytes: Uint8Array, at: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, true);

export const damagedCheckpoint = (how: string): InputError =>
  new InputError(`this checkpoint is damaged: ${how}. Restore it from a copy, or run the case from the start.`);

/** The bytes that the parser wants next. */
export type Wanted = readonly [offset: number, length: number];

/**
 * Yields what it wants, and must be given that; and each block, once its checksum has held. The checksum runs on through
 * the file, so order is checked too.
 */
export function* parseBlocks(size: number): Generator<Wanted | Block, void, Uint8Array | undefined> {
  let offset = 0;
  function* take(length: number): Generator<Wanted, Uint8Array, Uint8Array | undefined> {
    if (offset + length > size) throw damagedCheckpoint(`it ends early, after ${size} bytes`);
    offset += length;
    return (yield [offset - length, length])!;
  }
  const start = yield* take(SIGNATURE.length + 4);
  if (SIGNATURE.some((byte, k) => byte !== start[k])) throw damagedCheckpoint('it does not start like a checkpoint');
  const version = wordAt(start, SIGNATURE.length);
  if (version > FORMAT_VERSION) {
    const problem = `this checkpoint has format ${version}, and this activeflux reads up to ${FORMAT_VERSION}.`;
    throw new InputError(`${problem} It is damaged, or needs a newer activeflux.`);
  }
  let checksum = CRC32.buf(start);
  for (;;) {
    const [place, sizes] = [offset, yield* take(8)];
    const [labelSize, dataSize] = [wordAt(sizes, 0), wordAt(sizes, 4)];
    const body = yield* take(labelSize + dataSize + 4);
    checksum = CRC32.buf(body.subarray(0, -4), CRC32.buf(sizes, checksum));
    if (checksum >>> 0 !== wordAt(body, body.length - 4))
      throw damagedCheckpoint(`the block at byte ${place} fails its checksum`);
    const label = JSON.parse(new TextDecoder().decode(body.subarray(0, labelSize))) as Block['label'];
    if (label.kind === END) break;
    yield { label, data: body.subarray(labelSize, -4) };
  }
  if (offset < size) throw damagedCheckpoint('other bytes follow its end');
}

export const isCheckpoint = (bytes: Uint8Array): boolean => SIGNATURE.every((byte, k) => byte === bytes[k]);

const parsed = new WeakMap<Uint8Array, Block[]>();

/** The blocks of a checkpoint that is in memory. The same bytes give the same arrays. */
export function blocksIn(bytes: Uint8Array): Block[] {
  if (parsed.has(bytes)) return parsed.get(bytes)!;
  const blocks: Block[] = [];
  const parser = parseBlocks(bytes.length);
  for (let { value } = parser.next(); value;) {
    if ('label' in value) blocks.push(value);
    ({ value } = parser.next('label' in value ? undefined : bytes.subarray(value[0], value[0] + value[1])));
  }
  parsed.set(bytes, blocks);
  return blocks;
}
