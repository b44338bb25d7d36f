import { wallWgsl } from '../../../../shaders/numerics/boundaries/kinds/wall.wgsl.js';
import { WALL, type BoundaryKind } from '../kind.js';

/** A slip wall, or a plane of symmetry. */
export const kind: BoundaryKind = {
  name: 'wall',
  role: WALL,
  takes: [],
  outerState:
    ({ mirror }) =>
    (state, i, _given, nx, ny) =>
      mirror(state, i, state, i, nx, ny),
  wgsl: () => wallWgsl,
};
