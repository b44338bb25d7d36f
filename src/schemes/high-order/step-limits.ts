import type { ElementKind } from './element.js';

/** The Runge-Kutta methods whose stability regions cover the imaginary axis near zero, as this scheme needs. */
export const STABLE_INTEGRATORS = ['ssp-rk3', 'rk3-five-stage', 'rk4', 'ssp-rk4', 'rk5', 'rk6', 'rk7'] as const;
export type StableIntegrator = (typeof STABLE_INTEGRATORS)[number];

/**
 * For orders 3 to 7: the least `cflLimit` over advection, acoustics, shallow water, Euler and MHD, over several speeds,
 * directions and cell shapes, and over both splittings.
 */
const LIMITS: Record<ElementKind, Record<StableIntegrator, readonly number[]>> = {
  minimal: {
    'ssp-rk3': [0.272, 0.207, 0.157, 0.097, 0.072],
    'rk3-five-stage': [0.521, 0.411, 0.308, 0.192, 0.142],
    rk4: [0.329, 0.232, 0.174, 0.108, 0.08],
    'ssp-rk4': [0.416, 0.341, 0.287, 0.207, 0.153],
    rk5: [0.474, 0.371, 0.314, 0.198, 0.127],
    rk6: [0.472, 0.339, 0.254, 0.158, 0.117],
    rk7: [0.553, 0.418, 0.315, 0.196, 0.145],
  },
  tensor: {
    'ssp-rk3': [0.272, 0.142, 0.085, 0.057, 0.04],
    'rk3-five-stage': [0.521, 0.27, 0.172, 0.117, 0.079],
    rk4: [0.329, 0.168, 0.1, 0.066, 0.045],
    'ssp-rk4': [0.416, 0.221, 0.139, 0.094, 0.068],
    rk5: [0.474, 0.25, 0.154, 0.087, 0.058],
    rk6: [0.472, 0.238, 0.143, 0.095, 0.066],
    rk7: [0.553, 0.286, 0.173, 0.116, 0.081],
  },
};

/** The CFL number up to which every flow that we tried is linearly stable. */
export function stepLimit(order: number, element: ElementKind, integrator: StableIntegrator): number {
  return LIMITS[element][integrator][order - 3];
}
