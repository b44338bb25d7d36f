import { coefficient, wgsl } from '../template.js';
import { waterWgsl } from './water.wgsl.js';

export function ripaWgsl(g: number, dryDepth: number): string {
  return wgsl`
${waterWgsl(g)}

fn perDepth(state: State) -> State { return state * (1.0 / max(state.x, 1e-30)); }
fn pressure(state: State) -> f32 { return 0.5 * GRAVITY * state.x * state.w; }
fn soundSpeedSquared(state: State) -> f32 { return GRAVITY * max(state.w, 0.0); }
fn normalVelocity(state: State, normal: vec2f) -> f32 { return dot(perDepth(state).yz, normal); }
fn pressureChange(state: State, vector: State) -> f32 { return 0.5 * GRAVITY * dot(state.wx, vector.xw); }

fn toPrimitive(state: State) -> State { return State(state.x, perDepth(state).yzw); }
fn toConserved(primitive: State) -> State { return primitive.x * State(1.0, primitive.yzw); }

fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  return normalVelocity(state, normal) * state + State(0.0, pressure(state) * normal, 0.0);
}

fn speed(state: State, normal: vec2f, site: vec3f) -> f32 {
  return abs(normalVelocity(state, normal)) + sqrt(soundSpeedSquared(state));
}

fn mirror(state: State, normal: vec2f) -> State { return State(state.x, reflect(state.yz, normal), state.w); }
fn monitor(state: State) -> vec4f { return vec4f(state.x - ${coefficient(dryDepth)}, perDepth(state).w, 0.0, 0.0); }
fn monitorScale(state: State) -> vec4f { return vec4f(); }
fn senseFlow(state: State) -> vec4f { return vec4f(pressure(state), perDepth(state).yz, soundSpeedSquared(state)); }

fn jacobianProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State {
  let vn = normalVelocity(state, normal);
  let push = dot(vector.yz, normal) - vn * vector.x;
  return vn * vector + push * perDepth(state) + State(0.0, pressureChange(state, vector) * normal, 0.0);
}

fn waveSpeeds(state: State, normal: vec2f, site: vec3f) -> vec4f {
  return normalVelocity(state, normal) + sqrt(soundSpeedSquared(state)) * vec4f(-1.0, 0.0, 0.0, 1.0);
}

fn scaleWaves(state: State, vector: State, normal: vec2f, factors: vec4f) -> State {
  let c = sqrt(max(soundSpeedSquared(state), 1e-30));
  let compression = pressureChange(state, vector) / (c * c);
  let push = (dot(vector.yz, normal) - normalVelocity(state, normal) * vector.x) / c;
  let backward = 0.5 * (compression - push) * (factors.x - factors.y);
  let forward = 0.5 * (compression + push) * (factors.w - factors.y);
  return factors.y * vector + (forward + backward) * perDepth(state) + State(0.0, (forward - backward) * c * normal, 0.0);
}
`;
}
