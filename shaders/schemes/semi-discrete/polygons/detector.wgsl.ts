import { rangeTestFunctions } from '../../../numerics/limiting/range-test.wgsl.js';
import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `Detector`. Every edge takes `noteJump`, and only the cells that it marks take the other tests. */
export function detectorFunctions({ equation, hasContacts }: Design): string {
  return wgsl`
${rangeTestFunctions}
const MONITORED = ${equation.monitored.length}u;

fn scaleOf(range: Range) -> vec4f {
  let magnitudes = select(max(-range.least, range.greatest), tables.spans, tables.spans > vec4f());
  return select(magnitudes, range.least, IS_POSITIVE);
}

fn isRough(jumps: vec4f, range: Range) -> vec4<bool> {
  return jumps > ROUGH_OF_SCALE * scaleOf(range) + ROUGH_OF_RANGE * (range.greatest - range.least);
}

fn isKinked(jump: f32, density: f32) -> bool { return ${hasContacts} && jump > KINK_OF_DENSITY * density; }

// A wider range only raises the threshold, so an edge that is smooth by its own three points makes no cell rough.
fn noteJump(edge: u32, first: State, middle: State, last: State, jump: State) -> u32 {
  let values = monitor(middle);
  let moved = abs(monitor(middle + PROBE * jump) - values);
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

const EMPTY = Range(vec4f(3e38), vec4f(-3e38));

fn includeCell(given: Range, cell: u32) -> Range {
  var range = widened(given, monitor(input[cell]));
  let slots = slotsOf(cell);
  for (var slot = slots.x; slot < slots.y; slot++) { range = widened(range, monitor(input[pointOf(slot)])); }
  return range;
}

fn rangeAt(point: u32) -> Range {
  var range = EMPTY;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) { range = includeCell(range, cellOf(slotOf(entry) >> 1u)); }
  return range;
}

fn findRoughness(cell: u32) -> vec4<bool> {
  var jumps = vec4f();
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) { jumps = max(jumps, notedJumps(corners.x + side)); }
  var range = includeCell(EMPTY, cell);
  for (var corner = corners.x; corner < corners.y && any(isRough(jumps, range)); corner++) {
    let around = rangeAt(vertexOf(corner));
    range = Range(min(range.least, around.least), max(range.greatest, around.greatest));
  }
  return isRough(jumps, range);
}

// In which quantities the forward Euler step of a point leaves the range of its cells.
fn strays(point: u32) -> vec4<bool> {
  let values = monitor(start[point] + (output[point] - start[point]) * (1.0 / stage.weight));
  let range = rangeAt(point);
  let slack = slackOf(0.0, POINT_PLATEAU, range, scaleOf(range));
  return !isWithin(values, Range(range.least - slack, range.greatest + slack));
}
`;
}
