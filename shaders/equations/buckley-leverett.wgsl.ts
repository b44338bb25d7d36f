import { coefficient, wgsl } from '../template.js';
import { scalarWgsl } from './scalar.wgsl.js';

export function buckleyLeverettWgsl(mobility: number, [a, b]: readonly number[], steepest: number): string {
  const law = wgsl`
fn totalFlow(normal: vec2f) -> f32 { return dot(vec2f(${coefficient(a)}, ${coefficient(b)}), normal); }
fn totalMobility(q: f32) -> f32 { return ${coefficient(mobility)} * q * q + (1.0 - q) * (1.0 - q); }

fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  return totalFlow(normal) * ${coefficient(mobility)} * state * state / totalMobility(state);
}

fn fluxSlope(state: State, normal: vec2f, site: vec3f) -> f32 {
  let total = totalMobility(state);
  return totalFlow(normal) * ${coefficient(2 * mobility)} * state * (1.0 - state) / (total * total);
}
`;
  return scalarWgsl(law, `abs(totalFlow(normal)) * ${coefficient(steepest)}`);
}
