import type { Matrix } from '../../../src/math/matrix.js';
import type { HighOrder } from '../../../src/schemes/high-order/discretisation.js';
import { float, wgsl } from '../../template.js';

/** The twin of boundary-points.ts and boundary-conditions.ts in src/schemes/high-order. */
export function boundaryPointFunctions({
  element: { degree },
  boundary,
  layout,
  splitting,
  sampling,
}: HighOrder): string {
  const contact = (axis: number): string =>
    layout.periodic[axis] ? 'INNER' : `contactAt(cell, ${axis}, nodes[${axis}], place[${axis}] == 1.0)`;
  const table = (rows: Matrix): string => `array(${rows.map((row) => `array(${row.map(float)})`)})`;
  return wgsl`
// How a point lies on the boundary across an axis. The normal points outwards.
struct Contact { role: u32, entry: u32, normal: vec2f, isFlatBeyond: bool }
const INNER = Contact(PERIODIC, 0u, vec2f(), false);

fn contactAt(cell: vec2i, axis: i32, node: i32, isOnEdge: bool) -> Contact {
  let own = gridCell(cell);
  let cells = strip.gridCells;
  let isUpper = own[axis] == cells[axis] - 1;
  if (!isOnEdge || (own[axis] >= 0 && !isUpper)) { return INNER; }
  let sideSites = ${degree} * cells.yx + 1;
  let entry = u32(2 * axis * sideSites.x + i32(isUpper) * sideSites[axis] + ${degree} * own[1 - axis] + node);
  let written = boundaryRole(entry, timeAt(stage.start));
  let role = select(written, ${boundary.wallRole}u, written == WALL);
  let isUniform = array(${boundary.uniformSides})[2 * axis + i32(isUpper)];
  let normal = select(-1.0, 1.0, isUpper) * vec2f(vec2i(1 - axis, axis));
  return Contact(role, entry, normal, role == FREE || (role == DRIVEN && isUniform));
}

fn closeSlopes(sides: Slopes, contact: Contact) -> Slopes {
  let outward = contact.normal.x + contact.normal.y;
  let outer = choose(choose(sides.ahead, sides.behind, outward > 0.0), State(), contact.isFlatBeyond);
  return Slopes(choose(sides.behind, outer, outward < 0.0), choose(sides.ahead, outer, outward > 0.0));
}

struct Given { state: State, change: State }

fn readGiven(state: State, contact: Contact, time: f32) -> Given {
  let now = outerState(state, contact.entry, time, contact.normal);
  var excess = Given();
#if ${!boundary.table.isSteady}
  for (var k = 0; k < ${sampling.shares.length}; k++) {
    let sampleTime = timeAt(array(${sampling.shares.map(float)})[k]);
    if (boundaryRole(contact.entry, sampleTime) != DRIVEN) { return Given(now, State()); }
    let difference = outerState(state, contact.entry, sampleTime, contact.normal) - now;
    excess.state += ${table(sampling.values)}[weights.stage][k] * difference;
    excess.change += ${table(sampling.slopes)}[weights.stage][k] / clock.dt * difference;
  }
#endif
  return Given(now + excess.state, excess.change);
}

fn incoming(gap: State, state: State, normal: vec2f, site: vec3f, fastest: f32, standing: f32) -> State {
#if ${splitting === 'jacobian'}
  return scaleWaves(state, gap, normal, saturate(standing - (1.0 - standing) * waveSpeeds(state, normal, site) / fastest));
#else
  let own = max(speed(state, normal, site), 1e-30);
  var picked = gap;
  for (var k = 0; k < 3; k++) { picked = 0.5 * (picked - jacobianProduct(state, picked, normal, site) * (1.0 / own)); }
  return (standing + (1.0 - standing) * own / fastest) * picked;
#endif
}

fn followGiven(slope: State, state: State, contact: Contact, site: vec3f) -> State {
  if (contact.role != DRIVEN) { return slope; }
  let rate = max(rateOf(state, site), 1e-30);
  let fastest = rate * dot(ownPatch.cellSize, abs(contact.normal));
  let given = readGiven(state, contact, site.z);
  let relaxation = select(${float(boundary.relaxation.sloping)}, ${float(boundary.relaxation.flat)}, contact.isFlatBeyond);
  let pull = relaxation * rate * (given.state - state);
  let pulled = slope + incoming(pull, state, contact.normal, site, fastest, select(${float(boundary.standingShare)}, 0.0, contact.isFlatBeyond));
  if (contact.isFlatBeyond) { return pulled; }
  return pulled + incoming(given.change - slope, state, contact.normal, site, fastest, 0.0);
}

fn reflectAtWall(slope: State, state: State, contact: Contact, site: vec3f) -> State {
  if (contact.role != WALL) { return slope; }
  return reflectBlocked(slope, state, blockedPart(slope, state, contact.normal), contact.normal, site);
}

fn seal(state: State, contact: Contact) -> State {
  if (contact.role != WALL) { return state; }
  return wallState(state, contact.entry, timeAt(stage.start), contact.normal);
}

// Like advance, for an unknown that may be a point on a boundary.
fn advanceBounded(cell: vec2i, index: u32, place: vec2f, nodes: vec2i) -> State {
  let contacts = array(${contact(0)}, ${contact(1)});
  if (contacts[0].role != PERIODIC || contacts[1].role != PERIODIC) {
    let state = input[index];
    let site = siteOf(cell, place, timeAt(stage.start));
    var slope = storedSlope(index);
    for (var axis = 0; axis < 2; axis++) { slope = followGiven(slope, state, contacts[axis], site); }
    for (var axis = 0; axis < 2; axis++) { slope = reflectAtWall(slope, state, contacts[axis], site); }
    storeSlope(index, slope);
  }
#if ${boundary.table.isSteady}
  return advance(index);
#else
  return seal(seal(advance(index), contacts[0]), contacts[1]);
#endif
}
`;
}
