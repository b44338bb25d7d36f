import { sampleFunctions } from './expression/samples.wgsl.js';

/** How arrays of data get from a formula, through the text of a shader, to whoever binds its resources. */

const MARK = /\(\/\*samples\*\/(\d+)u\)/g;
const ids = new WeakMap<Float32Array, number>();
const arrays = new Map<number, WeakRef<Float32Array>>();
const forgetting = new FinalizationRegistry<number>((id) => arrays.delete(id));
let nextId = 0;

/** A WGSL expression for where these numbers start among those of `datum`. The caller must keep them alive. */
export function samplesStart(numbers: Float32Array): string {
  if (!ids.has(numbers)) {
    ids.set(numbers, nextId);
    arrays.set(nextId, new WeakRef(numbers));
    forgetting.register(numbers, nextId++);
  }
  return `(/*samples*/${ids.get(numbers)}u)`;
}

/** The data that a shader reads. */
export interface ShaderData {
  /** The same for the same arrays. */
  readonly key: string;
  readonly length: number;
  /** Writes them end to end. */
  fill(out: Float32Array): Float32Array;
}

/** Completes a shader that reads data, given the WGSL expression for number `k` of them. */
export function liftSamples(marked: string, datum: string): { code: string; data?: ShaderData } {
  const used = [...new Set([...marked.matchAll(MARK)].map(([, id]) => Number(id)))].sort((a, b) => a - b);
  if (used.length === 0) return { code: marked };
  const parts = used.map((id) => arrays.get(id)!.deref()!);
  const starts = parts.reduce((sofar, { length }, k) => [...sofar, sofar[k] + length], [0]);
  const code = marked.replace(MARK, (_, id: string) => `${starts[used.indexOf(Number(id))]}u`);
  const fill = (out: Float32Array): Float32Array => (parts.forEach((part, k) => out.set(part, starts[k])), out);
  return {
    code: `${code}\nfn datum(k: u32) -> f32 { return ${datum}; }\n${sampleFunctions}`,
    data: { key: used.join(), length: starts.at(-1)!, fill },
  };
}
