import { levelWgsl } from '../../../../shaders/numerics/boundaries/kinds/level.wgsl.js';
import { call } from '../../../expression/formula.js';
import { DRIVEN, type BoundaryKind } from '../kind.js';
import { Parcel, refusesWater } from '../polytrope.js';

/** The height of a water surface, held for flow in either direction while that is subcritical. */
export const kind: BoundaryKind = {
  name: 'level',
  role: DRIVEN,
  takes: ['surface'],
  followsFlow: true,
  refuses: refusesWater,
  compose(keys) {
    const depth = call('-', keys.formula('surface'), keys.equation.bathymetry ?? 0);
    keys.demand('surface', call('>', depth, 0), 'it must lie above the bed, since dry land is not supported');
    return keys.withCarried(keys.usualState.with(0, depth), 'usual');
  },
  outerState(equation) {
    const [inner, sea] = [new Parcel(equation), new Parcel(equation)];
    return (state, i, given, nx, ny) => {
      inner.read(state, i, nx, ny);
      sea.read(given, 0, nx, ny);
      inner.meetPressure(inner.pressure * (given[0] / state[i]) ** 2);
      if (inner.across >= 0) return inner.write(state, i, nx, ny);
      sea.across = Math.max(inner.across, -sea.sound);
      sea.write(state, i, nx, ny);
    };
  },
  wgsl: () => levelWgsl,
};
