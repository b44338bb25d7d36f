import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { stateStride } from '../../../equations/state.wgsl.js';
import { unroll, wgsl } from '../../../template.js';

/** The outermost lanes of a subgroup only serve their neighbours. */
export const columnsPerSubgroup = (lanes: number): number => lanes - 2;

/** Values as another lane of the subgroup has them. What nothing uses, the compiler drops. */
function shuffleFunctions(size: number, monitoredCount: number): string {
  // The compiler must still see that the padding is zero.
  const ofColumn = (k: number): string =>
    4 * k + 4 > size
      ? `select(vec4f(), subgroupShuffle(state[${k}], lane), vec4u(0u, 1u, 2u, 3u) < vec4u(${size % 4}u))`
      : `subgroupShuffle(state[${k}], lane)`;
  return wgsl`
fn stateIn(lane: u32, state: State) -> State {
  return ${size > 4 ? `State(${unroll(stateStride(size) / 4, ofColumn, ', ')})` : 'subgroupShuffle(state, lane)'};
}

fn sampleIn(lane: u32, own: Sample) -> Sample {
  return Sample(stateIn(lane, own.state), stateIn(lane, own.flux), subgroupShuffle(own.speed, lane));
}

// The compiler must still see that the unused quantities are zero.
fn gaugedIn(lane: u32, own: Gauged) -> Gauged {
  let monitored = select(vec4f(), subgroupShuffle(own.monitored, lane), vec4u(0u, 1u, 2u, 3u) < vec4u(${monitoredCount}u));
  return Gauged(stateIn(lane, own.state), monitored, subgroupShuffle(own.flow, lane));
}

fn edgeIn(lane: u32, own: Edge) -> Edge {
  let numbers = subgroupShuffle(vec4f(own.low.speed, own.low.field, own.excessField, own.trust), lane);
  let low = LowFlux(stateIn(lane, own.low.flux), numbers.x, stateIn(lane, own.low.middle), numbers.y);
  return Edge(low, stateIn(lane, own.excess), numbers.z, numbers.w);
}
`;
}

/**
 * The candidate kernel for a software driver with wide subgroups and the LLF splitting, after `candidateFunctions`. The
 * lanes climb neighbouring columns together. Each works out the fluxes, the centre, the sensor and the two edges of its
 * own slot, and has the rest from the lanes beside it and from the rows below.
 */
export function lanesKernel(design: Design, monitoredCount: number, lanes: number): string {
  return wgsl`
const LANES = ${lanes}u;
// It takes so many rows to fill what is kept from below.
const RUN_UP = 4;

var<private> ownLane: u32;
fn westLane() -> u32 { return max(ownLane, 1u) - 1u; }
fn eastLane() -> u32 { return min(ownLane + 1u, LANES - 1u); }
${shuffleFunctions(design.size, monitoredCount)}

// A node along both axes.
struct Sampled { x: Sample, y: Sample }

fn sampled(state: State, cell: vec2i, local: vec2f) -> Sampled {
  return Sampled(sampleOf(state, X, siteOf(cell, local)), sampleOf(state, Y, siteOf(cell, local)));
}

// What a cell adds to the cells below it in its column.
struct Row { around: Around, w: Sampled, centre: Sampled, nw: Sampled, n: Sampled, sensedNorth: vec4f, west: Edge, north: Edge }

fn eitherGauged(no: Gauged, yes: Gauged, condition: bool) -> Gauged {
  return Gauged(choose(no.state, yes.state, condition), select(no.monitored, yes.monitored, condition), select(no.flow, yes.flow, condition));
}

// The outermost lanes load the neighbours that they lack.
fn averagesAbove(slot: i32, a: Around) -> Around {
  let outer = gaugeAt(slot, select(1, -1, ownLane == 0u), 1);
  let nw = eitherGauged(gaugedIn(westLane(), a.nn), outer, ownLane == 0u);
  let ne = eitherGauged(gaugedIn(eastLane(), a.nn), outer, ownLane == LANES - 1u);
  return Around(a.n, a.nw, a.ne, a.own, a.nn, a.w, a.e, nw, ne,
    gaugedIn(westLane(), a.nw), gaugedIn(eastLane(), a.ne), a.s, gaugeAt(slot, 0, 2));
}

fn rowAbove(cell: vec2i, below: Row) -> Row {
  let slot = slotOf(cell);
  let w = node(WEST, slot, 0, 0);
  let nw = node(CORNER, slot, 0, 1);
  let n = node(SOUTH, slot, 0, 1);
  let a = averagesAbove(slot, below.around);
  let sw = below.nw.y.state;
  let c = withCentre(cell, a.own.state, sw, below.n.y.state, stateIn(eastLane(), sw), w, stateIn(eastLane(), w), nw, n, stateIn(eastLane(), nw));
  var row = Row(a, sampled(w, cell, vec2f(0.0, 0.5)), sampled(c.centre, cell, vec2f(0.5)), sampled(nw, cell, vec2f(0.0, 1.0)),
    sampled(n, cell, vec2f(0.5, 1.0)), sense(a.n, a.nw, a.ne, a.own, a.nn, aspects()), Edge(), Edge());
  row.west = sampledEdge(below.nw.x, row.w.x, row.nw.x, a.w.state, a.own.state, X, siteOf(cell, vec2f(0.0, 0.5)),
    trustBetween(subgroupShuffle(below.sensedNorth, westLane()), below.sensedNorth, 0));
  row.north = sampledEdge(row.nw.y, row.n.y, sampleIn(eastLane(), row.nw.y), a.own.state, a.n.state, Y,
    siteOf(cell, vec2f(0.5, 1.0)), trustBetween(below.sensedNorth, row.sensedNorth, 1));
  return row;
}

fn nodesIn(lane: u32, c: Nodes) -> Nodes {
  return Nodes(${['sw', 's', 'se', 'w', 'centre', 'e', 'nw', 'n', 'ne', 'average'].map((name) => `stateIn(lane, c.${name})`)});
}

fn nodesOf(row: Row, below: Row) -> Nodes {
  return Nodes(below.nw.y.state, below.n.y.state, stateIn(eastLane(), below.nw.y.state),
    row.w.y.state, row.centre.y.state, stateIn(eastLane(), row.w.y.state),
    row.nw.y.state, row.n.y.state, stateIn(eastLane(), row.nw.y.state), row.around.own.state);
}

// The difference in x across a node on the west edge, given the node half a cell to its east.
fn acrossInX(own: Sample, ahead: Sample) -> State {
  return llfDifference(sampleIn(westLane(), own), sampleIn(westLane(), ahead), own, ahead, sampleIn(eastLane(), own));
}

// Beside a wall a stencil holds images, which no lane has sampled.
fn proposeSampledPoint(kind: i32, cell: vec2i, point: Stencil, inX: State, inY: State, solids: u32) -> u32 {
  var differences = Differences(inX, inY);
#if ${design.hasObstacles || design.tiltsImages || design.riverSides !== 0}
  if (solids != 0u${design.tiltsImages || design.riverSides !== 0 ? ' || any(boundaryHalves(cell))' : ''}) { differences = differencesAt(point); }
#endif
  return proposePointWith(kind, cell, point, differences, solids);
}

fn proposeSlot(patchNumber: i32, cell: vec2i, isWanted: bool, row: Row, below: Row, farBelow: Row) {
  let a = row.around;
  let corner = below.nw;
  let s = below.n;
  let edges = Edges(row.west, edgeIn(eastLane(), row.west), below.north, row.north);
  let junction = junctionOf(row.west, below.west, below.north, edgeIn(westLane(), below.north));
  let c = nodesOf(row, below);
  let west = nodesIn(westLane(), c);
  let south = nodesOf(below, farBelow);
  let cornerInX = acrossInX(corner.x, s.x);
  let westInX = acrossInX(row.w.x, row.centre.x);
  let southInX = stateIn(eastLane(), corner.x.flux) - corner.x.flux;
  if (!isWanted) { return; }
  let solids = solidsAt(slotOf(cell));
  storeElectric(cell, c.sw, junction, vec4f(1.0), solids);
  enterCell(siteOf(cell, vec2f(0.5)), a);
  let proposed = proposeAverage(cell, c.average, interiorOf(cell, c), withWalls(edges, cell, c, solids), solids);
  var mark = judgeAverage(cell, proposed, a, solids);
  mark |= proposeSampledPoint(CORNER, cell, cornerStencil(cell, c, west, south, solids), cornerInX,
    llfDifference(farBelow.nw.y, below.w.y, corner.y, row.w.y, row.nw.y), solids);
  mark |= proposeSampledPoint(WEST, cell, westStencil(cell, c, west, solids), westInX, row.nw.y.flux - corner.y.flux, solids);
  mark |= proposeSampledPoint(SOUTH, cell, southStencil(cell, c, south, solids), southInX,
    llfDifference(farBelow.n.y, below.centre.y, s.y, row.centre.y, row.n.y), solids);
  storeMark(patchNumber, cell, mark);
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(subgroup_invocation_id) lane: u32) {
  if (!isRunning()) { return; }
  usePatch(patches[workgroup.z]);
  ownLane = lane;
  let column = i32(workgroup.x * ${columnsPerSubgroup(lanes)}u + lane) - 1 - RING;
  let isWanted = (lane > 0u) & (lane < LANES - 1u) & (column <= launch.cells.x);
  let firstRow = i32(workgroup.y) * launch.rows - RING;
  var below = Row();
  var farBelow = Row();
  for (var j = firstRow - RUN_UP; j <= min(firstRow + launch.rows - 1, launch.cells.y); j++) {
    let cell = vec2i(min(column, launch.cells.x + 2), j);
    let row = rowAbove(cell, below);
    if (j >= firstRow) { proposeSlot(i32(workgroup.z), cell, isWanted, row, below, farBelow); }
    farBelow = below;
    below = row;
  }
  reportTally(tally);
}
`;
}
