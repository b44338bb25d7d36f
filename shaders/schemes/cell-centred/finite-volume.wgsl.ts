import type { CellCentred } from '../../../src/schemes/cell-centred/discretisation.js';
import type { Reconstruction } from '../../../src/schemes/cell-centred/finite-volume.js';
import { component, makeState } from '../../equations/state.wgsl.js';
import { coefficient, wgsl } from '../../template.js';

/** The twin of src/schemes/cell-centred/finite-volume.ts. */
export function finiteVolumeWgsl(
  { layout: { size }, bed }: CellCentred,
  { order, limiter, theta }: Reconstruction,
): { rate: string; slope: string } {
  const changes = Array.from(
    { length: size },
    (_, c) => `change(${component(size, 'behind', c)}, ${component(size, 'ahead', c)})`,
  );
  const neighbour = (k: number): string => `input[indexOf(cell + ${k} * step, 0)]`;
  const rate = wgsl`
fn fastest(state: State, site: vec3f) -> f32 {
  return max(speed(state, vec2f(1.0, 0.0), site), speed(state, vec2f(0.0, 1.0), site));
}

fn rateOf(state: State, site: vec3f) -> f32 { return fastest(state, site) / min(ownPatch.cellSize.x, ownPatch.cellSize.y); }
`;
  const slope = wgsl`
fn change(behind: f32, ahead: f32) -> f32 {
  let central = 0.5 * (behind + ahead);
#if ${limiter === 'none'}
  return central;
#else
  let least = min(central, ${coefficient(theta)} * min(behind, ahead));
  let most = max(central, ${coefficient(theta)} * max(behind, ahead));
  return max(least, 0.0) + min(most, 0.0);
#endif
}

// The value of a cell at its face towards the next.
fn faceState(previous: State, own: State, next: State) -> State {
#if ${order > 1}
  let behind = own - previous;
  let ahead = next - own;
  let value = own + 0.5 * ${makeState(changes)};
  return choose(own, value, isAdmissible(value));
#else
  return own;
#endif
}

fn faceFlux(behind: State, ahead: State, normal: vec2f, site: vec3f) -> State {
  let viscosity = max(fastest(behind, site), fastest(ahead, site));
  return rusanovOfFluxes(behind, ahead, flux(behind, normal, site), flux(ahead, normal, site), viscosity).flux;
}

fn slopeAlong(cell: vec2i, own: State, step: vec2i, time: f32) -> State {
  let normal = vec2f(step);
  let face = 0.5 + 0.5 * normal;
  let previous = ${neighbour(-1)};
  let next = ${neighbour(1)};
  let farPrevious = ${order > 1 ? neighbour(-2) : 'previous'};
  let farNext = ${order > 1 ? neighbour(2) : 'next'};
  var gain = faceFlux(faceState(farPrevious, previous, own), faceState(next, own, previous), normal, wrappedSite(cell - step, face, time))
    - faceFlux(faceState(previous, own, next), faceState(farNext, next, own), normal, wrappedSite(cell, face, time));
#if ${!!bed}
  gain -= onMomentum(0.5 * bedPressure(own) * (bed[indexOf(cell + step, 0)] - bed[indexOf(cell - step, 0)]) * normal);
#endif
  return gain * (1.0 / dot(ownPatch.cellSize, normal));
}

fn cellSlope(cell: vec2i, time: f32) -> State {
  let own = input[indexOf(cell, 0)];
  return slopeAlong(cell, own, vec2i(1, 0), time) + slopeAlong(cell, own, vec2i(0, 1), time)
    + source(own, siteOf(cell, vec2f(0.5), time));
}
`;
  return { rate, slope };
}
