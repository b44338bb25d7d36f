import type { Equation, Site } from './equation.js';

const flow = new Float64Array(4);

/** The largest wave speed in any direction. For a law that is no fluid, the largest along the axes and the diagonals. */
export function fastestSpeed(equation: Equation, state: Float64Array, i: number, site: Site): number {
  if (equation.senseFlow) {
    equation.senseFlow(flow, state, i);
    return Math.sqrt(flow[1] * flow[1] + flow[2] * flow[2]) + Math.sqrt(flow[3]);
  }
  const half = Math.SQRT1_2;
  const axes = Math.max(equation.speed(state, i, 1, 0, site), equation.speed(state, i, 0, 1, site));
  return Math.max(axes, equation.speed(state, i, half, half, site), equation.speed(state, i, half, -half, site));
}
