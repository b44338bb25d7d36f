import { coefficient, wgsl } from '../template.js';

/** The columns of a state are (ρ, momentum) and (B, E). */
export function mhdWgsl(gamma: number): string {
  return wgsl`
const GAMMA = ${coefficient(gamma)};
const GAMMA_LESS_ONE = ${coefficient(gamma - 1)};

fn inverseDensity(state: State) -> f32 { return 1.0 / max(state[0].x, 1e-30); }
fn velocity(state: State) -> vec3f { return state[0].yzw * inverseDensity(state); }
fn magneticPressure(state: State) -> f32 { return 0.5 * dot(state[1].xyz, state[1].xyz); }
fn pressure(state: State) -> f32 { return GAMMA_LESS_ONE * internalEnergy(state); }

fn internalEnergy(state: State) -> f32 {
  return state[1].w - 0.5 * dot(state[0].yzw, velocity(state)) - magneticPressure(state);
}

fn toPrimitive(state: State) -> State {
  return State(vec4f(state[0].x, velocity(state)), vec4f(state[1].xyz, pressure(state)));
}

fn toConserved(primitive: State) -> State {
  let momentum = primitive[0].x * primitive[0].yzw;
  let energy = primitive[1].w / GAMMA_LESS_ONE + 0.5 * dot(momentum, primitive[0].yzw) + magneticPressure(primitive);
  return State(vec4f(primitive[0].x, momentum), vec4f(primitive[1].xyz, energy));
}

fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  let v = velocity(state);
  let b = state[1].xyz;
  let vn = dot(v.xy, normal);
  let bn = dot(b.xy, normal);
  let total = pressure(state) + magneticPressure(state);
  let stress = vn * state[0].yzw - bn * b;
  // Written with the electric field, the normal component has no flux, not even by rounding.
  let electric = v.x * b.y - v.y * b.x;
  return State(
    vec4f(dot(state[0].yz, normal), stress.xy + total * normal, stress.z),
    vec4f(-electric * normal.y, electric * normal.x, vn * b.z - bn * v.z, vn * (state[1].w + total) - bn * dot(v, b)));
}

// The discriminant is written as a sum of squares, so that rounding cannot make it negative.
fn speed(state: State, normal: vec2f, site: vec3f) -> f32 {
  let sound = GAMMA * max(pressure(state), 0.0) * inverseDensity(state);
  let alfven = 2.0 * magneticPressure(state) * inverseDensity(state);
  let tangential = state[1].y * normal.x - state[1].x * normal.y;
  let across = (tangential * tangential + state[1].z * state[1].z) * inverseDensity(state);
  let root = sqrt((sound - alfven) * (sound - alfven) + 4.0 * sound * across);
  return abs(dot(velocity(state).xy, normal)) + sqrt(0.5 * (sound + alfven + root));
}

fn mirror(state: State, normal: vec2f) -> State {
  return State(
    vec4f(state[0].x, reflect(state[0].yz, normal), state[0].w),
    vec4f(reflect(state[1].xy, normal), state[1].zw));
}

fn monitor(state: State) -> vec4f { return vec4f(state[0].x, pressure(state), 0.0, 0.0); }
fn monitorScale(state: State) -> vec4f { return vec4f(0.0, GAMMA_LESS_ONE * abs(state[1].w), 0.0, 0.0); }

fn senseFlow(state: State) -> vec4f {
  let p = pressure(state);
  let magnetic = magneticPressure(state);
  return vec4f(p + magnetic, velocity(state).xy, (GAMMA * max(p, 0.0) + 2.0 * magnetic) * inverseDensity(state));
}

fn repair(state: State) -> State {
  let internal = internalEnergy(state);
  let noise = EPSILON * state[1].w;
  let isLost = (internal < 2.0 * noise) & (internal > -64.0 * noise);
  return State(state[0], vec4f(state[1].xyz, state[1].w + select(0.0, 2.0 * noise - internal, isLost)));
}

fn jacobianProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State {
  let v = velocity(state);
  let b = state[1].xyz;
  let dV = (vector[0].yzw - v * vector[0].x) * inverseDensity(state);
  let dB = vector[1].xyz;
  let vn = dot(v.xy, normal);
  let bn = dot(b.xy, normal);
  let dVn = dot(dV.xy, normal);
  let dBn = dot(dB.xy, normal);
  let dKinetic = dot(v, vector[0].yzw) - 0.5 * dot(v, v) * vector[0].x;
  let dTotal = GAMMA_LESS_ONE * (vector[1].w - dKinetic - dot(b, dB)) + dot(b, dB);
  let dStress = vn * vector[0].yzw + dVn * state[0].yzw - dBn * b - bn * dB;
  let dEnergyFlux = vn * (vector[1].w + dTotal) + dVn * (state[1].w + pressure(state) + magneticPressure(state))
    - dBn * dot(v, b) - bn * (dot(dV, b) + dot(v, dB));
  return State(
    vec4f(dot(vector[0].yz, normal), dStress.xy + dTotal * normal, dStress.z),
    vec4f(dVn * b + vn * dB - dBn * v - bn * dV, dEnergyFlux));
}

fn solenoidalField(state: State) -> vec2f { return state[1].xy; }
fn totalEnergy(state: State) -> f32 { return state[1].w; }
fn electricField(state: State) -> f32 { return dot(velocity(state).yx, vec2f(state[1].x, -state[1].y)); }
fn reverseFlow(state: State) -> State { return State(vec4f(state[0].x, -state[0].yzw), state[1]); }

// What a change that keeps the density adds to the internal energy, without the noise of a difference.
fn heatGain(state: State, change: State) -> f32 {
  return change[1].w - dot(change[0].yzw, state[0].yzw + 0.5 * change[0].yzw) * inverseDensity(state)
    - dot(change[1].xyz, state[1].xyz + 0.5 * change[1].xyz);
}

// The column of a state that withField changes.
const FIELD_COLUMN = 1;

fn withField(state: State, field: vec2f, addedEnergy: f32) -> State {
  return State(state[0], vec4f(field, state[1].z, state[1].w + addedEnergy));
}

fn divergenceSource(state: State) -> State {
  let v = velocity(state);
  return State(vec4f(0.0, state[1].xyz), vec4f(v, dot(v, state[1].xyz)));
}

fn jumpSpeed(left: State, right: State) -> f32 {
  return distance(left[1].xyz, right[1].xyz) / (sqrt(max(left[0].x, 1e-30)) + sqrt(max(right[0].x, 1e-30)));
}
`;
}
