import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { edgeFieldFunctions } from '../../../storage/grid/edge-fields.wgsl.js';
import { patchEntry } from '../../../storage/grid/storage.wgsl.js';
import { wgsl } from '../../../template.js';

/** The planes of words that pass from the candidate to the kernels of constrained transport, after the common ones. */
export const TRANSPORT_WORDS = 6;

/** How a stage stores an average. The twins are in src/schemes/semi-discrete/grid/reference/transport.ts. */
export function transportFunctions({ isTransported, hasLowFluxes }: Design): string {
  if (!isTransported) {
    return wgsl`
fn storeChange(slot: i32, old: State, change: State, edges: Edges, weights: vec4f, solids: u32) -> State { return storeAverage(slot, old, change); }
fn noteEdges(slot: i32, edges: Edges) {}`;
  }
  return wgsl`
// Two planes each, for the west and the south edge: the first-order electric field, and the trust.
const LOW_ELECTRIC = SOLIDS + 1;
const TRUSTS = LOW_ELECTRIC + 2;
const ELECTRIC = TRUSTS + 2;
const SPARE_HEAT = ELECTRIC + 1;

fn numberAt(plane: i32, slot: i32, di: i32, dj: i32) -> f32 { return bitcast<f32>(words[indexOf(plane, slot, di, dj)]); }
fn storeNumber(plane: i32, slot: i32, value: f32) { words[indexOf(plane, slot, 0, 0)] = bitcast<u32>(value); }

fn noteEdges(slot: i32, edges: Edges) {
#if ${hasLowFluxes}
  storeNumber(LOW_ELECTRIC, slot, -solenoidalField(edges.west.low.flux).y);
  storeNumber(LOW_ELECTRIC + 1, slot, solenoidalField(edges.south.low.flux).x);
  storeNumber(TRUSTS, slot, edges.west.trust);
  storeNumber(TRUSTS + 1, slot, edges.south.trust);
#endif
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

/** Finds the electric field at each corner, and keeps the normal field of those on walls. */
export function electricKernel(design: Design): string {
  return wgsl`
fn isSplit(solids: u32, pair: u32) -> bool { return ((solids & pair) != 0u) & ((solids & pair) != pair); }

// By axis. Of the kinds on a side that has a wall, only that leaves no flow across it at all.
fn isOnWall(cell: vec2i, own: State, solids: u32) -> vec2<bool> {
  let sides = boundaryHalves(cell) & ((vec4u(${design.wallSides}u) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u));
  return ((sides.xz | sides.yw) & (senseFlow(own).yz == vec2f(0.0))) | vec2<bool>(
    isSplit(solids, SOLID_OWN | SOLID_WEST) | isSplit(solids, SOLID_SOUTH | SOLID_SOUTH_WEST),
    isSplit(solids, SOLID_OWN | SOLID_SOUTH) | isSplit(solids, SOLID_WEST | SOLID_SOUTH_WEST));
}

// For the edges that lead north, south, east and west from a corner.
fn numbersAround(plane: i32, slot: i32) -> vec4f {
  return vec4f(numberAt(plane, slot, 0, 0), numberAt(plane, slot, 0, -1), numberAt(plane + 1, slot, 0, 0), numberAt(plane + 1, slot, -1, 0));
}

fn weightsAround(slot: i32) -> vec4f {
#if ${design.limiter === 'none'}
  return vec4f(1.0);
#else
  let ne = markAt(slot, 0, 0);
  let nw = markAt(slot, -1, 0);
  let se = markAt(slot, 0, -1);
  let sw = markAt(slot, -1, -1);
  return vec4f(agreedWeights(ne, vec4u(nw)).edges.x, agreedWeights(se, vec4u(sw)).edges.x,
    agreedWeights(ne, vec4u(se)).edges.z, agreedWeights(nw, vec4u(sw)).edges.z);
#endif
}

${patchEntry(0, design.workgroup)}
  let own = node(CORNER, slot, 0, 0);
  var electric = electricField(own);
#if ${design.hasLowFluxes}
  // Each edge draws it towards its first-order flux, as far as its own flux has gone there.
  let shares = 0.5 * (1.0 - numbersAround(TRUSTS, slot) * weightsAround(slot));
  let pulls = shares * (numbersAround(LOW_ELECTRIC, slot) - electric);
  electric += ((pulls.x + pulls.y) + (pulls.z + pulls.w)) / max((shares.x + shares.y) + (shares.z + shares.w), 1.0);
#endif
#if ${design.hasObstacles || design.wallSides !== 0}
  let solids = solidsAt(slot);
  let isHeld = isOnWall(cell, own, solids);
  if (any(isHeld)) {
    let index = indexOf(CORNER, slot, 0, 0);
    output[index] = replaceField(output[index], select(solenoidalField(output[index]), solenoidalField(own), isHeld));
  }
  electric = select(electric, 0.0, any(isHeld) | isBuried(CORNER, solids));
#endif
  storeNumber(ELECTRIC, slot, electric);
}
`;
}

/**
 * Gives each midpoint the normal field that makes its edge's mean what the electric fields ask for. That is worked out
 * from differences since the start of the step, and with residuals nothing of it is lost to rounding.
 */
export function edgeKernel(design: Design, hasResiduals: boolean): string {
  const bothEdges = (read: (kind: string, place: string) => string): string => `array(
    solenoidalField(${read('CORNER', '0, 0')}),
    vec2f(solenoidalField(${read('WEST', '0, 0')}).x, solenoidalField(${read('SOUTH', '0, 0')}).y),
    vec2f(solenoidalField(${read('CORNER', '0, 1')}).x, solenoidalField(${read('CORNER', '1, 0')}).y))`;
  return wgsl`
// The normal fields at the first end, the middle and the last end, each of the west and the south edge.
alias Normals = array<vec2f, 3>;

fn startNormals(slot: i32) -> Normals { return ${bothEdges((kind, place) => `startNode(indexOf(${kind}, slot, ${place}))`)}; }
fn inputNormals(slot: i32) -> Normals { return ${bothEdges((kind, place) => `node(${kind}, slot, ${place})`)}; }
fn outputCorner(slot: i32, di: i32, dj: i32) -> vec2f { return solenoidalField(output[indexOf(CORNER, slot, di, dj)]); }

#if ${hasResiduals}
// It follows the planes of the averages.
const MIDPOINT_RESIDUALS = 2;

fn midpointResiduals(planes: i32, slot: i32, values: vec2f) -> vec2f {
  return (unpack4x8snorm(words[indexOf(planes + MIDPOINT_RESIDUALS, slot, 0, 0)]) * halfUlp(values.xyxy)).xy;
}
#else
fn midpointResiduals(planes: i32, slot: i32, values: vec2f) -> vec2f { return vec2f(); }
#endif

fn setMidpoint(kind: i32, slot: i32, normal: vec2f, value: f32) {
  let index = indexOf(kind, slot, 0, 0);
  output[index] = replaceNormalField(output[index], normal, value);
}

${patchEntry(0, design.workgroup)}
  let old = inputNormals(slot);
  let oldResiduals = midpointResiduals(roles.inputResiduals, slot, old[1]);
  var first = old;
  var firstResiduals = oldResiduals;
  if (stage.weight != 1.0) {
    first = startNormals(slot);
    firstResiduals = midpointResiduals(roles.startResiduals, slot, first[1]);
  }
  // Compilers would regroup these differences, but cannot know that clock.one is one.
  let sinceStart = (2.0 / 3.0) * ((old[1] - first[1]) * clock.one + (oldResiduals - firstResiduals))
    + (1.0 / 6.0) * ((old[0] - first[0]) * clock.one + (old[2] - first[2]) * clock.one);
  let electric = numberAt(ELECTRIC, slot, 0, 0);
  let change = stepOverSize().yx * vec2f(electric - numberAt(ELECTRIC, slot, 0, 1), numberAt(ELECTRIC, slot, 1, 0) - electric);
  let ends = (outputCorner(slot, 0, 0) - first[0]) * clock.one
    + (vec2f(outputCorner(slot, 0, 1).x, outputCorner(slot, 1, 0).y) - first[2]) * clock.one;
  let increment = firstResiduals + (1.5 * stage.weight * (sinceStart + change) - 0.25 * ends);
  let values = (first[1] + increment) * clock.one;
#if ${hasResiduals}
  let residuals = increment - (values - first[1]) * clock.one;
  words[indexOf(roles.outputResiduals + MIDPOINT_RESIDUALS, slot, 0, 0)] = packShares(residuals.xyxy / halfUlp(values.xyxy));
#endif
  let solids = solidsAt(slot);
  if (cell.y < ownPatch.cells.y && !isBuried(WEST, solids)) { setMidpoint(WEST, slot, X, values.x); }
  if (cell.x < ownPatch.cells.x && !isBuried(SOUTH, solids)) { setMidpoint(SOUTH, slot, Y, values.y); }
}
`;
}

/** Gives each average the field of its edges. `extraTwist` defines the function of that name, for a cell. */
export function pullKernel(
  design: Design,
  hasResiduals: boolean,
  extraTwist = 'fn extraTwist(cell: vec2i) -> vec2f { return vec2f(); }',
): string {
  return wgsl`
${edgeFieldFunctions('output')}
${extraTwist}

${patchEntry(0, design.workgroup)}
  if (any(cell == ownPatch.cells) || isBuried(AVERAGE, solidsAt(slot))) { return; }
  let index = indexOf(AVERAGE, slot, 0, 0);
  let own = output[index];
  let field = averageField(slot, extraTwist(cell));
  var pulled = pullAverage(own, field, numberAt(SPARE_HEAT, slot, 0, 0));
#if ${hasResiduals}
  // What a guard adds is often less than the last place of the energy.
  if (pulled.added.x != 0.0) {
    let increment = residualOf(roles.outputResiduals, slot, own) + withField(State(), vec2f(), pulled.added.x);
    let guarded = withField(sumWithResidual(slot, own, increment), field, 0.0);
    pulled.state = repair(guarded);
    pulled.added.y = totalEnergy(pulled.state) - totalEnergy(guarded);
  }
#endif
  output[index] = pulled.state;
  if (!isAdmissible(pulled.state)) { vetoStep(pulled.state, placeOf(cell, vec2f(0.5))); }
  reportAddedEnergy(ownPatch.cellSize.x * ownPatch.cellSize.y * pulled.added);
}
`;
}
