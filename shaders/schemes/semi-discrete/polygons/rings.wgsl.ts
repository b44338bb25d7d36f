import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** What a stage needs where y is the distance from an axis. */
export const polygonRingFunctions = ({ limiter, equation }: Design): string => wgsl`
// The radius of the side after a corner over that of its cell.
fn ringWeight(corner: u32) -> f32 { return placeOf(middleOf(corner)).y / placeOf(cellOf(corner)).y; }

// The mean over a cell's area. That over its ring leans towards the outer points.
fn plainMean(cell: u32, average: State) -> State {
  var lean = State();
  let slots = slotsOf(cell);
  for (var slot = slots.x; slot < slots.y; slot++) { lean += (slotWeight(slot) * slotPlace(slot).y) * (input[pointOf(slot)] - average); }
  return average - lean * (1.0 / placeOf(cell).y);
}

fn averagePressure(cell: u32, average: State, centre: State) {
  var excess = CENTRE_WEIGHT * (pressure(centre) - pressure(average));
  let slots = slotsOf(cell);
  for (var slot = slots.x; slot < slots.y; slot++) { excess += slotWeight(slot) * (pressure(input[pointOf(slot)]) - pressure(average)); }
  // No limiter sees this force, so it must not outweigh a cold cell.
  storeNumber(tables.pressureExcess + cell, min(excess, pressure(average)));
}

// The pressure on the sides of a ring pushes outwards. It goes to first order with the fluxes.
fn ringForce(cell: u32, average: State) -> State {
  let share = ${limiter === 'mood' ? '1.0 - lowOrderOf(cell)' : '1.0'};
  let excess = storedNumber(tables.pressureExcess + cell)${equation.diffusion ? ' - storedNumber(tables.hoopStresses + cell)' : ''};
  return radialForce((pressure(average) + select(0.0, share * excess, share > 0.0)) / placeOf(cell).y);
}
`;

/** The WGSL for what the flux on the side after `corner` is multiplied by, to leave that corner's cell. */
export const outflowWeight = ({ isAxisymmetric }: Design): string =>
  isAxisymmetric ? 'signOf(corner) * ringWeight(corner)' : 'signOf(corner)';
