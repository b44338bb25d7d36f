import { wgsl } from '../template.js';
import { scalarWgsl } from './scalar.wgsl.js';

export const kppWgsl: string = scalarWgsl(
  wgsl`
fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  return dot(vec2f(formulaSin(state), formulaCos(state)), normal);
}
fn fluxSlope(state: State, normal: vec2f, site: vec3f) -> f32 {
  return dot(vec2f(formulaCos(state), -formulaSin(state)), normal);
}
`,
  '1.0',
);
