import { forceOn, waterOf } from '../../../equations/water.wgsl.js';
import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** What keeps a layer of water at rest. For any other equation these functions change nothing. */
export function layerFunctions({ equation, isLayer, isHeated }: Design): string {
  const water = (state: string): string => waterOf(equation, state);
  const push = (force: string): string => forceOn(equation, force);
  const perBed = equation.tracers
    ? 'withFluid(perMass(state) * state, FluidState(1.0, vec3f())) * bedChange'
    : 'State(bedChange, vec3f())';
  return wgsl`
#if ${isHeated}
fn toBalanced(state: State) -> State {
  return State(sqrt(max(state.x * state.w, 0.0)), state.yz, state.w / max(state.x, 1e-30));
}

fn fromBalanced(vector: State, state: State, bedChange: f32) -> State {
  let theta = max(state.w / max(state.x, 1e-30), 1e-30);
  let heating = state.x * vector.w;
  let deepening = vector.x * inverseSqrt(theta) - 0.5 * heating / theta + bedChange;
  return State(deepening, vector.yz, theta * deepening + heating);
}

fn calmContact(vector: State, state: State, fastest: f32) -> State {
  let theta = max(state.w / max(state.x, 1e-30), 1e-30);
  let heating = 0.5 * (1.0 - length(state.yz) / max(state.x * fastest, 1e-30)) * (vector.w - theta * vector.x);
  return vector + State(heating / theta, 0.0, 0.0, -heating);
}
#else
fn toBalanced(state: State) -> State { return state; }
fn fromBalanced(vector: State, state: State, bedChange: f32) -> State {
  return vector${isLayer ? ` + ${perBed}` : ''};
}
fn calmContact(vector: State, state: State, fastest: f32) -> State { return vector; }
#endif

#if ${isLayer}
// The bed's slope, its stabilisation term, and its height above the cell's mean.
fn bedAt(slot: u32) -> vec4f { return ${water('work[tables.bed + slot]')}; }

fn addRemainder(residual: State, state: State, slope: vec2f) -> State {
  let v = ${water('state')}.yz / max(${water('state')}.x, 1e-30);
  return residual + ${push('dot(v, slope) * v')};
}

// The average of a slot's cell, at the level of the bed there.
fn averageAt(slot: u32) -> State {
  let average = input[cellOf(slot >> 1u)];
  return average * (1.0 - clamp(bedAt(slot).w / max(${water('average')}.x, 1e-30), -0.5, 0.5));
}

// With the pressure that the fluxes leave out.
fn bedForce(cell: u32, average: State) -> State {
  let weight = ${water('average')}.${isHeated ? 'w' : 'x'};
  let theta = weight / max(${water('average')}.x, 1e-30);
  var force = vec2f();
  var thrust = vec2f();
  var centreSlope = vec2f();
  var excessSum = 0.0;
  let slots = slotsOf(cell);
  for (var slot = slots.x; slot < slots.y; slot++) {
    let bed = bedAt(slot);
    let normal = simpson(slot) * inverseArea(cell) * slotNormal(slot);
    let excess = (${water('input[pointOf(slot)]')}.${isHeated ? 'w' : 'x'} - weight) + theta * bed.w;
    let slope = slotWeight(slot) * bed.xy;
    force += theta * bed.w * (0.5 * bed.w - ${water('average')}.x) * normal - excess * slope;
    thrust += f32(slot & 1u) * pressureRise(input[pointOf(slot)], average) * slotNormal(slot);
    excessSum += slotWeight(slot) * excess;
    centreSlope += bed.w * normal - slope;
  }
  return ${push('GRAVITY * (force + excessSum * centreSlope / CENTRE_WEIGHT) - inverseArea(cell) * thrust')};
}
#else
fn bedAt(slot: u32) -> vec4f { return vec4f(); }
fn addRemainder(residual: State, state: State, slope: vec2f) -> State { return residual; }
fn averageAt(slot: u32) -> State { return input[cellOf(slot >> 1u)]; }
#endif
`;
}
