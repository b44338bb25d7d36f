import { wgsl } from '../../template.js';

/** The twins of `JacobianSplitting`, for an equation with eigenvectors. */
export const jacobianSplittingFunctions: string = wgsl`
fn upwindProduct(state: State, behind: State, ahead: State, normal: vec2f, site: vec3f) -> State {
  let speeds = waveSpeeds(state, normal, site);
  return scaleWaves(state, behind, normal, max(speeds, vec4f())) + scaleWaves(state, ahead, normal, min(speeds, vec4f()));
}

fn absoluteProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State {
  return scaleWaves(state, vector, normal, abs(waveSpeeds(state, normal, site)));
}
`;
