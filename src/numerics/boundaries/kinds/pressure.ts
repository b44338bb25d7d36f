import { pressureWgsl } from '../../../../shaders/numerics/boundaries/kinds/pressure.wgsl.js';
import { DRIVEN, type BoundaryKind } from '../kind.js';
import { openToPlenum, plenumState, refusesPlenum } from '../plenum.js';

/** An outlet with a static pressure. Gas that flows back comes from rest at that pressure, so it can feed no instability. */
export const kind: BoundaryKind = {
  name: 'pressure',
  role: DRIVEN,
  takes: ['p', 'rho', 'T'],
  followsFlow: true,
  refuses: refusesPlenum,
  compose: (keys) => keys.withCarried(plenumState(keys, false), 'usual'),
  outerState: (equation) => openToPlenum(equation, false),
  wgsl: () => pressureWgsl,
};
