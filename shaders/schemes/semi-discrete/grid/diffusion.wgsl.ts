import type { DiffusedParts } from '../../../../src/equations/diffusion.js';
import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { component, stateWith } from '../../../equations/state.wgsl.js';
import { heldBits } from '../../../storage/grid/held-walls.wgsl.js';
import { nodeReader } from '../../../storage/grid/texels.wgsl.js';
import { unroll, wgsl } from '../../../template.js';
import { diffusedRingFunctions } from './diffused-rings.wgsl.js';

/**
 * Where the diffusion kernel leaves its results: a plane of words for each component that it changes, by kind of node.
 * With `texels` it borrows the stage's output instead, which is then copied to the texture `diffused`.
 */
export function diffusedChangeFunctions(design: Design, firstPlane: number, texels: number): string {
  const { size, diffused, isTransported } = design;
  const word = (n: number): string => `words[index + u32(${firstPlane + 4 * n} * ownPatch.slots)]`;
  const loaded = Object.fromEntries(
    diffused.map((k, n) => [k, texels > 0 ? component(size, 'whole', k) : `bitcast<f32>(${word(n)})`]),
  );
  return wgsl`
${heldBits}
#if ${isTransported}
const DIFFUSED_ELECTRIC = ${firstPlane + 4 * diffused.length};
#endif

var<private> isAtHeldWall: bool;

// Each side of a cell ends at one of these two corners.
fn touchesHeldWall(slot: i32) -> bool {
  return ((words[indexOf(SOLIDS, slot, 0, 0)] | words[indexOf(SOLIDS, slot, 1, 1)]) & HELD_CORNER) != 0u;
}

${texels > 0 ? nodeReader('diffused', texels) : ''}

fn diffusedChange(index: u32) -> State {
  ${texels > 0 ? 'let whole = diffusedNode(index);' : ''}
  let none = State();
  return ${stateWith(size, 'none', loaded)};
}

// Under a limiter, no more is carried through an edge than this speed sweeps of the difference between two averages.
fn spreadingSpeed(before: State, after: State, normal: vec2f, site: vec3f) -> f32 {
  return STEEPEST_SLOPE * max(diffusionCoefficients(before, site).w, diffusionCoefficients(after, site).w) / dot(ownPatch.cellSize, abs(normal));
}

fn storeDiffusedChange(index: u32, change: State) {
  ${texels > 0 ? 'output[index] = change;' : unroll(diffused.length, (n) => `${word(n)} = bitcast<u32>(${component(size, 'change', diffused[n])});`)}
}
`;
}

/** The twins of src/schemes/semi-discrete/grid/reference/diffusion.ts. They follow `diffusiveFluxFunctions`. */
export function diffusionFunctions(design: Design, { mass, velocity, energy, carried }: DiffusedParts): string {
  const { size, limiter, isTransported, hasObstacles, holdsAtWalls, isAxisymmetric } = design;
  const of = (state: string, k: number): string => component(size, state, k);
  const held = Object.fromEntries(
    velocity.map((k) => [
      k,
      `select(select(${of('odd', k)}, ${of('change', k)}, (held & TIED) != 0u), 0.0, (held & HELD_FLOW) != 0u)`,
    ]),
  );
  const work = unroll(size, (k) => `${of('own.values', k)} * ${of('blocked', k)}`, ' + ');
  const weight = mass < 0 ? '1.0' : of('own.values', mass);
  const inRange = Object.fromEntries(
    carried.map((k) => [
      k,
      `inRange(${of('change', k)}, ${weight} * (vec4f(${unroll(4, (n) => of(`beside[${n}]`, k), ', ')}) - ${of('own.values', k)}))`,
    ]),
  );
  return wgsl`
${isAxisymmetric ? diffusedRingFunctions(size) : ''}
fn inflowAlong(axis: i32, own: Sloped, behind: State, ahead: State) -> State {
  let side = own.sides[axis];
  var through = 0.5 * (behind + ahead);
  var inflow = (2.0 * stepOverSize()[axis]) * (behind - ahead);
  if (side != 0) {
    through = atWall(own, axis);
    inflow = (4.0 * f32(side) * stepOverSize()[axis]) * (choose(ahead, behind, side > 0) - through);
  }
#if ${isAxisymmetric}
  if (axis == 1 && siteAt(vec2f(own.at)).y <= ON_AXIS) { return select(1.0, 2.0, side == 0) * inflow; }
  if (axis == 1) { return inflow + ringChangeOfPoint(own, through); }
#endif
  return inflow;
}

fn block(change: State, own: Sloped, axis: i32) -> State {
#if ${energy >= 0 && (hasObstacles || holdsAtWalls)}
  if (own.sides[axis] != 0) {
    let held = own.held[axis];
    let odd = 0.5 * (change - mirror(change, vec2f(unitStep(axis))));
    let blocked = ${stateWith(size, 'odd', held)};
    return change - ${stateWith(size, 'blocked', { [energy]: work })};
  }
#endif
  return change;
}

fn inRange(change: f32, gaps: vec4f) -> f32 {
  return clamp(change, min(min(min(gaps.x, gaps.y), min(gaps.z, gaps.w)), 0.0), max(max(max(gaps.x, gaps.y), max(gaps.z, gaps.w)), 0.0));
}

fn boundingValues(at: vec2i) -> State {
  if (kindAt(at) == AVERAGE) { return averageAt(at >> vec2u(1u)).values; }
  return valuesAt(at);
}

// The fluxes are those between the point and the nodes west, east, south and north of it.
fn diffusePoint(own: Sloped, west: State, east: State, south: State, north: State) {
  var change = block(block(inflowAlong(0, own, west, east) + inflowAlong(1, own, south, north), own, 0), own, 1);
  let index = indexOf(kindAt(own.at), slotOf(ownCell), 0, 0);
#if ${limiter !== 'none'}
  let beside = array(boundingValues(own.at - vec2i(1, 0)), boundingValues(own.at + vec2i(1, 0)),
    boundingValues(own.at - vec2i(0, 1)), boundingValues(own.at + vec2i(0, 1)));
  change = ${stateWith(size, 'change', inRange)};
  change *= bearable(2.0 * change, fromDiffused(own.values));
#endif
  storeDiffusedChange(index, change);
}

#if ${isTransported}
fn storeDiffusedElectric(corner: Sloped) {
  let slot = slotOf(ownCell);
  var electric = resistiveField(corner.values, corner.slopeX, corner.slopeY, siteAt(vec2f()));
  if (any(corner.held != vec2u(0u))) { electric = electricField(node(CORNER, slot, 0, 0)); }
  let touchesObstacle = (solidsAt(slot) & (SOLID_OWN | SOLID_WEST | SOLID_SOUTH | SOLID_SOUTH_WEST)) != 0u;
  storeNumber(DIFFUSED_ELECTRIC, slot, select(electric, 0.0, touchesObstacle));
}
#endif

// The fluxes that a slot has in common with the one below: through its south edge, and up to its corner and its midpoint.
struct Sill { edge: State, toCorner: State, toMidpoint: State }

fn sillAt(b: i32) -> Sill {
  let corner = slopedAt(0, b);
  let midpoint = slopedAt(1, b);
  return Sill(throughEdge(corner, midpoint, slopedAt(2, b), 1),
    betweenNodes(slopedAt(0, b - 1), corner, 1), betweenNodes(slopedAt(1, b - 1), midpoint, 1));
}

// Stores the changes of the four nodes of ownCell, and returns the sill of the cell above.
fn diffuseSlot(sill: Sill) -> Sill {
  let corner = slopedAt(0, 0);
  let south = slopedAt(1, 0);
  let west = slopedAt(0, 1);
#if ${isTransported}
  storeDiffusedElectric(corner);
#endif
  let eastwards = betweenNodes(corner, south, 0);
  let northwards = betweenNodes(corner, west, 1);
  diffusePoint(corner, betweenNodes(slopedAt(-1, 0), corner, 0), eastwards, sill.toCorner, northwards);
  let centre = slopedAt(1, 1);
  let southEast = slopedAt(2, 0);
  diffusePoint(south, eastwards, betweenNodes(south, southEast, 0), sill.toMidpoint, betweenNodes(south, centre, 1));
  let northWest = slopedAt(0, 2);
  let toCorner = betweenNodes(west, northWest, 1);
  diffusePoint(west, betweenNodes(slopedAt(-1, 1), west, 0), betweenNodes(west, centre, 0), northwards, toCorner);
  let northEast = slopedAt(2, 2);
  let inX = throughEdge(corner, west, northWest, 0) - throughEdge(southEast, slopedAt(2, 1), northEast, 0);
  let north = slopedAt(1, 2);
  let above = Sill(throughEdge(northWest, north, northEast, 1), toCorner, betweenNodes(centre, north, 1));
  storeDiffusedChange(indexOf(AVERAGE, slotOf(ownCell), 0, 0), stepOverSize().x * inX + stepOverSize().y * (sill.edge - above.edge)${isAxisymmetric ? ' + ringChangeOfAverage(sill.edge, above.edge)' : ''});
  return above;
}
`;
}
