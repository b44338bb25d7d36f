import { coefficient, wgsl } from '../template.js';

export function acousticsWgsl(c: number, flow: readonly [number, number]): string {
  const isCarried = flow.some((component) => component !== 0);
  return wgsl`
const SPEED_OF_SOUND = ${coefficient(c)};
const FLOW = vec2f(${flow.map(coefficient)});

fn toPrimitive(state: State) -> State { return state; }
fn toConserved(primitive: State) -> State { return primitive; }

fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  return SPEED_OF_SOUND * State(dot(state.yz, normal), state.x * normal, 0.0)${isCarried ? ' + dot(FLOW, normal) * state' : ''};
}

fn speed(state: State, normal: vec2f, site: vec3f) -> f32 { return abs(dot(FLOW, normal)) + SPEED_OF_SOUND; }
fn mirror(state: State, normal: vec2f) -> State { return State(state.x, reflect(state.yz, normal), 0.0); }
fn monitor(state: State) -> vec4f { return vec4f(state.xyz, 0.0); }
fn monitorScale(state: State) -> vec4f { return vec4f(vec3f(abs(state.x) + abs(state.y) + abs(state.z)), 0.0); }
fn jacobianProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State { return flux(vector, normal, site); }

fn waveSpeeds(state: State, normal: vec2f, site: vec3f) -> vec4f {
  return dot(FLOW, normal) + SPEED_OF_SOUND * vec4f(-1.0, 0.0, 0.0, 1.0);
}

fn scaleWaves(state: State, vector: State, normal: vec2f, factors: vec4f) -> State {
  let tangent = vec2f(-normal.y, normal.x);
  let push = dot(vector.yz, normal);
  let backward = 0.5 * (vector.x - push) * factors.x;
  let forward = 0.5 * (vector.x + push) * factors.w;
  let shear = dot(vector.yz, tangent) * factors.z;
  return State(forward + backward, (forward - backward) * normal + shear * tangent, 0.0);
}
`;
}
