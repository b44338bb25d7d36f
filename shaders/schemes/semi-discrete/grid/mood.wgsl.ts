import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { float, wgsl } from '../../../template.js';
import { contactFunctions } from '../../../numerics/limiting/contacts.wgsl.js';

const NEIGHBOURS = ['w', 'e', 's', 'n', 'sw', 'se', 'nw', 'ne'];

/** One-pass MOOD: a cell takes all of its corrections, half, or none. See docs/methods/mood.md. */
export function moodFunctions({ tolerances, positiveCount, size, hasContacts }: Design): string {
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

fn isSmoothAround(a: Around, flat: vec4f) -> vec4<bool> {
  return isSmooth(a.ww, a.w, a.own, a.e, a.ee, flat) & isSmooth(a.ss, a.s, a.own, a.n, a.nn, flat);
}

// The largest share of the way from the first-order result to the candidate that makes no false extremum.
fn shareInRange(candidate: State, low: State, a: Around, skipsDensity: bool) -> f32 {
  let own = monitor(a.own);
  let expected = monitor(low);
  var least = min(own, expected);
  var greatest = max(own, expected);
  ${NEIGHBOURS.map(
    (name) => `least = min(least, monitor(a.${name})); greatest = max(greatest, monitor(a.${name}));`,
  ).join('\n  ')}
  let level = select(max(max(greatest, -least), vec4f(roles.level)), greatest, IS_POSITIVE);
  let slack = max(max(${float(tolerances.relaxation)} * (greatest - least), ${float(tolerances.plateau)} * level),
    ${float(tolerances.trend)} * abs(expected - own));
  let noise = 16.0 * EPSILON * monitorScale(a.own);
  let lowest = least - max(select(slack, min(slack, ${float(tolerances.undershoot)} * least), IS_POSITIVE), noise);
  let highest = greatest + max(slack, noise);
  let isSkipped = vec4<bool>(skipsDensity, false, false, false);
  let isInside = isSkipped | isBetween(monitor(candidate), lowest, highest);
  if (all(isInside)) { return 1.0; }
  let flat = ${float(tolerances.flatness)} * select(level, least, IS_POSITIVE);
  let isExempt = isSkipped | isSmoothAround(a, flat);
  if (all(isInside | isExempt)) { return 1.0; }
  return select(0.0, 0.5, all(isExempt | isBetween(monitor(0.5 * (low + candidate)), lowest, highest)));
}

fn isBetween(value: vec4f, least: vec4f, greatest: vec4f) -> vec4<bool> { return (value >= least) & (value <= greatest); }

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

#if ${size === 1}
// At third order, a jump across a bend of the flux can settle as a shock that breaks the entropy condition.
fn isSteepAtBend(outer: vec4f, own: f32, normal: vec2f, site: vec3f) -> bool {
  let least = min(min(min(outer.x, outer.y), min(outer.z, outer.w)), own);
  let range = max(max(max(outer.x, outer.y), max(outer.z, outer.w)), own) - least;
  let curvatures = abs(vec3f(outer.xy, own) + vec3f(own, outer.zw) - 2.0 * vec3f(outer.y, own, outer.z));
  if (all(curvatures <= vec3f(${float(tolerances.steepness)} * range))) { return false; }
  var bends = vec2<bool>();
  var last = vec2f(flux(least, normal, site), flux(least + 0.125 * range, normal, site));
  for (var sample = 2; sample <= 8; sample++) {
    let next = flux(least + 0.125 * f32(sample) * range, normal, site);
    let bend = last.x + next - 2.0 * last.y;
    let noise = 64.0 * EPSILON * (abs(last.x) + abs(next) + (abs(least) + range) * speed(own, normal, site));
    bends |= vec2<bool>((bend > noise), (bend < -noise));
    last = vec2f(last.y, next);
  }
  return all(bends);
}
#endif

// At a contact, the share of each edge that keeps the density in range.
struct Contact { isFound: bool, shares: vec4f }

#if ${hasContacts}
${contactFunctions(size)}

fn findContact(b: Balance, a: Around) -> Contact {
  let density = densityOf(a.own);
  let corrections = vec4f(densityOf(b.west), densityOf(b.east), densityOf(b.south), densityOf(b.north));
  var bounds = clearBounds();
  ${['own', ...NEIGHBOURS].map((name) => `include(&bounds, a.${name});`).join(' ')}
  ${[...'xyzw'].map((lane) => `addCorrection(&bounds, corrections.${lane});`).join(' ')}
  if (!isAtContact(bounds, density, !isSmoothAround(a, vec4f(CONTACT_FLATNESS * density)).x)) { return Contact(false, vec4f(1.0)); }
  let firstOrder = density + densityOf(b.low);
  return Contact(true, vec4f(${[...'xyzw'].map((lane) => `contactShare(bounds, corrections.${lane}, firstOrder)`)}));
}
#else
fn findContact(b: Balance, a: Around) -> Contact { return Contact(false, vec4f(1.0)); }
#endif

fn weightsFor(b: Balance, a: Around) -> Weights {
#if ${size === 1}
  if (isSteepAtBend(vec4f(a.ww, a.w, a.e, a.ee), a.own, X, cellSite) || isSteepAtBend(vec4f(a.ss, a.s, a.n, a.nn), a.own, Y, cellSite)) {
    return Weights();
  }
#endif
  let candidate = a.own + highChange(b);
  let isSafeAnyhow = isFinite(candidate) & hasMargin(candidate) & survivesNeighbours(candidate, b);
  let contact = findContact(b, a);
  let weight = select(0.0, shareInRange(candidate, a.own + b.low, a, contact.isFound), isSafeAnyhow);
  return Weights(select(vec4f(0.0), min(vec4f(weight), contact.shares), isSafeAnyhow), weight);
}
`;
}
