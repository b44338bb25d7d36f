import { wallWgsl } from '../../../../shaders/numerics/boundaries/kinds/wall.wgsl.js';
import { imageInWall, isTiedAt } from '../crossing.js';
import { WALL, type BoundaryKind } from '../kind.js';

/**
 * A slip wall. In MHD it is a perfect conductor, so it keeps the normal field that it has at the start. Where that is
 * not zero, the gas could slip only by dragging field lines along the wall, so it is held.
 */
export const kind: BoundaryKind = {
  name: 'wall',
  role: WALL,
  takes: [],
  readsInitialState: ({ divergence }) => divergence !== undefined,
  outerState: (equation) => (state, i, given, nx, ny) =>
    imageInWall(equation, state, i, state, i, nx, ny, isTiedAt(equation, given, 0, nx, ny)),
  wgsl: () => wallWgsl,
};
