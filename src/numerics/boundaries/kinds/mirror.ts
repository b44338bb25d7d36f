import { mirrorWgsl } from '../../../../shaders/numerics/boundaries/kinds/mirror.wgsl.js';
import { WALL, type BoundaryKind } from '../kind.js';

/** A plane of symmetry. */
export const kind: BoundaryKind = {
  name: 'mirror',
  role: WALL,
  takes: [],
  outerState:
    ({ mirror }) =>
    (state, i, _given, nx, ny) =>
      mirror(state, i, state, i, nx, ny),
  wgsl: () => mirrorWgsl,
};
