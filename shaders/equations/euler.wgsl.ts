import { coefficient, wgsl } from '../template.js';

export function eulerWgsl(gamma: number): string {
  return wgsl`
const GAMMA = ${coefficient(gamma)};
const GAMMA_LESS_ONE = ${coefficient(gamma - 1)};

fn inverseDensity(state: State) -> f32 { return 1.0 / max(state.x, 1e-30); }
fn velocity(state: State) -> vec2f { return state.yz * inverseDensity(state); }
fn internalEnergy(state: State) -> f32 { return state.w - 0.5 * dot(state.yz, velocity(state)); }
fn pressure(state: State) -> f32 { return GAMMA_LESS_ONE * internalEnergy(state); }
fn soundSpeedSquared(state: State) -> f32 { return GAMMA * max(pressure(state), 0.0) * inverseDensity(state); }

fn toPrimitive(state: State) -> State { return State(state.x, velocity(state), pressure(state)); }

fn toConserved(primitive: State) -> State {
  let momentum = primitive.x * primitive.yz;
  return State(primitive.x, momentum, primitive.w / GAMMA_LESS_ONE + 0.5 * dot(momentum, primitive.yz));
}

fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  let p = pressure(state);
  let normalVelocity = dot(velocity(state), normal);
  return State(dot(state.yz, normal), state.yz * normalVelocity + p * normal, (state.w + p) * normalVelocity);
}

fn speed(state: State, normal: vec2f, site: vec3f) -> f32 {
  return abs(dot(velocity(state), normal)) + sqrt(soundSpeedSquared(state));
}

fn mirror(state: State, normal: vec2f) -> State { return State(state.x, reflect(state.yz, normal), state.w); }
fn monitor(state: State) -> vec4f { return vec4f(state.x, pressure(state), 0.0, 0.0); }
fn monitorScale(state: State) -> vec4f { return vec4f(0.0, GAMMA_LESS_ONE * abs(state.w), 0.0, 0.0); }
fn senseFlow(state: State) -> vec4f { return vec4f(pressure(state), velocity(state), soundSpeedSquared(state)); }

fn repair(state: State) -> State {
  let internal = internalEnergy(state);
  let noise = EPSILON * state.w;
  let isLost = (internal < 2.0 * noise) & (internal > -64.0 * noise);
  return State(state.xyz, state.w + select(0.0, 2.0 * noise - internal, isLost));
}

fn pressureChange(v: vec2f, vector: State) -> f32 {
  return GAMMA_LESS_ONE * (vector.w - dot(v, vector.yz) + 0.5 * dot(v, v) * vector.x);
}

fn jacobianProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State {
  let v = velocity(state);
  let vn = dot(v, normal);
  let dp = pressureChange(v, vector);
  let push = dot(vector.yz, normal) - vn * vector.x;
  let enthalpy = (state.w + pressure(state)) * inverseDensity(state);
  return vn * vector + push * State(1.0, v, enthalpy) + dp * State(0.0, normal, vn);
}

fn waveSpeeds(state: State, normal: vec2f, site: vec3f) -> vec4f {
  return dot(velocity(state), normal) + sqrt(soundSpeedSquared(state)) * vec4f(-1.0, 0.0, 0.0, 1.0);
}

fn scaleWaves(state: State, vector: State, normal: vec2f, factors: vec4f) -> State {
  let v = velocity(state);
  let vn = dot(v, normal);
  let tangent = vec2f(-normal.y, normal.x);
  let c = sqrt(max(soundSpeedSquared(state), 1e-30));
  let compression = pressureChange(v, vector) / (c * c);
  let push = (dot(vector.yz, normal) - vn * vector.x) / c;
  let backward = 0.5 * (compression - push) * (factors.x - factors.y);
  let forward = 0.5 * (compression + push) * (factors.w - factors.y);
  let shear = dot(vector.yz - v * vector.x, tangent) * (factors.z - factors.y);
  let enthalpy = (state.w + pressure(state)) * inverseDensity(state);
  return factors.y * vector + (forward + backward) * State(1.0, v, enthalpy)
    + (forward - backward) * c * State(0.0, normal, vn) + shear * State(0.0, tangent, dot(v, tangent));
}
`;
}

export const stegerWarmingWgsl: string = wgsl`
fn forwardFlux(state: State, normal: vec2f, site: vec3f) -> State {
  return scaleWaves(state, state, normal, max(waveSpeeds(state, normal, site), vec4f()));
}
`;

export const vanLeerHanelWgsl: string = wgsl`
fn forwardFlux(state: State, normal: vec2f, site: vec3f) -> State {
  let v = velocity(state);
  let p = pressure(state);
  let c = sqrt(max(soundSpeedSquared(state), 1e-30));
  let mach = dot(v, normal) / c;
  let mass = 0.25 * state.x * c * (mach + 1.0) * (mach + 1.0);
  let enthalpy = (state.w + p) * inverseDensity(state);
  return State(mass, mass * v + 0.5 * p * (1.0 + GAMMA * mach) * normal, mass * enthalpy);
}
`;
