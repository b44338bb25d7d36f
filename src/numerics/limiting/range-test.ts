/** How far a value may leave the range of its neighbours before a limiter steps in. Each paper has its own numbers. */
export interface Slack {
  /** A share of that range. */
  readonly relaxation: number;
  /** A share of the quantity's level, so that a plateau is left alone. */
  readonly plateau: number;
}

/** The relaxed maximum principle that every MOOD tests. WGSL: `slackOf`. */
export const slackOf = ({ relaxation, plateau }: Slack, least: number, greatest: number, level: number): number =>
  Math.max(relaxation * (greatest - least), plateau * level);

/** By how much a value lies outside a range. It is negative inside. */
export const excessOf = (value: number, least: number, greatest: number): number =>
  Math.max(least - value, value - greatest);

/**
 * Whether neighbouring curvatures, of which these are the extremes, belong to a smooth extremum: they agree in sign and
 * to a `ratio`, or none exceeds `flat` (Clain, Diot and Loubère 2011). WGSL: `isSmoothExtremum`.
 */
export const isSmoothExtremum = (least: number, greatest: number, ratio: number, flat: number): boolean =>
  least >= ratio * greatest || greatest <= ratio * least || Math.max(greatest, -least) <= flat;
