import { component } from '../../../equations/state.wgsl.js';
import { waterOf } from '../../../equations/water.wgsl.js';
import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `Ghost`. */
export function ghostFunctions({ equation, isLayer, source }: Design): string {
  return wgsl`
// The normal derivative that a river keeps through an open boundary. It is zero in any other flow.
fn riverSlope(state: State, normal: vec2f, bed: vec2f, site: vec3f) -> State {
#if ${isLayer && source !== undefined}
  let held = dot(${waterOf(equation, 'source(state, site)')}.yz, normal) / max(senseFlow(state).w, 1e-30);
  let bedSlope = dot(bed, normal);
  return fromBalanced(State(), state, surfaceTilt(held, bedSlope) * bedSlope);
#else
  return State();
#endif
}

// The normal derivative whose pressure bears the sources at a wall.
fn hydrostaticSlope(state: State, normal: vec2f, site: vec3f) -> State {
#if ${source !== undefined}
  let sound = speed(state, normal, site);
  return quasiLinearProduct(state, source(state, site), normal, site) * (1.0 / max(sound * sound, 1e-30));
#else
  return State();
#endif
}

// Where a normal gradient is not resolved the ghost is a mirror image, lest the wall's points part from their cells.
fn wallDamping(state: State, slope: State, reach: f32) -> f32 {
#if ${equation.senseFlow}
  let moved = state + PROBE * reach * slope;
  let flow = senseFlow(state);
  let slip = distance(senseFlow(moved).yz, flow.yz) * inverseSqrt(flow.w + 1e-30);
  let change = max(slip, abs(${component(equation.size, 'moved', 0)} / max(${component(equation.size, 'state', 0)}, 1e-30) - 1.0));
  return ramp(change / PROBE, WALL_ONSET, WALL_FULL);
#else
  return 0.0;
#endif
}

// The ghost keeps the normal derivative of the outgoing waves, and gives the others that of the steady flow.
// Behind a wall, for which 'wallReach' is an inradius and not zero, it keeps all that is resolved.
fn addGhost(sums: Sums, state: State, ghostNormal: vec2f, wallReach: f32, wallSite: u32, site: vec3f) -> Sums {
  let size = max(length(ghostNormal), 1e-30);
  let normal = ghostNormal / size;
  let inner = normal.x * sums.x + normal.y * sums.y;
  let steady = choose(riverSlope(state, normal, sums.bed, site), hydrostaticSlope(state, normal, site), wallReach > 0.0);
  let excess = inner - steady;
  // A mirror image would flatten the boundary layer of a no-slip wall.
  let share = wallDamping(state, excess, wallReach)${equation.diffusion ? ' * f32(!holdsFlow(wallSite, site.z))' : ''};
  let damped = excess + share * (oddPartAt(excess, wallSite, normal, site) - excess);
  let outer = steady + choose(outgoing(state, excess, normal, site, LEAVING_SPEED), damped, wallReach > 0.0);
  let weight = sums.weight + size;
  let shift = (size / weight) * (outer - inner);
  return Sums(sums.x + normal.x * shift, sums.y + normal.y * shift, sums.jump - size * outer, sums.damping, sums.bed, weight);
}
`;
}
