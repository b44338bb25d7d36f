import { periodicWgsl } from '../../../../shaders/numerics/boundaries/kinds/periodic.wgsl.js';
import { PERIODIC, type BoundaryKind } from '../kind.js';

/** The storage joins the two ends, so no scheme ever asks for this outer state. */
export const kind: BoundaryKind = {
  name: 'periodic',
  role: PERIODIC,
  takes: [],
  outerState: () => () => {},
  wgsl: () => periodicWgsl,
};
