import type { Design } from '../../../src/schemes/third-order/design.js';
import { float, wgsl } from '../../template.js';

/** One-pass MOOD: a cell takes all of its corrections or none. See docs/methods/mood.md. */
export function moodFunctions({ tolerances, positiveCount }: Design): string {
  return wgsl`
fn isSmooth(farBack: State, back: State, own: State, ahead: State, farAhead: State, flat: vec4f) -> vec4<bool> {
  let first = (monitor(farBack) + monitor(own)) - 2.0 * monitor(back);
  let second = (monitor(back) + monitor(ahead)) - 2.0 * monitor(own);
  let third = (monitor(own) + monitor(farAhead)) - 2.0 * monitor(ahead);
  let least = min(min(first, second), third);
  let greatest = max(max(first, second), third);
  const RATIO = ${float(tolerances.curvatureRatio)};
  return (least >= RATIO * greatest) | (greatest <= RATIO * least) | (max(greatest, -least) <= flat);
}

fn keepsRange(candidate: State, low: State, a: Around) -> bool {
  // A wave's components pass through zero and grow again, as the first-order result shows.
  let expected = select(monitor(low), monitor(a.own), IS_POSITIVE);
  var least = min(monitor(a.own), expected);
  var greatest = max(monitor(a.own), expected);
  ${['w', 'e', 's', 'n', 'sw', 'se', 'nw', 'ne']
    .map((name) => `least = min(least, monitor(a.${name})); greatest = max(greatest, monitor(a.${name}));`)
    .join('\n  ')}
  let level = select(max(max(greatest, -least), vec4f(roles.level)), greatest, IS_POSITIVE);
  let slack = max(max(${float(tolerances.relaxation)} * (greatest - least), ${float(tolerances.plateau)} * level),
    max(16.0 * EPSILON * monitorScale(a.own), ${float(tolerances.trend)} * abs(expected - monitor(a.own))));
  let value = monitor(candidate);
  let isInside = (value >= least - slack) & (value <= greatest + slack);
  if (all(isInside)) { return true; }
  let flat = ${float(tolerances.flatness)} * select(level, least, IS_POSITIVE);
  return all(isInside | (isSmooth(a.ww, a.w, a.own, a.e, a.ee, flat) & isSmooth(a.ss, a.s, a.own, a.n, a.nn, flat)));
}

// Whether the cell stays safe whichever of its edges the neighbours take down to first order.
fn survivesNeighbours(candidate: State, b: Balance) -> bool {
#if ${positiveCount > 0}
  // Every mixture is a convex combination of the candidate and these four.
  if (hasMargin(candidate - 4.0 * b.west) & hasMargin(candidate - 4.0 * b.east)
    & hasMargin(candidate - 4.0 * b.south) & hasMargin(candidate - 4.0 * b.north)) { return true; }
  for (var edges = 1u; edges < 16u; edges++) {
    if (!hasMargin(candidate - correctionOf(b, edges))) { return false; }
  }
#endif
  return true;
}

fn weightsFor(b: Balance, a: Around) -> Weights {
  let candidate = a.own + highChange(b);
  let weight = f32(isFinite(candidate) & hasMargin(candidate) & keepsRange(candidate, a.own + b.low, a) & survivesNeighbours(candidate, b));
  return Weights(vec4f(weight), weight);
}
`;
}
