import { formulaFunctions } from '../expression/functions.wgsl.js';
import { wgsl } from '../template.js';
import { stateType } from './state.wgsl.js';

/** What a shader needs to know of an equation. */
export interface ShaderEquation {
  readonly size: number;
  readonly wgsl?: string;
  readonly repair?: unknown;
  readonly senseFlow?: unknown;
}

/** The `State` type, the equation's functions, and those that it may leave out. */
export function physics(equation: ShaderEquation): string {
  return wgsl`
${stateType(equation.size)}
${formulaFunctions}
${equation.wgsl}
#if ${!equation.repair}
fn repair(state: State) -> State { return state; }
#endif

fn fastestSpeed(state: State, site: vec3f) -> f32 {
#if ${!!equation.senseFlow}
  let flow = senseFlow(state);
  return length(flow.yz) + sqrt(flow.w);
#else
  let half = sqrt(0.5);
  let axes = max(speed(state, vec2f(1.0, 0.0), site), speed(state, vec2f(0.0, 1.0), site));
  return max(axes, max(speed(state, vec2f(half, half), site), speed(state, vec2f(half, -half), site)));
#endif
}
`;
}
