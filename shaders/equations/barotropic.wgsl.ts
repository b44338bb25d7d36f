import { coefficient, wgsl } from '../template.js';

/** A fluid with the pressure K·ρ^γ. */
export function barotropicWgsl(gamma: number, K: number, floor: number): string {
  const power = gamma === 2 ? 'max(state.x, 0.0)' : `pow(max(state.x, 1e-30), ${coefficient(gamma - 1)})`;
  return wgsl`
fn velocity(state: State) -> vec2f { return state.yz * (1.0 / max(state.x, 1e-30)); }
fn soundSpeedSquared(state: State) -> f32 { return ${coefficient(gamma * K)} * ${power}; }
fn pressure(state: State) -> f32 { return ${coefficient(1 / gamma)} * soundSpeedSquared(state) * state.x; }

fn toPrimitive(state: State) -> State { return State(state.x, velocity(state), 0.0); }
fn toConserved(primitive: State) -> State { return State(primitive.x, primitive.x * primitive.yz, 0.0); }

fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  return State(dot(state.yz, normal), state.yz * dot(velocity(state), normal) + pressure(state) * normal, 0.0);
}

fn speed(state: State, normal: vec2f, site: vec3f) -> f32 {
  return abs(dot(velocity(state), normal)) + sqrt(soundSpeedSquared(state));
}

fn mirror(state: State, normal: vec2f) -> State { return State(state.x, reflect(state.yz, normal), 0.0); }
fn monitor(state: State) -> vec4f { return vec4f(state.x - ${coefficient(floor)}, 0.0, 0.0, 0.0); }
fn monitorScale(state: State) -> vec4f { return vec4f(); }
fn senseFlow(state: State) -> vec4f { return vec4f(pressure(state), velocity(state), soundSpeedSquared(state)); }

fn jacobianProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State {
  let v = velocity(state);
  let vn = dot(v, normal);
  let push = dot(vector.yz, normal) - vn * vector.x;
  return vn * vector + State(push, push * v + soundSpeedSquared(state) * vector.x * normal, 0.0);
}

fn waveSpeeds(state: State, normal: vec2f, site: vec3f) -> vec4f {
  return dot(velocity(state), normal) + sqrt(soundSpeedSquared(state)) * vec4f(-1.0, 0.0, 0.0, 1.0);
}

fn scaleWaves(state: State, vector: State, normal: vec2f, factors: vec4f) -> State {
  let v = velocity(state);
  let c = sqrt(max(soundSpeedSquared(state), 1e-30));
  let push = dot(vector.yz - v * vector.x, normal) / c;
  let backward = 0.5 * (vector.x - push) * (factors.x - factors.z);
  let forward = 0.5 * (vector.x + push) * (factors.w - factors.z);
  return factors.z * vector + State(forward + backward, (forward + backward) * v + (forward - backward) * c * normal, 0.0);
}
`;
}
