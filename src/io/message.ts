import type { SavedArray } from '../solver/solver.js';
import { arrayFrom, bytesOf, concatenate, typeOfArray, type ArrayType } from './bytes.js';

/** Plain data with typed arrays, as bytes: the length of a JSON text, that text, and the arrays that it points into. */
export function packMessage(value: unknown): Uint8Array {
  const arrays: Uint8Array[] = [];
  let end = 0;
  const json = JSON.stringify({ value }, function (this: Record<string, unknown>, key, converted) {
    // Node's buffers turn themselves into lists of numbers before a replacer sees them.
    const part = this[key];
    if (!ArrayBuffer.isView(part)) return converted;
    arrays.push(bytesOf(part));
    return { $array: [typeOfArray(part as SavedArray), end, (end += part.byteLength)] };
  });
  const text = new TextEncoder().encode(json);
  return concatenate([bytesOf(Uint32Array.of(text.length)), text, ...arrays]);
}

export function unpackMessage<T>(bytes: Uint8Array): T {
  const start = 4 + arrayFrom('u32', bytes.subarray(0, 4))[0];
  return JSON.parse(new TextDecoder().decode(bytes.subarray(4, start)), (_key, part) => {
    if (!part?.$array) return part;
    const [type, from, to] = part.$array as [ArrayType, number, number];
    return arrayFrom(type, bytes.subarray(start + from, start + to));
  }).value;
}
