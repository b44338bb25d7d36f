import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `Walls`. */
export function wallFunctions({ equation }: Design): string {
  return wgsl`
fn oddPartAt(vector: State, index: u32, normal: vec2f, site: vec3f) -> State {
  return 0.5 * (vector - outerState(vector, index, site.z, normal));
}

fn keepsNormalField(index: u32, normal: vec2f, site: vec3f) -> bool {
#if ${equation.divergence}
  return dot(solenoidalField(outerState(withField(State(), normal, 0.0), index, site.z, normal)), normal) > 0.0;
#else
  return false;
#endif
}

fn wallCrossing(crossing: Crossing, index: u32, normal: vec2f, site: vec3f) -> Crossing {
  return Crossing(oddPartAt(crossing.flux, index, normal, site), select(0.0, crossing.field, keepsNormalField(index, normal, site)));
}
`;
}
