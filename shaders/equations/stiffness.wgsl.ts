import type { Equation } from '../../src/equations/equation.js';
import type { STIFFNESS_RULES } from '../../src/equations/stiffness.js';
import type { EmittedFormulas } from '../../src/expression/emit-wgsl.js';
import { float, unroll, wgsl } from '../template.js';
import { component, makeState } from './state.wgsl.js';

/** The twins of src/equations/stiffness.ts. `slopes` are a state for each of the `causes`. */
export function stiffnessWgsl(
  { size, positiveCount }: Equation,
  causes: readonly number[],
  slopes: EmittedFormulas,
  { probe, stepShare, waveShare }: typeof STIFFNESS_RULES,
): string {
  const products = causes.flatMap((j, a) =>
    causes.map((k, b) => `abs(${component(size, `column${a}`, k)} * ${component(size, `column${b}`, j)})`),
  );
  return wgsl`
fn largestPart(state: State) -> f32 {
  var largest = 1e-20;
  ${unroll(size, (k) => `largest = max(largest, abs(${component(size, 'state', k)}));`)}
  return largest;
}

fn toPrimitiveChange(state: State, change: State) -> State {
  let ofMass = ${positiveCount > 0 ? `abs(${component(size, 'change', 0)}) / max(abs(${component(size, 'state', 0)}), 1e-30)` : '0.0'};
  let pace = max(largestPart(change) / largestPart(state), ofMass) * ${float(1 / probe)};
  let moved = change * (1.0 / pace);
  return (toPrimitive(state + moved) - toPrimitive(state - moved)) * (0.5 * pace);
}

fn stiffnessOf(state: State, site: vec3f) -> f32 {
  let primitive = toPrimitive(state);
  ${slopes.statements}
  ${unroll(causes.length, (a) => `let column${a} = toPrimitiveChange(state, ${makeState(slopes.results.slice(a * size, (a + 1) * size))});`)}
  let sum = ${products.join(' + ')};
  return select(sqrt(sum), 0.0, (bitcast<u32>(sum) & 0x7f800000u) == 0x7f800000u);
}

fn withStiffness(waveRate: f32, usualCfl: f32, state: State, site: vec3f) -> f32 {
  return max(waveRate, ${float(waveShare)} * waveRate + usualCfl * ${float(1 / stepShare)} * stiffnessOf(state, site));
}
`;
}
