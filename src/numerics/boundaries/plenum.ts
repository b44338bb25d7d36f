import type { Equation } from '../../equations/equation.js';
import { InputError } from '../../errors.js';
import { call, type Formula } from '../../expression/formula.js';
import type { GivenKeys, OuterState } from './kind.js';
import { isGas, Parcel, polytropeOf } from './polytrope.js';

/** An opening to a large volume of gas, which `pressure` and `reservoir` both are. */

export const refusesPlenum = (equation: Equation): string | undefined =>
  isGas(equation) ? undefined : 'is for a gas without a magnetic field: euler or isentropic-euler';

/**
 * Gas leaves at the plenum's pressure, and enters with that as its stagnation pressure. The given velocity is the
 * direction in which it enters if `isAimed`, and else a stream along the boundary.
 */
export function openToPlenum(equation: Equation, isAimed: boolean): OuterState {
  const { gamma } = polytropeOf(equation);
  const half = (gamma - 1) / 2;
  const [inner, plenum] = [new Parcel(equation), new Parcel(equation)];
  return (state, i, given, nx, ny) => {
    inner.read(state, i, nx, ny);
    plenum.read(given, 0, nx, ny);
    inner.meetPressure(plenum.pressure);
    if (inner.across >= 0) return inner.write(state, i, nx, ny);

    const hasAim = isAimed && plenum.across < 0;
    const length = Math.hypot(plenum.across, plenum.along);
    const cosine = hasAim ? -plenum.across / length : 1;
    // The inner gas and the one that enters share their pressure, and so the ratio of their speeds of sound. With the
    // outgoing invariant and the stagnation enthalpy, that is a quadratic for the speed.
    const slope = inner.sound / (half * plenum.sound);
    const { invariant } = inner;
    const excess = -inner.across * (inner.sound / half + invariant);
    const root = Math.sqrt(Math.max((invariant * cosine) ** 2 + (cosine ** 2 + slope ** 2 * half) * excess, 0));
    const sonic = plenum.sound / Math.sqrt(cosine ** 2 + half);
    const speed = invariant > 0 ? Math.min(excess / (root + invariant * cosine), sonic) : sonic;
    plenum.expandTo(Math.sqrt(plenum.sound ** 2 - half * speed ** 2));
    if (isAimed) plenum.along = hasAim ? (speed * plenum.along) / length : 0;
    plenum.across = -speed * cosine;
    plenum.write(state, i, nx, ny);
  };
}

/** The state of a plenum from the keys `p`, and `rho` or `T`. Without those it is as warm as the usual state. */
export function plenumState(keys: GivenKeys, needsDensity: boolean): Formula[] {
  const { equation, usualState, path } = keys;
  const { gamma, pressure: place } = polytropeOf(equation);
  const pressure = keys.positive('p');
  const written = ['rho', 'T'].filter(keys.has);
  if (place < 0) {
    if (written[0])
      throw new InputError(`${equation.type} takes the density from p. Remove it.`, [...path, written[0]]);
    return usualState.with(0, call('pow', call('/', pressure, equation.parameters.K), 1 / gamma));
  }
  if (written.length > 1) throw new InputError('p and rho give T already. Keep one of rho and T.', [...path, 'T']);
  if (written.length === 0 && needsDensity) {
    throw new InputError('rho or T is missing. Give the one of the gas at rest in the reservoir.', path);
  }
  const warmth = keys.has('T')
    ? call('*', keys.positive('T'), keys.gasConstant ?? 1)
    : call('/', usualState[place], usualState[0]);
  return usualState.with(0, keys.has('rho') ? keys.positive('rho') : call('/', pressure, warmth)).with(place, pressure);
}
