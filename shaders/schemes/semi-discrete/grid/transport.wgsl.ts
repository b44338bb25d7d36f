import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wgsl } from '../../../template.js';
import { storeNode } from './combine.wgsl.js';

/** The planes of words that pass from the candidate and the fallback to constrained transport, after the common ones. */
export const TRANSPORT_WORDS = 8;

const junctionStructure = wgsl`
// Of the edges that lead north, south, east and west from a corner: the first-order electric fields, and the trusts.
struct Junction { lows: vec4f, trusts: vec4f }
`;

const withoutTransport = (size: number): string => wgsl`
${junctionStructure}
fn junctionOf(north: Edge, south: Edge, east: Edge, west: Edge) -> Junction { return Junction(); }
fn junctionAt(cell: vec2i, sensed: mat4x4f) -> Junction { return Junction(); }
fn storeElectric(cell: vec2i, own: State, junction: Junction, weights: vec4f, solids: u32) {}
fn storeChange(slot: i32, old: State, change: State, edges: Edges, weights: vec4f, solids: u32) -> State { return storeAverage(slot, old, change); }

fn storePoint(kind: i32, cell: vec2i, first: State, old: State, result: State, isFinal: bool, solids: u32) {
  ${storeNode(size, 'indexOf(kind, slotOf(cell), 0, 0)', 'result')}
}
`;

/**
 * How a stage stores its nodes. With constrained transport it also notes all that the edges will need, so that their kernel
 * reads neither the start nor the input again. The twins are in src/schemes/semi-discrete/grid/reference/transport.ts.
 */
export function transportFunctions({
  size,
  isTransported,
  hasLowFluxes,
  hasObstacles,
  wallSides,
  diffused,
}: Design): string {
  if (!isTransported) return withoutTransport(size);
  const hasWalls = hasObstacles || wallSides !== 0;
  return wgsl`
const ELECTRIC = SOLIDS + 1;
const SPARE_HEAT = ELECTRIC + 1;
// Two planes each, for the west and the south edge. First what the corner's change takes from a midpoint, if the edge's
// mean is to stay; then the midpoint's normal field at the start of the step, and its gain from there to the input.
const CORNER_SHIFTS = SPARE_HEAT + 1;
const FIRST_NORMALS = CORNER_SHIFTS + 2;
const NORMAL_GAINS = FIRST_NORMALS + 2;

fn numberAt(plane: i32, slot: i32, di: i32, dj: i32) -> f32 { return bitcast<f32>(words[indexOf(plane, slot, di, dj)]); }
fn storeNumber(plane: i32, slot: i32, value: f32) { words[indexOf(plane, slot, 0, 0)] = bitcast<u32>(value); }

fn isSplit(solids: u32, pair: u32) -> bool { return ((solids & pair) != 0u) & ((solids & pair) != pair); }

// By axis. Of the kinds on a side that has a wall, only that leaves no flow across it at all.
fn isOnWall(cell: vec2i, own: State, solids: u32) -> vec2<bool> {
  let sides = boundaryHalves(cell) & ((vec4u(${wallSides}u) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u));
  return ((sides.xz | sides.yw) & (senseFlow(own).yz == vec2f(0.0))) | vec2<bool>(
    isSplit(solids, SOLID_OWN | SOLID_WEST) | isSplit(solids, SOLID_SOUTH | SOLID_SOUTH_WEST),
    isSplit(solids, SOLID_OWN | SOLID_SOUTH) | isSplit(solids, SOLID_WEST | SOLID_SOUTH_WEST));
}

${junctionStructure}

fn lowElectrics(north: LowFlux, south: LowFlux, east: LowFlux, west: LowFlux) -> vec4f {
  return vec4f(-solenoidalField(north.flux).y, -solenoidalField(south.flux).y, solenoidalField(east.flux).x, solenoidalField(west.flux).x);
}

fn junctionOf(north: Edge, south: Edge, east: Edge, west: Edge) -> Junction {
  return Junction(lowElectrics(north.low, south.low, east.low, west.low), vec4f(north.trust, south.trust, east.trust, west.trust));
}

// The columns are the sensors of the cells south-west, south-east, north-west and north-east of a slot's corner.
fn junctionAt(cell: vec2i, sensed: mat4x4f) -> Junction {
  let slot = slotOf(cell);
  let site = siteOf(cell, vec2f(0.0));
  let sw = node(AVERAGE, slot, -1, -1);
  let se = node(AVERAGE, slot, 0, -1);
  let nw = node(AVERAGE, slot, -1, 0);
  let ne = node(AVERAGE, slot, 0, 0);
  return Junction(
    lowElectrics(lowFlux(nw, ne, X, site), lowFlux(sw, se, X, site), lowFlux(se, ne, Y, site), lowFlux(sw, nw, Y, site)),
    vec4f(trustBetween(sensed[2], sensed[3], 0), trustBetween(sensed[0], sensed[1], 0),
      trustBetween(sensed[1], sensed[3], 1), trustBetween(sensed[0], sensed[2], 1)));
}

// The weights are what the limiter has left the junction's edges.
fn storeElectric(cell: vec2i, own: State, junction: Junction, weights: vec4f, solids: u32) {
  var electric = electricField(own);
#if ${hasLowFluxes}
  // Each edge draws it towards its first-order flux, as far as its own flux has gone there.
  let shares = 0.5 * (1.0 - mix(vec4f(1.0), junction.trusts, SENSED_ELECTRIC) * weights);
  let pulls = shares * (junction.lows - electric);
  electric += ((pulls.x + pulls.y) + (pulls.z + pulls.w)) / max((shares.x + shares.y) + (shares.z + shares.w), 1.0);
#endif
#if ${hasWalls}
  electric = select(electric, 0.0, any(isOnWall(cell, own, solids)) | isBuried(CORNER, solids));
#endif
#if ${diffused.length > 0}
  electric += numberAt(DIFFUSED_ELECTRIC, slotOf(cell), 0, 0);
#endif
  storeNumber(ELECTRIC, slotOf(cell), electric);
}

// A corner on a wall keeps its normal field. Compilers would regroup the differences, but cannot know that clock.one is one.
fn storePoint(kind: i32, cell: vec2i, first: State, old: State, result: State, isFinal: bool, solids: u32) {
  let slot = slotOf(cell);
  let gain = (solenoidalField(old) - solenoidalField(first)) * clock.one;
  var point = result;
  if (kind == CORNER) {
#if ${hasWalls}
    let isHeld = isOnWall(cell, old, solids);
    if (isFinal & any(isHeld)) { point = replaceField(point, select(solenoidalField(point), solenoidalField(old), isHeld)); }
#endif
    let shifts = 0.25 * (stage.weight * gain - (solenoidalField(point) * clock.one - solenoidalField(first)) * clock.one);
    storeNumber(CORNER_SHIFTS, slot, shifts.x);
    storeNumber(CORNER_SHIFTS + 1, slot, shifts.y);
  } else {
    storeNumber(FIRST_NORMALS + kind - WEST, slot, select(solenoidalField(first).y, solenoidalField(first).x, kind == WEST));
    storeNumber(NORMAL_GAINS + kind - WEST, slot, select(gain.y, gain.x, kind == WEST));
  }
  output[indexOf(kind, slot, 0, 0)] = point;
}

// The limiter has judged the change with the Godunov-Powell source. The average goes without, and notes the heat in that.
fn storeChange(slot: i32, old: State, change: State, edges: Edges, weights: vec4f, solids: u32) -> State {
  let fields = vec4f(edges.west.low.field, edges.east.low.field, edges.south.low.field, edges.north.low.field)
    + weights * vec4f(edges.west.excessField, edges.east.excessField, edges.south.excessField, edges.north.excessField);
  let powell = select(dot(stepOverSize(), fields.xz - fields.yw), 0.0, isBuried(AVERAGE, solids)) * divergenceSource(old);
  let result = storeAverage(slot, old, change - powell);
  storeNumber(SPARE_HEAT, slot, heatGain(result, stage.weight * powell));
  return result;
}
`;
}
