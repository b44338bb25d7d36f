import { forceOn, waterOf } from '../../../equations/water.wgsl.js';
import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** Functions of one point or one edge, and the stage's combination. */
export function pointwiseFunctions({ equation, hasLocalSteps, isLayer, isHeated, isAxisymmetric }: Design): string {
  const weight = isHeated ? 'w' : 'x';
  const [own, base] = ['state', 'base'].map((state) => waterOf(equation, state));
  return wgsl`
fn siteOf(unknown: u32) -> vec3f { return vec3f(placeOf(unknown), timeAt(stage.start)); }
fn stepOf(unknown: u32) -> f32 { return clock.dt${hasLocalSteps ? ' * number(tables.stepFactors + unknown)' : ''}; }
fn ramp(value: f32, onset: f32, full: f32) -> f32 { return saturate((value - onset) / (full - onset)); }

#if ${!equation.divergence}
fn solenoidalField(state: State) -> vec2f { return vec2f(); }
#endif

// Adds the Godunov-Powell term of a state for a divergence.
fn withDivergence(sum: State, state: State, divergence: f32) -> State {
#if ${equation.divergence}
  return sum + divergence * divergenceSource(state);
#else
  return sum;
#endif
}

// A flux along a normal, and the normal field that goes with it.
struct Crossing { flux: State, field: f32 }

fn scaleCrossing(crossing: Crossing, factor: f32) -> Crossing {
  return Crossing(factor * crossing.flux, factor * crossing.field);
}

fn mixCrossings(high: Crossing, low: Crossing, share: f32) -> Crossing {
  let mixed = Crossing(high.flux + share * (low.flux - high.flux), high.field + share * (low.field - high.field));
  return Crossing(choose(low.flux, mixed.flux, share < 1.0), select(low.field, mixed.field, share < 1.0));
}

// A layer's fluxes leave out the pressure at their midpoint, which its cells add as a difference from their own.
// In f32 the rounding of the whole pressure would stir a lake.
#if ${isLayer}
fn pressureRise(state: State, base: State) -> f32 {
  return 0.5 * GRAVITY * ((${own}.x - ${base}.x) * ${own}.${weight} + ${base}.x * (${own}.${weight} - ${base}.${weight}));
}

fn edgeFlux(state: State, middle: State, normal: vec2f, site: vec3f) -> State {
  return dot(${own}.yz, normal) / max(${own}.x, 1e-30) * state + ${forceOn(equation, 'pressureRise(state, middle) * normal')};
}
#else
fn edgeFlux(state: State, middle: State, normal: vec2f, site: vec3f) -> State { return flux(state, normal, site); }
#endif

fn simpsonFlux(start: State, middle: State, end: State, edge: Edge, site: vec3f) -> Crossing {
  let reach = vec3f(-0.5 * edge.size * outward(edge.normal), 0.0);
  let centre = edgeFlux(middle, middle, edge.normal, site);
  let ends = (edgeFlux(start, middle, edge.normal, site - reach) - centre) + (edgeFlux(end, middle, edge.normal, site + reach) - centre);
  let field = solenoidalField(middle) + solenoidalField((start - middle) + (end - middle)) * (1.0 / 6.0);
#if ${isAxisymmetric}
  // The ends of a ring's edge weigh as their radii.
  let lean = (reach.y / max(site.y, ON_AXIS)) * (flux(end, edge.normal, site) - flux(start, edge.normal, site));
#endif
  return Crossing(centre + ${isAxisymmetric ? '(ends + lean)' : 'ends'} * (1.0 / 6.0), dot(field, edge.normal));
}

fn rusanov(left: State, right: State, middle: State, normal: vec2f, site: vec3f) -> Crossing {
  let low = rusanovOfFluxes(left, right, edgeFlux(left, middle, normal, site), edgeFlux(right, middle, normal, site),
    rusanovSpeedBetween(left, right, normal, site));
  return Crossing(low.flux, 0.5 * dot(solenoidalField(left + right), normal));
}

// An average after a one-dimensional step through one side. A cell's update is a mean of such states.
fn sideState(average: State, crossing: Crossing, normal: vec2f, ratio: f32, site: vec3f) -> State {
  let excess = crossing.flux - flux(average, normal, site);
  return average - ratio * withDivergence(excess, average, crossing.field - dot(solenoidalField(average), normal));
}
`;
}

/** Reads and writes `input`, `start`, `output`, `work` and `marks`. */
export function stageFunctions({ equation, canRunAway }: Design): string {
  return wgsl`
// A cell's word is its share of the first-order flux, as a float. A point's holds the bits below.
struct Marks { queued: atomic<u32>, words: array<u32> }
const REPLACED = 1u;
const SUSPECT = 2u;

fn storedNumber(at: u32) -> f32 { return bitcast<f32>(marks.words[at]); }
fn storeNumber(at: u32, value: f32) { marks.words[at] = bitcast<u32>(value); }
fn lowOrderOf(cell: u32) -> f32 { return storedNumber(cell); }
fn setLowOrder(cell: u32, share: f32) { storeNumber(cell, share); }

fn combine(unknown: u32, state: State, change: State) -> State {
  return combineStage(start[unknown], state, change, stage.weight);
}

fn outrunsCells(trial: State, point: u32) -> bool {
#if ${!canRunAway && equation.diffusion}
  // Beside a no-slip wall this stands in for MOOD's test of the range.
  if (point < tables.firstMiddle || number(tables.jumpShares + point - tables.firstMiddle) > 0.0 || isOnBoundary(point)) { return false; }
#endif
#if ${canRunAway || equation.diffusion}
  var fastest = 0.0;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    fastest = max(fastest, fastestSpeed(input[cellOf(slotOf(entry) >> 1u)], siteOf(point)));
  }
  return fastestSpeed(trial, siteOf(point)) > SPEED_GAIN * fastest;
#else
  return false;
#endif
}

// Crossings are stored times the length of their edge.
fn storeCrossing(index: u32, crossing: Crossing) {
  work[index] = crossing.flux;
#if ${equation.divergence}
  storeNumber(tables.normalFields + index, crossing.field);
#endif
}

fn storedCrossing(index: u32) -> Crossing {
  return Crossing(work[index], ${equation.divergence ? 'storedNumber(tables.normalFields + index)' : '0.0'});
}
`;
}
