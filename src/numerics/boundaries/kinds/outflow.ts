import { outflowWgsl } from '../../../../shaders/numerics/boundaries/kinds/outflow.wgsl.js';
import { FREE, type BoundaryKind } from '../kind.js';

/** The flow goes on unchanged. That is exact where all waves leave. */
export const kind: BoundaryKind = {
  name: 'outflow',
  role: FREE,
  takes: [],
  outerState: () => () => {},
  wgsl: () => outflowWgsl,
};
