import type { EmittedFormulas } from '../../src/expression/emit-wgsl.js';
import { wgsl } from '../template.js';

/** The one wave of a scalar law, given `fluxSlope`. */
export const scalarWavesWgsl: string = wgsl`
fn waveSpeeds(state: State, normal: vec2f, site: vec3f) -> vec4f { return vec4f(fluxSlope(state, normal, site)); }
fn scaleWaves(state: State, vector: State, normal: vec2f, factors: vec4f) -> State { return factors.x * vector; }
`;

/** Completes a law for one quantity, given `flux` and its derivative `fluxSlope`. `speed` is an expression. */
export function scalarWgsl(law: string, speed: string = 'abs(fluxSlope(state, normal, site))'): string {
  return wgsl`
${law}
fn toPrimitive(state: State) -> State { return state; }
fn toConserved(primitive: State) -> State { return primitive; }
fn speed(state: State, normal: vec2f, site: vec3f) -> f32 { return ${speed}; }
fn mirror(state: State, normal: vec2f) -> State { return state; }
fn monitor(state: State) -> vec4f { return vec4f(state, 0.0, 0.0, 0.0); }
fn monitorScale(state: State) -> vec4f { return vec4f(); }
${scalarWavesWgsl}

fn jacobianProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State {
  return fluxSlope(state, normal, site) * vector;
}
`;
}

export function advectionWgsl({ statements, results }: EmittedFormulas, expansion: EmittedFormulas): string {
  return scalarWgsl(wgsl`
fn fluxSlope(state: State, normal: vec2f, site: vec3f) -> f32 {
  ${statements}
  return dot(vec2f(${results.join(', ')}), normal);
}
fn flux(state: State, normal: vec2f, site: vec3f) -> State { return fluxSlope(state, normal, site) * state; }

fn fluxDivergence(state: State, site: vec3f) -> State {
  ${expansion.statements}
  return ${expansion.results[0]} * state;
}
`);
}

export const burgersWgsl: string = scalarWgsl(wgsl`
fn fluxSlope(state: State, normal: vec2f, site: vec3f) -> f32 { return (normal.x + normal.y) * state; }
fn flux(state: State, normal: vec2f, site: vec3f) -> State { return 0.5 * fluxSlope(state, normal, site) * state; }
`);
