import { wgsl } from '../../template.js';

/** The twins of src/numerics/boundaries/wall-wave.ts. */
export const wallWaveFunctions: string = wgsl`
fn oddPart(vector: State, normal: vec2f) -> State { return 0.5 * (vector - mirror(vector, normal)); }

// The same at a point on a wall, which may hold the gas.
fn blockedPart(vector: State, state: State, normal: vec2f) -> State {
  return 0.5 * (vector - imageInWall(vector, normal, isTiedAt(state, normal)));
}

fn wallWave(state: State, blocked: State, normal: vec2f, site: vec3f) -> State {
  return quasiLinearProduct(state, blocked, normal, site) * (1.0 / max(speed(state, normal, site), 1e-30));
}

fn reflectBlocked(change: State, state: State, blocked: State, normal: vec2f, site: vec3f) -> State {
  return change - blocked + wallWave(state, blocked, normal, site);
}
`;
