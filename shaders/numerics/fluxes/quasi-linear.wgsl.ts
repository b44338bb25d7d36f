import { wgsl } from '../../template.js';

/** The twin of src/numerics/fluxes/quasi-linear.ts. */
export function quasiLinearFunction(hasDivergence: boolean): string {
  return wgsl`
fn quasiLinearProduct(state: State, vector: State, normal: vec2f, site: vec3f) -> State {
  var product = jacobianProduct(state, vector, normal, site);
#if ${hasDivergence}
  product += dot(solenoidalField(vector), normal) * divergenceSource(state);
#endif
  return product;
}
`;
}
