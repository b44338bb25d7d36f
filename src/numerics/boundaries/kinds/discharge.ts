import { dischargeWgsl } from '../../../../shaders/numerics/boundaries/kinds/discharge.wgsl.js';
import { HEATED_WATER } from '../../../equations/abilities.js';
import { call, constant } from '../../../expression/formula.js';
import { DRIVEN, type BoundaryKind } from '../kind.js';
import { Parcel, refusesWater } from '../polytrope.js';

const NEWTON_STEPS = 12;

/**
 * The water that enters per unit of width, along the normal. It enters at the critical depth where it would be faster,
 * and no more is drawn off than critical flow can bring. The given state holds it as its momentum along x.
 */
export const kind: BoundaryKind = {
  name: 'discharge',
  role: DRIVEN,
  takes: ['q'],
  followsFlow: true,
  refuses: refusesWater,
  compose(keys) {
    const { equation, usualState } = keys;
    const q = keys.formula('q');
    const state = keys.withCarried(usualState, 'zero');
    const gravity = call('*', equation.parameters.g, state[HEATED_WATER.of(equation)?.temperature ?? -1] ?? 1);
    // At the critical depth or more, the given state has speeds that are fit to bound the step.
    const depth = call('max', state[0], call('pow', call('/', call('*', q, q), gravity), 1 / 3));
    return state.toSpliced(0, 3, depth, call('/', q, depth), constant(0));
  },
  outerState(equation) {
    const [inner, river] = [new Parcel(equation), new Parcel(equation)];
    return (state, i, given, nx, ny) => {
      inner.read(state, i, nx, ny);
      river.read(given, 0, nx, ny);
      const q = given[1];
      const water = q > 0 ? river : inner;
      const gravity = water.sound ** 2 / water.primitive[0];
      // With u = −q·g/c², the outgoing invariant u + 2c makes a cubic of c. Both waters share their pressure g·h²/2.
      const twice = 2 * (inner.sound ** 2 / state[i] / gravity) ** 0.25;
      const { invariant } = inner;
      const critical = Math.cbrt(Math.abs(q) * gravity);
      if (q <= 0 && invariant <= 3 * critical) {
        if (inner.across < inner.sound && invariant > 0) inner.choke();
        return inner.write(state, i, nx, ny);
      }
      // From above the largest root, Newton's steps fall towards it.
      let sound = Math.max(invariant, 0) / twice + critical;
      for (let step = 0; step < NEWTON_STEPS; step++)
        sound -=
          ((twice * sound - invariant) * sound ** 2 - q * gravity) / (sound * (3 * twice * sound - 2 * invariant));
      water.expandTo(Math.max(sound, critical));
      water.across = -q / water.primitive[0];
      if (q > 0) water.along = 0;
      water.write(state, i, nx, ny);
    };
  },
  wgsl: () => dischargeWgsl(NEWTON_STEPS),
};
