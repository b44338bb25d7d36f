import type { Equation } from '../equation.js';
import type { RiemannSolver } from './fan.js';
import { scalarRiemann, type ScalarFlux } from './scalar.js';
import { acousticRiemann, barotropicRiemann, eulerRiemann, pSystemRiemann } from './systems.js';

const SYSTEMS: Readonly<Record<string, (parameters: Equation['parameters']) => RiemannSolver>> = {
  euler: ({ gamma }) => eulerRiemann(gamma),
  'isentropic-euler': ({ gamma, K }) => barotropicRiemann(gamma, K),
  'shallow-water': ({ g }) => barotropicRiemann(2, g / 2),
  'p-system': ({ gamma }) => pSystemRiemann(gamma),
  acoustics: ({ c }) => acousticRiemann(c),
};

export const SYSTEMS_WITH_RIEMANN_SOLVER: readonly string[] = Object.keys(SYSTEMS);

/** The flux of a scalar law along x (axis 0) or y (axis 1), taken at the origin. */
export function scalarFluxOf(equation: Equation, axis: number = 0): ScalarFlux | undefined {
  if (equation.size !== 1 || !equation.jacobianProduct) return undefined;
  const site = { x: 0, y: 0, t: 0 };
  const [state, one, out] = [Float64Array.of(0), Float64Array.of(1), Float64Array.of(0)];
  return {
    flux(q) {
      state[0] = q;
      equation.flux(out, 0, state, 0, 1 - axis, axis, site);
      return out[0];
    },
    slope(q) {
      state[0] = q;
      equation.jacobianProduct!(out, 0, state, 0, one, 0, 1 - axis, axis, site);
      return out[0];
    },
  };
}

/** The exact Riemann solver of an equation along x (axis 0) or y (axis 1), if there is one. */
export function riemannSolver(equation: Equation, axis: number = 0): RiemannSolver | undefined {
  const scalar = scalarFluxOf(equation, axis);
  if (scalar) return scalarRiemann(scalar);
  const alongX = SYSTEMS[equation.type]?.(equation.parameters);
  if (!alongX || axis === 0) return alongX;
  if (!equation.primitives.includes('v')) return undefined;
  const turned = (state: readonly number[]): number[] => state.with(1, state[2]).with(2, state[1]);
  return (left, right) => {
    const fan = alongX(turned(left), turned(right));
    return { ...fan, sample: (speed) => turned(fan.sample(speed)) };
  };
}
