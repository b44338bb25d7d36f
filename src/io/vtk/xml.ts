import type { SavedArray } from '../../solver/solver.js';
import { bytesOf, concatenate, typeOfArray } from '../bytes.js';

const TYPE_NAMES = { f64: 'Float64', f32: 'Float32', u32: 'UInt32', i32: 'Int32', u8: 'UInt8' };
const BLOCK_BYTES = 2 ** 18;

export const escapeXml = (text: string): string => text.replace(/[<>&"']/g, (letter) => `&#${letter.charCodeAt(0)};`);

export const fileStart = (type: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" ` +
  `header_type="UInt32" compressor="vtkZLibDataCompressor">\n`;

const DIGITS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=');

/** `btoa` wants a string, and making that takes several times as long as this. */
function base64(bytes: Uint8Array): string {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = DIGITS[(bits >> shift) & 63];
  }
  return new TextDecoder().decode(text.fill(DIGITS[64], Math.ceil((4 * bytes.length) / 3)));
}

/** The platform's own zlib, which works on several blocks at once. */
async function compress(bytes: Uint8Array): Promise<Uint8Array> {
  const stream = new Blob([bytes as BlobPart]).stream().pipeThrough(new CompressionStream('deflate'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A compressed binary array. It stands inline, since appended data would need every size before the first byte. */
export async function dataArray(name: string, values: SavedArray, components = 1): Promise<string> {
  const bytes = bytesOf(values);
  const blocks = await Promise.all(
    Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, k) =>
      compress(bytes.subarray(k * BLOCK_BYTES, (k + 1) * BLOCK_BYTES)),
    ),
  );
  const sizes = Uint32Array.of(
    blocks.length,
    BLOCK_BYTES,
    bytes.length % BLOCK_BYTES,
    ...blocks.map(({ length }) => length),
  );
  const shape = `NumberOfComponents="${components}" NumberOfTuples="${values.length / components}"`;
  const tag = `<DataArray type="${TYPE_NAMES[typeOfArray(values)]}" Name="${escapeXml(name)}" ${shape} format="binary">`;
  return `${tag}${base64(bytesOf(sizes))}${base64(concatenate(blocks))}</DataArray>\n`;
}

/** The index of frames with their times. File names are relative, so the folder may move. */
export function collectionXml(frames: readonly { readonly time: number; readonly file: string }[]): string {
  const rows = frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escapeXml(file)}"/>\n`);
  return `${fileStart('Collection')}<Collection>\n${rows.join('')}</Collection>\n</VTKFile>\n`;
}
