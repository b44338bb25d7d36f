import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `OpenBoundary`. */
export function openBoundaryFunctions({ equation }: Design): string {
  return wgsl`
// 1 if a flow carries all its waves along a normal, −1 if against it, and else 0.
fn supersonicSign(state: State, normal: vec2f, site: vec3f) -> f32 {
  let flow = ${equation.senseFlow ? 'dot(senseFlow(state).yz, normal)' : '0f'};
  return select(0.0, sign(flow), 2.0 * abs(flow) > speed(state, normal, site));
}

fn outgoing(state: State, vector: State, normal: vec2f, site: vec3f, slowShare: f32) -> State {
#if ${equation.waves}
  let slow = max(slowShare * fastestSpeed(state, site), 1e-30);
  return scaleWaves(state, vector, normal, clamp(waveSpeeds(state, normal, site), vec4f(), vec4f(slow)) / slow);
#else
  let fastest = max(speed(state, normal, site), 1e-30);
  let direction = supersonicSign(state, normal, site);
  return 0.5 * (vector + choose(direction * vector, quasiLinearProduct(state, vector, normal, site) * (1.0 / fastest), direction == 0.0));
#endif
}

// Gives a state the incoming waves of a site's outer state, if it is driven. 'ratio' is the step over the inradius.
fn impose(state: State, index: u32, normal: vec2f, site: vec3f, ratio: f32) -> State {
  if (boundaryRole(index, site.z) != DRIVEN) { return state; }
  let data = outerState(state, index, site.z, normal);
  if (supersonicSign(data, normal, site) < 0.0) { return data; }
  // The waves are those of the mean state, since the two may be far apart.
  let gap = state - data;
  let mean = choose(data, data + 0.5 * gap, isAdmissible(data + 0.5 * gap));
  var incoming = gap;
  for (var round = 0; round < ${equation.waves ? 1 : 'i32(SIEVE_POWER)'}; round++) {
    incoming -= outgoing(mean, incoming, normal, site, STANDING_SPEED);
  }
#if ${!equation.waves}
  incoming *= min(SIEVE_RATE * ratio * fastestSpeed(mean, site), 1.0);
#endif
#if ${equation.tracers !== undefined}
  return keepTracersBetween(limitTowards(data + (gap - incoming), data, BOUNDARY_SHARE).state, state, data);
#else
  return limitTowards(data + (gap - incoming), data, BOUNDARY_SHARE).state;
#endif
}
`;
}
