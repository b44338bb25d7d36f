import { inflowWgsl } from '../../../../shaders/numerics/boundaries/kinds/inflow.wgsl.js';
import { DRIVEN, type BoundaryKind } from '../kind.js';

/** The state outside is given. */
export const kind: BoundaryKind = {
  name: 'inflow',
  role: DRIVEN,
  takes: 'state',
  outerState: () => (state, i, given) => state.set(given, i),
  wgsl: () => inflowWgsl,
};
