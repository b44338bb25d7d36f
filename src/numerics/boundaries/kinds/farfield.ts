import { farfieldWgsl } from '../../../../shaders/numerics/boundaries/kinds/farfield.wgsl.js';
import { DRIVEN, type BoundaryKind } from '../kind.js';

/** The state far away is given, and the waves that leave pass without reflection. */
export const kind: BoundaryKind = {
  name: 'farfield',
  role: DRIVEN,
  takes: 'state',
  keepsOutgoingWaves: true,
  replacesFree: true,
  outerState: () => (state, i, given) => state.set(given, i),
  wgsl: () => farfieldWgsl,
};
