import { stateStride } from '../../shaders/equations/state.wgsl.js';
import { Buffers } from '../../src/gpu/buffers.js';
import { Kernel, submitPasses } from '../../src/gpu/kernel.js';
import { prelude } from '../../src/numerics/prelude.js';
import { testGpu } from '../support.js';

/** A repeatable sequence of numbers in [0, 1). */
export function randomNumbers(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Admissible states with a second state, a vector, a normal, a site and four factors, all exact in f32. */
export function randomSamples(equation, count = 24) {
  const random = randomNumbers(7);
  const numbers = (length, low, high) =>
    Float64Array.from({ length }, () => Math.fround(low + (high - low) * random()));
  const randomState = () => {
    const state = numbers(equation.size, -1, 1);
    equation.primitives.forEach((name, k) => {
      if (!equation.optional.includes(name)) state[k] = name === 'E' ? 5 + state[k] : 1 + state[k] / 2;
    });
    equation.toConserved(state, 0, state, 0);
    return state.map(Math.fround);
  };
  return Array.from({ length: count }, (_, k) => {
    const angle = 2 * Math.PI * random();
    const [x, y, t] = numbers(3, 0, 1);
    return {
      state: randomState(),
      other: randomState(),
      vector: numbers(equation.size, -1, 1),
      normal: [
        [1, 0],
        [0, -1],
      ][k] ?? [Math.cos(angle), Math.sin(angle)],
      site: { x, y, t },
      factors: numbers(4, -2, 2),
    };
  });
}

/** Calls a function that writes to its first argument, and returns what it wrote. */
export function written(size, write) {
  const out = new Float64Array(size);
  write(out);
  return out;
}

/** The largest difference, relative to the size of the expected numbers or to one. */
export function difference(found, expected) {
  const size = Math.max(1, ...expected.map(Math.abs));
  return Math.max(...Array.from(expected, (value, k) => Math.abs(found[k] - value))) / size;
}

/** Evaluates WGSL expressions of a sample's fields, each a `State` or a `vec4f`. Returns results by sample and expression. */
export async function evaluateWgsl(equation, samples, expressions, extraCode = '') {
  const gpu = await testGpu();
  const stride = stateStride(equation.size);
  const states = new Float32Array(3 * stride * samples.length);
  samples.forEach(({ state, other, vector }, k) =>
    [state, other, vector].forEach((values, n) => states.set(values, (3 * k + n) * stride)),
  );
  const extras = Float32Array.from(
    samples.flatMap(({ normal, site, factors }) => [...normal, 0, 0, site.x, site.y, site.t, 0, ...factors]),
  );
  const slots = expressions.length * samples.length;
  const code = `${prelude(equation)}${extraCode}
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      let state = states[3 * id.x]; let other = states[3 * id.x + 1]; let vector = states[3 * id.x + 2];
      let normal = extras[3 * id.x].xy; let site = extras[3 * id.x + 1].xyz; let factors = extras[3 * id.x + 2];
      ${expressions.map(({ wgsl, isProbe }, k) => `${isProbe ? 'probes' : 'results'}[${expressions.length} * id.x + ${k}] = ${wgsl};`).join('\n')}
    }`;
  const bindings = {
    states: ['read', 'array<State>'],
    extras: ['read', 'array<vec4f>'],
    results: ['read_write', 'array<State>'],
    probes: ['read_write', 'array<vec4f>'],
  };
  const kernel = await Kernel.compile(gpu, equation.type, bindings, code);
  const owner = new Buffers(gpu, 'test');
  const contents = { states, extras, results: 4 * stride * slots, probes: 16 * slots };
  const buffers = Object.fromEntries(Object.entries(contents).map(([name, data]) => [name, owner.create(name, data)]));
  submitPasses(gpu, [kernel.pass(buffers, [samples.length])]);
  const [results, probes] = [
    new Float32Array(await gpu.read(buffers.results)),
    new Float32Array(await gpu.read(buffers.probes)),
  ];
  owner.releaseAll();
  return samples.map((_, sample) =>
    expressions.map(({ isProbe }, k) => {
      const [values, width] = isProbe ? [probes, 4] : [results, stride];
      return values.subarray((sample * expressions.length + k) * width).slice(0, width);
    }),
  );
}
