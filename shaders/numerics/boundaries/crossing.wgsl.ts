import { wgsl } from '../../template.js';

/** The twin of src/numerics/boundaries/crossing.ts. */
export const crossingFunction: string = wgsl`
fn crossesWall(state: State, normal: vec2f) -> bool {
  let across = dot(solenoidalField(state), normal);
  return across * across > CROSSING_OF_FIELD * CROSSING_OF_FIELD * 2.0 * magneticPressure(state)
    + CROSSING_OF_ENERGY * CROSSING_OF_ENERGY * totalEnergy(state);
}
`;
