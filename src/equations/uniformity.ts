import type { Box } from '../mesh/mesh.js';
import type { Equation } from './equation.js';

const PROBES = 257;

/** Whether the flux differs from place to place within a box, or over time. It tries a state near `primitive`. */
export function fluxVaries(equation: Equation, primitive: ArrayLike<number>, { x, y }: Box, endTime: number): boolean {
  const { size } = equation;
  const state = Float64Array.from(primitive, (value) => value || 0.7);
  equation.toConserved(state, 0, state, 0);
  const fluxAt = (k: number): Float64Array => {
    const spread = (irrational: number): number => (k * irrational) % 1;
    const site = {
      x: x[0] + (k / PROBES) * (x[1] - x[0]),
      y: y[0] + spread(Math.SQRT2) * (y[1] - y[0]),
      t: spread(Math.PI) * endTime,
    };
    const fluxes = new Float64Array(2 * size);
    equation.flux(fluxes, 0, state, 0, 1, 0, site);
    if (y[0] < y[1]) equation.flux(fluxes, size, state, 0, 0, 1, site);
    return fluxes;
  };
  const first = fluxAt(0);
  return Array.from({ length: PROBES }, (_, k) => fluxAt(k + 1)).some((fluxes) =>
    fluxes.some((value, k) => !Object.is(value + 0, first[k] + 0)),
  );
}
