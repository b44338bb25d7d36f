import { wgsl } from '../../template.js';

/** The twins of src/numerics/boundaries/crossing.ts. */
export const crossingFunctions = (hasField: boolean): string => wgsl`
#if ${hasField}
fn crossesWall(state: State, normal: vec2f) -> bool {
  let across = dot(solenoidalField(state), normal);
  return across * across > CROSSING_OF_FIELD * CROSSING_OF_FIELD * 2.0 * magneticPressure(state)
    + CROSSING_OF_ENERGY * CROSSING_OF_ENERGY * totalEnergy(state);
}

fn isTiedAt(state: State, normal: vec2f) -> bool { return crossesWall(state, normal); }
fn imageInWall(state: State, normal: vec2f, isTied: bool) -> State { return choose(mirror(state, normal), reverseFlow(state), isTied); }
#else
fn isTiedAt(state: State, normal: vec2f) -> bool { return false; }
fn imageInWall(state: State, normal: vec2f, isTied: bool) -> State { return mirror(state, normal); }
#endif
`;
