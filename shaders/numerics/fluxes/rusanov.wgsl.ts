import { wgsl } from '../../template.js';

/** The twins of src/numerics/fluxes/rusanov.ts. */
export function rusanovFunctions(hasDivergence: boolean): string {
  return wgsl`
struct Rusanov { flux: State, middle: State, speed: f32 }

fn rusanovSpeedBetween(left: State, right: State, normal: vec2f, site: vec3f) -> f32 {
  let fastest = max(speed(left, normal, site), speed(right, normal, site));
#if ${hasDivergence}
  return fastest + jumpSpeed(left, right);
#else
  return fastest;
#endif
}

fn rusanovOfFluxes(left: State, right: State, leftFlux: State, rightFlux: State, fastest: f32) -> Rusanov {
  let middle = 0.5 * (left + right) + (0.5 / max(fastest, 1e-20)) * (leftFlux - rightFlux);
  return Rusanov(0.5 * ((leftFlux + rightFlux) - fastest * (right - left)), middle, fastest);
}

fn rusanovBetween(left: State, right: State, normal: vec2f, site: vec3f) -> Rusanov {
  let fastest = rusanovSpeedBetween(left, right, normal, site);
  return rusanovOfFluxes(left, right, flux(left, normal, site), flux(right, normal, site), fastest);
}
`;
}
