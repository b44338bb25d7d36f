import { wgsl } from '../../template.js';

/** The twins of src/numerics/constrained-transport/fields.ts. */
export const transportedFieldFunctions: string = wgsl`
fn fieldEnergyGain(state: State, field: vec2f) -> f32 {
  return 0.5 * dot(field - solenoidalField(state), field + solenoidalField(state));
}

fn replaceField(state: State, field: vec2f) -> State {
  return repair(withField(state, field, fieldEnergyGain(state, field)));
}

fn replaceNormalField(state: State, normal: vec2f, value: f32) -> State {
  let tangent = vec2f(-normal.y, normal.x);
  return replaceField(state, value * normal + dot(solenoidalField(state), tangent) * tangent);
}

// What was added to the energy is the guards' part, then that of the repair.
struct Pulled { state: State, added: vec2f }

// The heat is given by what it exceeds the state's own, since a difference of two heats would be noise.
fn pullAverage(state: State, field: vec2f, spareHeat: f32) -> Pulled {
  let heat = internalEnergy(state) + spareHeat;
  let lost = fieldEnergyGain(state, field) + spareHeat;
  let onset = LOW_BETA * magneticPressure(withField(state, field, 0.0));
  let restored = max(saturate(2.0 - heat / max(onset, 1e-30)) * lost, lost - MOST_COOLING * heat);
  let guarded = withField(state, field, restored);
  let result = repair(guarded);
  return Pulled(result, vec2f(restored, totalEnergy(result) - totalEnergy(guarded)));
}

fn edgeMean(first: f32, middle: f32, last: f32) -> f32 { return middle + (1.0 / 6.0) * ((first - middle) + (last - middle)); }

fn midpointFor(mean: f32, first: f32, last: f32) -> f32 { return mean - 0.25 * ((first - mean) + (last - mean)); }
`;
