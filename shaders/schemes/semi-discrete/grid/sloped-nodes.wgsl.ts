import type { DiffusedParts } from '../../../../src/equations/diffusion.js';
import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { component, stateWith } from '../../../equations/state.wgsl.js';
import { wgsl } from '../../../template.js';

/**
 * The twins of src/schemes/semi-discrete/grid/reference/sloped-nodes.ts. A node is `at` so many half cells from the corner
 * of `ownCell`. The shape of a kernel defines `valuesAt(at)`, and `averageAt(cells)` for the averages nearby.
 */
export function slopedNodeFunctions(design: Design, { velocity, energy }: DiffusedParts): string {
  const { size, hasObstacles, holdsAtWalls, isTransported, isAxisymmetric } = design;
  const unlessHeld = (k: number, bit: string): [number, string] => [
    k,
    `select(${component(size, 'odd', k)}, ${component(size, 'slope', k)}, (held & ${bit}) != 0u)`,
  ];
  const held =
    energy < 0
      ? []
      : [...velocity.map((k) => unlessHeld(k, '(HELD_FLOW | TIED)')), unlessHeld(energy, 'HELD_TEMPERATURE')];
  return wgsl`
var<private> ownCell: vec2i;

// By axis, a side is −1 or 1 if a wall lies there. Around an axis the widening is v/y.
struct Sloped { values: State, slopeX: State, slopeY: State, sides: vec2i, held: vec2u, at: vec2i, widening: f32 }
struct Average { state: State, values: State }

fn unitStep(axis: i32) -> vec2i { return vec2i(1 - axis, axis); }
fn kindAt(at: vec2i) -> i32 { return (1 + 2 * (at.x & 1) + (at.y & 1)) & 3; }
fn slotAt(at: vec2i) -> i32 { return slotOf(ownCell + (at >> vec2u(1u))); }
fn siteAt(at: vec2f) -> vec3f { return siteOf(ownCell, 0.5 * at); }
fn slopeAlong(node: Sloped, axis: i32) -> State { return choose(node.slopeX, node.slopeY, axis == 1); }
fn averageOf(state: State) -> Average { return Average(state, toDiffused(state)); }

fn diffusedCentre(row: i32, average: State, sw: State, s: State, se: State, w: State, e: State, nw: State, n: State, ne: State) -> State {
  let centre = centreValue(average, sw, s, se, w, e, nw, n, ne)${isAxisymmetric ? ' - centreLean(ringCurvature(row), sw, s, se, nw, n, ne)' : ''};
  return toDiffused(limitTowards(centre, average, CENTRE_SHARE).state);
}

fn loadValues(kind: i32, cell: vec2i) -> State {
  let slot = slotOf(cell);
  if (kind != AVERAGE) { return toDiffused(node(kind, slot, 0, 0)); }
  return diffusedCentre(cell.y, node(AVERAGE, slot, 0, 0), node(CORNER, slot, 0, 0), node(SOUTH, slot, 0, 0), node(CORNER, slot, 1, 0),
    node(WEST, slot, 0, 0), node(WEST, slot, 1, 0), node(CORNER, slot, 0, 1), node(SOUTH, slot, 0, 1), node(CORNER, slot, 1, 1));
}

fn openSlope(at: vec2i, axis: i32) -> State {
  let step = unitStep(axis);
  let near = valuesAt(at + step) - valuesAt(at - step);
  let inverse = 1.0 / ownPatch.cellSize[axis];
  if ((at[axis] & 1) == 1) { return inverse * near; }
  return (inverse * (1.0 / 6.0)) * (8.0 * near - (valuesAt(at + 2 * step) - valuesAt(at - 2 * step)));
}

#if ${hasObstacles || holdsAtWalls}
fn wallSlope(at: vec2i, axis: i32, side: i32, held: u32) -> State {
  let step = unitStep(axis);
  let own = valuesAt(at);
  let near = choose(valuesAt(at + step), valuesAt(at - step), side > 0) - own;
  let far = choose(valuesAt(at + 2 * step), valuesAt(at - 2 * step), side > 0) - own;
  let slope = (f32(-side) / ownPatch.cellSize[axis]) * (4.0 * near - far);
  let odd = 0.5 * (slope - mirror(slope, vec2f(step)));
  return ${stateWith(size, 'odd', Object.fromEntries(held))};
}

fn withWallsAt(open: Sloped, word: u32) -> Sloped {
  var node = open;
  let kind = kindAt(open.at);
  let isOnLine = (open.at & vec2i(1)) == vec2i(0);
  let solid = solidHalves(kind, word);
  let solidSides = select(vec2i(solid.yw), vec2i(-1), solid.xz);
  node.held = select(vec2u(0u), (vec2u(word) >> vec2u(heldShift(kind, 0), heldShift(kind, 1))) & vec2u(3u), isOnLine);
#if ${hasObstacles && isTransported}
  let state = fromDiffused(open.values);
  node.held |= select(vec2u(0u), vec2u(TIED), (solidSides != vec2i(0)) & vec2<bool>(holdsGas(state, X), holdsGas(state, Y)));
#endif
  let outer = boundaryHalves(ownCell + (open.at >> vec2u(1u)));
  let outerSides = select(vec2i(0), select(vec2i(outer.yw), vec2i(-1), outer.xz), node.held != vec2u(0u));
  node.sides = select(solidSides, outerSides, solidSides == vec2i(0));
  if (isOnLine.x && node.sides.x != 0) { node.slopeX = wallSlope(open.at, 0, node.sides.x, node.held.x); }
  if (isOnLine.y && node.sides.y != 0) { node.slopeY = wallSlope(open.at, 1, node.sides.y, node.held.y); }
  return node;
}
#endif

fn slopedAt(a: i32, b: i32) -> Sloped {
  let at = vec2i(a, b);
  var open = Sloped(valuesAt(at), openSlope(at, 0), openSlope(at, 1), vec2i(0), vec2u(0u), at, 0.0);
#if ${isAxisymmetric}
  let radius = siteAt(vec2f(at)).y;
  let isOnAxis = abs(radius) <= ON_AXIS;
  open.widening = select(${component(size, 'open.values', 2)} / select(radius, 1.0, isOnAxis), ${component(size, 'open.slopeY', 2)}, isOnAxis);
#endif
#if ${hasObstacles || holdsAtWalls}
  if (kindAt(at) != AVERAGE) {
    let word = words[indexOf(SOLIDS, slotAt(at), 0, 0)];
    if (word != 0u) { return withWallsAt(open, word); }
  }
#endif
  return open;
}
`;
}
