import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { component, stateStride } from '../../../equations/state.wgsl.js';
import { unroll, wgsl } from '../../../template.js';

/** The words in which an average keeps eight more bits of each component. */
export const residualWords = (size: number): number => Math.ceil(size / 4);

/** The WGSL that writes a state to `output`. It leaves out the padding of a last column, which a software driver pays for. */
export function storeNode(size: number, index: string, state: string): string {
  if (size <= 4 || size % 4 === 0) return `output[${index}] = ${state};`;
  const columns = unroll(size >> 2, (k) => `output[${index}][${k}] = ${state}[${k}];`, ' ');
  const rest = (n: number): string =>
    `${component(size, `output[${index}]`, size - 1 - n)} = ${component(size, state, size - 1 - n)};`;
  return `${columns} ${unroll(size % 4, rest, ' ')}`;
}

/**
 * The Runge-Kutta combination. On fine grids a step changes an average by less than f32 can show, so each average
 * carries what rounding took from it, in units of half its last place.
 */
export function combineFunctions({ size, isTransported }: Design, hasResiduals: boolean): string {
  // Constrained transport repairs an average once that has its final field.
  const repair = isTransported ? '' : 'repair';
  const count = residualWords(size);
  const column = (state: string, k: number): string =>
    size > 4 ? `${state}[${k}]` : `vec4f(${state}${', 0.0'.repeat(4 - stateStride(size))})`;
  const lanes = size > 2 ? '' : `.${'xy'.slice(0, size)}`;
  return wgsl`
fn startOf(kind: i32, slot: i32, old: State) -> State {
  if (stage.weight == 1.0) { return old; }
  return startNode(indexOf(kind, slot, 0, 0));
}

#if ${hasResiduals}
fn halfUlp(values: vec4f) -> vec4f { return max(0.5 * EPSILON * abs(values), vec4f(1e-36)); }

// As pack4x8snorm, which lavapipe does a lane at a time. Adding 1.5·2²³ rounds a float to an integer in its low bits.
fn packShares(shares: vec4f) -> u32 {
  let bytes = bitcast<vec4u>(127.0 * clamp(shares, vec4f(-1.0), vec4f(1.0)) + 12582912.0) & vec4u(255u);
  return dot(bytes << vec4u(0u, 8u, 16u, 24u), vec4u(1u));
}

fn residualOf(plane: i32, slot: i32, state: State) -> State {
  return State(${unroll(count, (k) => `(unpack4x8snorm(words[indexOf(plane + ${k}, slot, 0, 0)]) * halfUlp(${column('state', k)}))${lanes}`, ', ')});
}

// Compilers would cancel the rounding error that this isolates, but cannot know that clock.one is one.
fn sumWithResidual(slot: i32, first: State, increment: State) -> State {
  let sum = (first + increment) * clock.one;
  let residual = increment - (sum - first) * clock.one;
  ${unroll(count, (k) => `words[indexOf(roles.outputResiduals + ${k}, slot, 0, 0)] = packShares(${column('residual', k)} / halfUlp(${column('sum', k)}));`)}
  return sum;
}

fn storeAverage(slot: i32, old: State, change: State) -> State {
  let first = startOf(AVERAGE, slot, old);
  let firstResidual = residualOf(roles.startResiduals, slot, first);
  let sinceStart = (old - first) * clock.one + (residualOf(roles.inputResiduals, slot, old) - firstResidual);
  let increment = firstResidual + stageIncrement(sinceStart, change, stage.weight);
  let result = ${repair}(sumWithResidual(slot, first, increment));
  ${storeNode(size, 'indexOf(AVERAGE, slot, 0, 0)', 'result')}
  return result;
}
#else
fn storeAverage(slot: i32, old: State, change: State) -> State {
  let first = startOf(AVERAGE, slot, old);
  let result = ${repair}(first + stageIncrement(old - first, change, stage.weight));
  ${storeNode(size, 'indexOf(AVERAGE, slot, 0, 0)', 'result')}
  return result;
}
#endif
`;
}
