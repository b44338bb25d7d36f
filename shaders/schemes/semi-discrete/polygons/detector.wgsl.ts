import { rangeTestFunctions } from '../../../numerics/limiting/range-test.wgsl.js';
import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `Detector`. Every edge takes `noteJump`, and only the cells that it marks take the other tests. */
export function detectorFunctions({ equation, hasContacts, isTransported }: Design): string {
  return wgsl`
${rangeTestFunctions}
const LENIENCY = ${isTransported ? 'TRANSPORT_LENIENCY' : '1f'};
const MONITORED = ${equation.monitored.length}u;

fn scaleOf(range: Range) -> vec4f {
  let magnitudes = select(max(-range.least, range.greatest), tables.spans, tables.spans > vec4f());
  return select(magnitudes, LENIENCY * range.least, IS_POSITIVE);
}

fn isRough(jumps: vec4f, range: Range) -> vec4<bool> {
  return jumps > ROUGH_OF_SCALE * scaleOf(range) + ROUGH_OF_RANGE * (range.greatest - range.least);
}

fn isKinked(jump: f32, density: f32) -> bool { return ${hasContacts} && jump > LENIENCY * KINK_OF_DENSITY * density; }

// A wider range only raises the threshold, so an edge that is smooth by its own three points makes no cell rough.
fn noteJump(edge: u32, first: State, middle: State, last: State, jump: State) -> u32 {
  let values = monitor(middle);
  let moved = abs(monitor(middle + PROBE${equation.diffusion ? ' * number(tables.jumpShares + edge)' : ''} * jump) - values);
  let jumps = (moved - 4.0 * EPSILON * monitorScale(middle)) * (1.0 / PROBE);
  let range = widened(widened(Range(values, values), monitor(first)), monitor(last));
  if (!any(isRough(jumps, range)) && !isKinked(jumps.x, values.x)) { return 0u; }
  for (var q = 0u; q < MONITORED; q++) { marks.words[tables.jumps + MONITORED * edge + q] = bitcast<u32>(jumps[q]); }
  return SUSPECT;
}

// Those of the edge after a corner.
fn notedJumps(corner: u32) -> vec4f {
  var jumps = vec4f();
  if ((marks.words[middleOf(corner)] & SUSPECT) != 0u) {
    for (var q = 0u; q < MONITORED; q++) { jumps[q] = bitcast<f32>(marks.words[tables.jumps + MONITORED * edgeOf(corner) + q]); }
  }
  return jumps;
}

fn including(range: Range, unknown: u32) -> Range { return widened(range, monitor(input[unknown])); }

// Adds a corner's cell, but for the three points on the edge that starts there.
fn includeBeyond(given: Range, own: u32) -> Range {
  let cell = cellOf(own);
  let corners = cornersOf(cell);
  var range = including(given, cell);
  for (var side = 1u; side < sideCount(corners); side++) {
    let corner = select(own + side, own + side - sideCount(corners), own + side >= corners.y);
    range = including(range, middleOf(corner));
    if (side > 1u) { range = including(range, vertexOf(corner)); }
  }
  return range;
}

fn includeEdge(range: Range, corner: u32) -> Range {
  let edge = edgeAt(edgeOf(corner));
  return including(including(including(range, edge.start), middleOf(corner)), edge.end);
}

fn rangeAtVertex(point: u32) -> Range {
  let values = monitor(input[point]);
  var range = Range(values, values);
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let corner = slotOf(entry) >> 1u;
    range = includeBeyond(range, corner);
    // Otherwise the cell across this edge brings its points.
    if (isOnBoundary(point)) { range = includeEdge(range, corner); }
  }
  return range;
}

fn bitsOf(flags: vec4<bool>) -> u32 { return dot(vec4u(flags), vec4u(1u, 2u, 4u, 8u)); }

// In which quantities the forward Euler step of a point leaves the range of its cells.
fn strays(point: u32, range: Range) -> u32 {
  let values = monitor(start[point] + (output[point] - start[point]) * (1.0 / stage.weight));
  let slack = slackOf(0.0, POINT_PLATEAU, range, scaleOf(range));
  return bitsOf(!isWithin(values, Range(range.least - slack, range.greatest + slack)));
}

// The quantities in which a cell is rough, a bit each. If there are any, its corners' words tell in which their points stray.
fn findRoughness(cell: u32) -> u32 {
  var jumps = vec4f();
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) { jumps = max(jumps, notedJumps(corners.x + side)); }
  if (all(jumps == vec4f())) { return 0u; }
  let own = includeBeyond(includeEdge(Range(vec4f(3e38), vec4f(-3e38)), corners.x), corners.x);
  var range = own;
  for (var corner = corners.x; corner < corners.y && any(isRough(jumps, range)); corner++) {
    let atVertex = rangeAtVertex(vertexOf(corner));
    var atMiddle = own;
    if (twinOf(corner) < ON_BOUNDARY) { atMiddle = includeBeyond(own, twinOf(corner)); }
    marks.words[tables.strayPoints + corner] = strays(vertexOf(corner), atVertex) | (strays(middleOf(corner), atMiddle) << 4u);
    range = Range(min(range.least, atVertex.least), max(range.greatest, atVertex.greatest));
  }
  return bitsOf(isRough(jumps, range));
}
`;
}
