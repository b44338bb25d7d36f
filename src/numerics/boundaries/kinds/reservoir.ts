import { reservoirWgsl } from '../../../../shaders/numerics/boundaries/kinds/reservoir.wgsl.js';
import { call, constant, variable, type Formula } from '../../../expression/formula.js';
import { DRIVEN, type BoundaryKind, type GivenKeys } from '../kind.js';
import { openToPlenum, plenumState, refusesPlenum } from '../plenum.js';
import { polytropeOf } from '../polytrope.js';

/** The given state holds the direction as a velocity, at this share of a sound speed so as not to shorten the step. */
const AIM_SHARE = 2 ** -10;
/** Gas that enters more nearly along the boundary than this cosine would have to be far faster than sound. */
const LEAST_COSINE = 0.05;

function aim(keys: GivenKeys, state: readonly Formula[]): Formula[] {
  if (!keys.has('direction')) return [constant(0), constant(0)];
  const written = keys.vector('direction');
  const [x, y] = written.map((part) => call('/', part, call('hypot', ...written)));
  const outwards = call('+', call('*', x, variable('nx')), call('*', y, variable('ny')));
  keys.demand('direction', call('<', outwards, -LEAST_COSINE), 'it must point into the domain');
  const { gamma, pressure } = polytropeOf(keys.equation);
  const warmth =
    pressure < 0
      ? call('*', keys.equation.parameters.K, call('pow', state[0], gamma - 1))
      : call('/', state[pressure], state[0]);
  return [x, y].map((part) => call('*', part, call('*', AIM_SHARE, call('sqrt', warmth))));
}

/** An inlet from gas at rest, whose pressure and density are the stagnation values. */
export const kind: BoundaryKind = {
  name: 'reservoir',
  role: DRIVEN,
  takes: ['p', 'rho', 'T', 'direction'],
  followsFlow: true,
  refuses: refusesPlenum,
  compose(keys) {
    const state = plenumState(keys, true);
    return keys.withCarried(state.toSpliced(1, 2, ...aim(keys, state)), 'zero');
  },
  outerState: (equation) => openToPlenum(equation, true),
  wgsl: () => reservoirWgsl,
};
