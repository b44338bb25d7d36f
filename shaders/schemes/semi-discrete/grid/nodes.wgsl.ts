import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wgsl } from '../../../template.js';

/** Gathers the nodes of a stage's input, each once, and holds the first-order flux. */
export function nodeFunctions({ limiter, hasDivergence, hasObstacles }: Design): string {
  return wgsl`
struct Nodes { sw: State, s: State, se: State, w: State, centre: State, e: State, nw: State, n: State, ne: State, average: State }

fn node(kind: i32, slot: i32, di: i32, dj: i32) -> State { return input[indexOf(kind, slot, di, dj)]; }
fn siteOf(cell: vec2i, local: vec2f) -> vec3f { return vec3f(placeOf(cell, local), timeAt(stage.start)); }
fn shifted(site: vec3f, cells: vec2f) -> vec3f { return vec3f(site.xy + cells * ownPatch.cellSize, site.z); }
fn stepOverSize() -> vec2f { return clock.dt / ownPatch.cellSize; }
fn solidsAt(slot: i32) -> u32 { return ${hasObstacles ? 'words[indexOf(SOLIDS, slot, 0, 0)]' : '0u'}; }
fn normalField(state: State, normal: vec2f) -> f32 { return ${hasDivergence ? 'dot(solenoidalField(state), normal)' : '0.0'}; }

fn withCentre(average: State, sw: State, s: State, se: State, w: State, e: State, nw: State, n: State, ne: State) -> Nodes {
  var centre = centreValue(average, sw, s, se, w, e, nw, n, ne);
#if ${limiter !== 'none'}
  centre = tameCentre(limitTowards(centre, average, FLOOR_SHARE).state, average);
#endif
  return Nodes(sw, s, se, w, centre, e, nw, n, ne, average);
}

// Loads that nothing uses are dropped by the compiler.
fn averagesAround(slot: i32) -> Around {
  return Around(
    node(AVERAGE, slot, 0, 0), node(AVERAGE, slot, -1, 0), node(AVERAGE, slot, 1, 0), node(AVERAGE, slot, 0, -1),
    node(AVERAGE, slot, 0, 1), node(AVERAGE, slot, -1, -1), node(AVERAGE, slot, 1, -1), node(AVERAGE, slot, -1, 1),
    node(AVERAGE, slot, 1, 1), node(AVERAGE, slot, -2, 0), node(AVERAGE, slot, 2, 0), node(AVERAGE, slot, 0, -2),
    node(AVERAGE, slot, 0, 2));
}

fn averagesAbove(slot: i32, a: Around) -> Around {
  return Around(a.n, a.nw, a.ne, a.own, a.nn, a.w, a.e, node(AVERAGE, slot, -1, 1), node(AVERAGE, slot, 1, 1),
    node(AVERAGE, slot, -2, 0), node(AVERAGE, slot, 2, 0), a.s, node(AVERAGE, slot, 0, 2));
}

fn nodesOver(slot: i32, average: State, sw: State, s: State, se: State) -> Nodes {
  return withCentre(average, sw, s, se, node(WEST, slot, 0, 0), node(WEST, slot, 1, 0),
    node(CORNER, slot, 0, 1), node(SOUTH, slot, 0, 1), node(CORNER, slot, 1, 1));
}

fn cellNodes(slot: i32, average: State) -> Nodes {
  return nodesOver(slot, average, node(CORNER, slot, 0, 0), node(SOUTH, slot, 0, 0), node(CORNER, slot, 1, 0));
}

fn nodesWestOf(own: Nodes, slot: i32, average: State, sw: State, s: State) -> Nodes {
  return withCentre(average, sw, s, own.sw, node(WEST, slot, -1, 0), own.w,
    node(CORNER, slot, -1, 1), node(SOUTH, slot, -1, 1), own.nw);
}

// Rusanov's flux, with its speed, the state between its two waves, and the mean normal field.
struct LowFlux { flux: State, speed: f32, middle: State, field: f32 }

fn lowFlux(before: State, after: State, normal: vec2f, site: vec3f) -> LowFlux {
  let low = rusanovBetween(before, after, normal, site);
  return LowFlux(low.flux, low.speed, low.middle, 0.5 * (normalField(before, normal) + normalField(after, normal)));
}
`;
}
