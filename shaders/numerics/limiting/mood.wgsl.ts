import { wgsl } from '../../template.js';
import { forNeighbours } from './averages.wgsl.js';
import { contactFunctions } from './contacts.wgsl.js';
import { rangeTestFunctions } from './range-test.wgsl.js';

export interface MoodDesign {
  readonly size: number;
  readonly positiveCount: number;
  readonly hasContacts: boolean;
  readonly isGentle: boolean;
  /** Then the scheme sets `isAtHeldWall` for each cell. */
  readonly holdsAtWalls?: boolean;
}

/** The twins of src/numerics/limiting/mood.ts. */
export function moodFunctions({ positiveCount, size, hasContacts, isGentle, holdsAtWalls }: MoodDesign): string {
  return wgsl`
${rangeTestFunctions}

fn curvature(behind: Gauged, here: Gauged, ahead: Gauged) -> vec4f { return (behind.monitored + ahead.monitored) - 2.0 * here.monitored; }

fn isSmoothAlong(farBack: Gauged, back: Gauged, own: Gauged, ahead: Gauged, farAhead: Gauged, flat: vec4f) -> vec4<bool> {
  let here = curvature(back, own, ahead);
  let curvatures = widened(widened(Range(here, here), curvature(farBack, back, own)), curvature(own, ahead, farAhead));
  return isSmoothExtremum(curvatures, CURVATURE_RATIO, flat);
}

fn isSmoothAround(a: Around, flat: vec4f) -> vec4<bool> {
  return isSmoothAlong(a.ww, a.w, a.own, a.e, a.ee, flat) & isSmoothAlong(a.ss, a.s, a.own, a.n, a.nn, flat);
}

// What the tests against the neighbours need of a proposal, which then no longer has to stay in registers.
struct Screened {
  // The monitored quantities at third order, at first order, and halfway.
  candidate: vec4f, expected: vec4f, halfway: vec4f,
  isSafeAnyhow: bool,
  // The density's corrections by edge, and its first-order change.
  corrections: vec4f, lowChange: f32,
}

// The largest share of the way from the first-order result to the candidate that makes no false extremum.
fn shareInRange(s: Screened, a: Around, dataLevel: f32, skipsDensity: bool) -> f32 {
  let own = a.own.monitored;
  var range = widened(Range(own, own), s.expected);
  ${forNeighbours((cell) => `range = widened(range, ${cell}.monitored);`)}
  let level = select(max(max(range.greatest, -range.least), vec4f(dataLevel)), range.greatest, IS_POSITIVE);
  let slack = max(slackOf(RELAXATION, PLATEAU, range, level), TREND * abs(s.expected - own));
  let noise = 16.0 * EPSILON * monitorScale(a.own.state);
  let slackBelow = select(slack, min(slack, UNDERSHOOT * range.least), IS_POSITIVE);
  var allowed = Range(range.least - max(slackBelow, noise), range.greatest + max(slack, noise));
  let isSkipped = vec4<bool>(skipsDensity, false, false, false);
  let isInside = isSkipped | isWithin(s.candidate, allowed);
  if (all(isInside)) { return 1.0; }
  let isExempt = isSkipped | isSmoothAround(a, FLATNESS * select(level, range.least, IS_POSITIVE));
  if (all(isInside | isExempt)) { return 1.0; }
#if ${isGentle}
  allowed = widened(widened(allowed, range.least - LEEWAY * range.least), range.greatest + LEEWAY * range.least);
  if (all(isExempt | isWithin(s.candidate, allowed))) { return GENTLE_SHARE; }
#endif
  return select(0.0, 0.5, all(isExempt | isWithin(s.halfway, allowed)));
}

// Whether the cell stays safe whichever of its edges the neighbours take down to first order.
fn survivesNeighbours(candidate: State, b: Proposal) -> bool {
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
  if (all(curvatures <= vec3f(STEEPNESS * range))) { return false; }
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

fn findContact(s: Screened, a: Around) -> Contact {
  let density = densityOf(a.own.state);
  let corrections = s.corrections;
  var bounds = clearBounds();
  includeValues(&bounds, vec2f(density, a.own.flow.x));
  ${forNeighbours((cell) => `includeValues(&bounds, vec2f(densityOf(${cell}.state), ${cell}.flow.x));`)}
  addCorrection(&bounds, corrections.x);
  addCorrection(&bounds, corrections.y);
  addCorrection(&bounds, corrections.z);
  addCorrection(&bounds, corrections.w);
  if (${holdsAtWalls ? 'isAtHeldWall || ' : ''}!isAtContact(bounds, density, !isSmoothAround(a, vec4f(CONTACT_FLATNESS * density)).x)) { return Contact(false, vec4f(1.0)); }
  let firstOrder = density + s.lowChange;
  return Contact(true, vec4f(contactShare(bounds, corrections.x, firstOrder), contactShare(bounds, corrections.y, firstOrder),
    contactShare(bounds, corrections.z, firstOrder), contactShare(bounds, corrections.w, firstOrder)));
}
#else
fn findContact(s: Screened, a: Around) -> Contact { return Contact(false, vec4f(1.0)); }
#endif

fn screen(b: Proposal, highChange: State, own: State) -> Screened {
  let candidate = own + highChange;
  let low = own + b.low;
  var s = Screened(monitor(candidate), monitor(low), monitor(0.5 * (low + candidate)), false, vec4f(), 0.0);
#if ${hasContacts}
  s.corrections = vec4f(densityOf(b.west), densityOf(b.east), densityOf(b.south), densityOf(b.north));
  s.lowChange = densityOf(b.low);
#endif
  s.isSafeAnyhow = isFinite(candidate) & hasMargin(candidate) & survivesNeighbours(candidate, b);
  return s;
}

fn weigh(s: Screened, a: Around, data: DataRange) -> Weights {
#if ${size === 1}
  if (isSteepAtBend(vec4f(a.ww.state, a.w.state, a.e.state, a.ee.state), a.own.state, vec2f(1.0, 0.0), cellSite)
    || isSteepAtBend(vec4f(a.ss.state, a.s.state, a.n.state, a.nn.state), a.own.state, vec2f(0.0, 1.0), cellSite)) { return Weights(); }
#endif
  let contact = findContact(s, a);
  let weight = select(0.0, shareInRange(s, a, data.level, contact.isFound), s.isSafeAnyhow);
  return Weights(select(vec4f(0.0), min(vec4f(weight), contact.shares), s.isSafeAnyhow), weight);
}
`;
}
