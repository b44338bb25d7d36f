import { dependsOn } from '../../expression/formula.js';
import { slopeName, type GaugePlan } from '../../solver/gauges.js';

export const INTEGRATION = {
  /** Slopes are central differences over this share of a cell to each side, which is exact for a parabola. */
  slopeReach: 1 / 16,
  /** A cell whose polynomial falls below this share of its average in a positive quantity counts as uniform. */
  steepShare: 0.3,
} as const;

/** Those along x, and then those along y. */
export const slopeNames = ({ equation }: GaugePlan): string[] =>
  (['x', 'y'] as const).flatMap((axis) => equation.primitives.map((name) => slopeName(name, axis)));

export const usesSlopes = (plan: GaugePlan): boolean => dependsOn(plan.integrands, ...slopeNames(plan));
