import type { Equation } from '../../equations/equation.js';
import type { Face, GaugePlan } from '../../solver/gauges.js';
import { cellWeight } from '../../solver/problem.js';

export interface FaceShape {
  /** Its middle, and its unit normal out of the fluid. */
  readonly x: number;
  readonly y: number;
  readonly nx: number;
  readonly ny: number;
  readonly length: number;
  /** What its loads are multiplied by. */
  readonly area: number;
  /** From the pivot to its middle. */
  readonly arm: readonly [number, number];
}

export function shapeOf({ from, to }: Face, plan: GaugePlan): FaceShape {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const [x, y] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const length = Math.hypot(dx, dy);
  const arm = [x - plan.pivot[0], y - plan.pivot[1]] as const;
  return { x, y, nx: dy / length, ny: -dx / length, length, area: length * cellWeight(plan, y), arm };
}

/** Where the total energy stands in a state, or −1. */
export const energyIndex = ({ conserved }: Equation): number => conserved.indexOf('E');
