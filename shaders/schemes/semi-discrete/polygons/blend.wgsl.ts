import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The convex limiter of Abgrall, Boscheri and Liu (2025), §3.3. */
export function blendFunctions({ hasBounds, equation }: Design): string {
  return wgsl`
// How much of the way from a first-order state to a high-order one stays within bounds.
fn keptShare(low: State, high: State) -> f32 {
#if ${hasBounds}
  let excess = abs(high - clamp(high, tables.bounds.x, tables.bounds.y));
  return 1.0 - excess / max(abs(high - low), max(excess, 1e-30));
#else
  return limitTowards(high, low, BLEND_SHARE).kept;
#endif
}

fn keptBySide(cell: u32, high: Crossing, low: Crossing, normal: vec2f, ratio: f32, site: vec3f) -> f32 {
  return keptShare(sideState(input[cell], low, normal, ratio, site), sideState(input[cell], high, normal, ratio, site));
}

fn blendCrossings(point: u32, edge: Edge, high: Crossing, low: Crossing, fastest: f32, site: vec3f) -> Crossing {
  let isOuter = edge.right >= ON_BOUNDARY;
  let left = cellOf(edge.left);
  let right = cellOf(select(edge.right, edge.left, isOuter));
  let ratio = 1.0 / max(fastest, 1e-30);
  let kept = min(
    keptBySide(left, high, low, edge.normal, ratio, site),
    keptBySide(right, high, low, edge.normal, select(-ratio, ratio, isOuter), site));
  marks.words[point] = select(0u, SUSPECT, kept < 1.0);
  return mixCrossings(high, low, max(1.0 - kept, max(lowOrderOf(left), lowOrderOf(right))));
}

fn blendFlux(point: u32, edge: Edge, high: Crossing, left: State, right: State, site: vec3f) -> Crossing {
  var low = rusanov(left, right, input[point], edge.normal, site);
  var fastest = rusanovSpeedBetween(left, right, edge.normal, site);
#if ${equation.diffusion}
  let diffused = lowDiffusion(point, edge, site);
  low.flux += diffused.flux;
  fastest += diffused.speed;
#endif
  return blendCrossings(point, edge, high, low, fastest, site);
}

// What a point exchanges with another corner of a triangle, given that corner's normal.
fn exchange(state: State, other: State, normal: vec2f, fastest: f32, site: vec3f) -> State {
  let size = length(normal);
  return (size / 6.0) * (flux(other, normal / size, site) - flux(state, normal / size, site) - fastest * (other - state));
}

// By the Rusanov residuals (17)-(18) of the triangles between a point, its neighbours and the centroids. The step is cut
// to the largest that keeps the update convex.
fn lowChange(point: u32, state: State) -> State {
  let site = siteOf(point);
  var residual = State();
  var area = 0.0;
  var viscosities = 0.0;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    let cell = cellOf(slot >> 1u);
    let slots = slotsOf(cell);
    let place = slotPlace(slot);
    let average = input[cell];
    for (var turn = -1.0; turn < 2.0; turn += 2.0) {
      let count = slots.y - slots.x;
      let neighbour = slots.x + (slot - slots.x + select(count - 1u, 1u, turn > 0.0)) % count;
      let other = input[pointOf(neighbour)];
      let side = slotPlace(neighbour) - place;
      let fastest = max(fastestSpeed(other, site), max(fastestSpeed(state, site), fastestSpeed(average, site)));
      residual += exchange(state, other, -turn * outward(place), fastest, site);
      residual += exchange(state, average, -turn * outward(side), fastest, site);
      viscosities += fastest * (length(place) + length(side)) / 6.0;
      area += turn * wedge(place, side) / 6.0;
    }
  }
  return -min(stepOf(point) / area, 1.0 / max(2.0 * viscosities, 1e-30)) * residual;
}

fn settle(point: u32, state: State, change: State, mark: u32) -> State {
  let isTooFast = outrunsCells(state + change, point);
  if (!isTooFast && keptShare(state, state + change) == 1.0) { return combine(point, state, change); }
  let low = lowChange(point, state);
  let kept = select(keptShare(state + low, state + change), 0.0, isTooFast);
  return combine(point, state, choose(change, low + kept * (change - low), kept < 1.0));
}
`;
}
