import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wgsl } from '../../../template.js';

/** Gathers the nodes of a stage's input from `inputNode`, and holds the first-order flux. */
export function nodeFunctions({
  limiter,
  hasDivergence,
  hasObstacles,
  isTransported,
  isAxisymmetric,
  hasBed,
  hasLocalSteps,
}: Design): string {
  return wgsl`
struct Nodes { sw: State, s: State, se: State, w: State, centre: State, e: State, nw: State, n: State, ne: State, average: State }

fn node(kind: i32, slot: i32, di: i32, dj: i32) -> State { return inputNode(indexOf(kind, slot, di, dj)); }

// The same cell, but not to a compiler, which would else keep all that it has loaded from there in registers.
// Each visit in a kernel has its own number; edgesOf takes 1 to 3.
fn afresh(cell: vec2i, visit: i32) -> vec2i { return cell + vec2i(visit * (bitcast<i32>(clock.one) - bitcast<i32>(1f)), 0); }

fn gaugeAt(slot: i32, di: i32, dj: i32) -> Gauged { return gauge(node(AVERAGE, slot, di, dj)); }
fn siteOf(cell: vec2i, local: vec2f) -> vec3f { return vec3f(placeOf(cell, local), timeAt(stage.start)); }
fn shifted(site: vec3f, cells: vec2f) -> vec3f { return vec3f(site.xy + cells * ownPatch.cellSize, site.z); }
fn ownStep() -> f32 { return ${hasLocalSteps ? 'ldexp(clock.dt, -halvingsOfPatch())' : 'clock.dt'}; }
fn stepOverSize() -> vec2f { return ownStep() / ownPatch.cellSize; }
fn solidsAt(slot: i32) -> u32 { return ${hasObstacles ? 'words[indexOf(SOLIDS, slot, 0, 0)]' : '0u'}; }
// Whether an obstacle holds the gas at a point on it. Only constrained transport keeps its field.
fn holdsGas(point: State, normal: vec2f) -> bool { return ${isTransported ? 'isTiedAt(point, normal)' : 'false'}; }
fn normalField(state: State, normal: vec2f) -> f32 { return ${hasDivergence ? 'dot(solenoidalField(state), normal)' : '0.0'}; }

fn withCentre(cell: vec2i, average: State, sw: State, s: State, se: State, w: State, e: State, nw: State, n: State, ne: State) -> Nodes {
  var centre = centreValue(average, sw, s, se, w, e, nw, n, ne);
#if ${isAxisymmetric}
  centre -= centreLean(ringCurvature(cell.y), sw, s, se, nw, n, ne);
#endif
#if ${limiter !== 'none'}
  centre = tameCentre(limitTowards(centre, average, FLOOR_SHARE).state, average, siteOf(cell, vec2f(0.5)));
#endif
  return Nodes(sw, s, se, w, centre, e, nw, n, ne, average);
}

// Loads that nothing uses are dropped by the compiler.
fn averagesAround(slot: i32) -> Around {
  return Around(
    gaugeAt(slot, 0, 0), gaugeAt(slot, -1, 0), gaugeAt(slot, 1, 0), gaugeAt(slot, 0, -1), gaugeAt(slot, 0, 1),
    gaugeAt(slot, -1, -1), gaugeAt(slot, 1, -1), gaugeAt(slot, -1, 1), gaugeAt(slot, 1, 1),
    gaugeAt(slot, -2, 0), gaugeAt(slot, 2, 0), gaugeAt(slot, 0, -2), gaugeAt(slot, 0, 2));
}

fn aspects() -> vec2f { return min(ownPatch.cellSize.x, ownPatch.cellSize.y) / ownPatch.cellSize; }

fn senseAt(slot: i32) -> vec4f {
  return sense(gaugeAt(slot, 0, 0), gaugeAt(slot, -1, 0), gaugeAt(slot, 1, 0), gaugeAt(slot, 0, -1), gaugeAt(slot, 0, 1), aspects());
}

fn nodesOver(cell: vec2i, average: State, sw: State, s: State, se: State) -> Nodes {
  let slot = slotOf(cell);
  return withCentre(cell, average, sw, s, se, node(WEST, slot, 0, 0), node(WEST, slot, 1, 0),
    node(CORNER, slot, 0, 1), node(SOUTH, slot, 0, 1), node(CORNER, slot, 1, 1));
}

fn cellNodes(cell: vec2i) -> Nodes {
  let slot = slotOf(cell);
  return nodesOver(cell, node(AVERAGE, slot, 0, 0), node(CORNER, slot, 0, 0), node(SOUTH, slot, 0, 0), node(CORNER, slot, 1, 0));
}

// Rusanov's flux, with its speed, the state between its two waves, and the mean normal field.
struct LowFlux { flux: State, speed: f32, middle: State, field: f32 }

fn lowFlux(before: State, after: State, normal: vec2f, site: vec3f) -> LowFlux {
#if ${hasBed}
  let level = max(bedOf(before), bedOf(after));
  let low = rusanovBetween(levelled(before, level), levelled(after, level), normal, site);
  return LowFlux(low.flux, low.speed, low.middle, level);
#else
  let low = rusanovBetween(before, after, normal, site);
  return LowFlux(low.flux, low.speed, low.middle, 0.5 * (normalField(before, normal) + normalField(after, normal)));
#endif
}
`;
}
