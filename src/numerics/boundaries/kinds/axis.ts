import { kind as mirror } from './mirror.js';
import type { BoundaryKind } from '../kind.js';

/** The line y = 0 of an axisymmetric case. The flow beyond it is that on the other side of the axis. */
export const kind: BoundaryKind = { ...mirror, name: 'axis' };
