import { SETTINGS } from '../../../src/schemes/unstructured/settings.js';
import { float, unroll, wgsl } from '../../template.js';
import { forCorners, forPointSlots, forSlots, type Design } from './design.js';
import { averageFunction } from './fluxes.wgsl.js';
import { WORKGROUP_SIZE } from './tables.wgsl.js';

/** The cheap tests that every point takes. They only mark, so smooth flow pays for nothing else. */
export function moodFunctions({ equation }: Design): string {
  const count = equation.monitored.length;
  return wgsl`
struct Range { low: vec4f, high: vec4f }

fn widenRange(range: Range, values: vec4f) -> Range { return Range(min(range.low, values), max(range.high, values)); }

fn scaleOf(range: Range) -> vec4f {
  let magnitudes = select(max(-range.low, range.high), tables.scales, tables.scales > vec4f());
  return select(magnitudes, range.low, vec4u(0u, 1u, 2u, 3u) < vec4u(${equation.positiveCount}u));
}

fn isRough(jumps: vec4f, range: Range) -> vec4<bool> {
  return jumps > ${float(SETTINGS.roughScale)} * scaleOf(range) + ${float(SETTINGS.roughRange)} * (range.high - range.low);
}

// A wider range only raises the threshold, so an edge that is smooth by its own three points makes no cell rough.
fn noteJump(edge: u32, first: State, middle: State, last: State, jump: State) -> u32 {
  let values = monitor(middle);
  let moved = abs(monitor(middle + ${float(SETTINGS.probe)} * jump) - values);
  let jumps = (moved - 4.0 * EPSILON * monitorScale(middle)) * ${float(1 / SETTINGS.probe)};
  if (!any(isRough(jumps, widenRange(widenRange(Range(values, values), monitor(first)), monitor(last))))) { return 0u; }
  ${unroll(count, (q) => `marks.words[tables.jumps + ${count}u * edge + ${q}u] = bitcast<u32>(jumps[${q}]);`)}
  return SUSPECT;
}

fn settle(point: u32, state: State, change: State, mark: u32) -> State {
  let isLost = !isSafe(state + change) | outrunsCells(state + change, point);
  marks.words[point] = mark | select(0u, REPLACED, isLost);
  if (isLost) { ${forPointSlots('setLowOrder(cellOf(slot >> 1u), 1.0);')} }
  return combine(point, state, change);
}
`;
}

/** An entry point whose few threads share the queued cells among them. */
function queueEntry(call: string): string {
  return wgsl`
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  if (!isRunning()) { return; }
  let queued = atomicLoad(&marks.queued);
  for (var k = invocation.x; k < queued; k += workgroups.x * ${WORKGROUP_SIZE}u) { ${call}(marks.words[tables.queue + k]); }
}
`;
}

/** Marks the points that leave their range in a quantity in which a cell is rough, and flags that cell. */
export function inspectKernel(design: Design): string {
  const count = design.equation.monitored.length;
  const storedJump = (q: number): string =>
    q < count ? `bitcast<f32>(marks.words[tables.jumps + ${count}u * edgeOf(corner) + ${q}u])` : '0.0';
  return wgsl`
const EMPTY = Range(vec4f(3e38), vec4f(-3e38));

fn includeCell(given: Range, cell: u32) -> Range {
  var range = widenRange(given, monitor(input[cell]));
  ${forSlots('range = widenRange(range, monitor(input[pointOf(slot)]));')}
  return range;
}

fn rangeAt(point: u32) -> Range {
  var range = EMPTY;
  ${forPointSlots('range = includeCell(range, cellOf(slot >> 1u));')}
  return range;
}

fn findRoughness(cell: u32) -> vec4<bool> {
  var jumps = vec4f();
  ${forCorners(design, `if ((marks.words[middleOf(corner)] & SUSPECT) != 0u) { jumps = max(jumps, vec4f(${unroll(4, storedJump, ', ')})); }`)}
  var range = includeCell(EMPTY, cell);
  let corners = cornersOf(cell);
  for (var corner = corners.x; corner < corners.y && any(isRough(jumps, range)); corner++) {
    let around = rangeAt(vertexOf(corner));
    range = Range(min(range.low, around.low), max(range.high, around.high));
  }
  return isRough(jumps, range);
}

fn inspect(cell: u32) {
  let rough = findRoughness(cell);
  if (any(rough)) {
    ${forSlots(`
      let point = pointOf(slot);
      let values = monitor(start[point] + (output[point] - start[point]) * (1.0 / stage.weight));
      let range = rangeAt(point);
      let slack = ${float(SETTINGS.rangeSlack)} * scaleOf(range);
      if (any(rough & ((values < range.low - slack) | (values > range.high + slack)))) {
        marks.words[point] |= REPLACED;
        setLowOrder(cell, 1.0);
      }`)}
  }
  if (lowOrderOf(cell) > 0.0) { reportLimited(1u); }
}
${queueEntry('inspect')}
`;
}

/** Redoes the flagged cells, their neighbours and the marked points. Threads that meet write the same bits. */
export function mendKernel(design: Design): string {
  return wgsl`
${averageFunction(design)}

fn limitedCrossing(index: u32) -> Crossing {
  let edge = edgeAt(index);
  let isOuter = edge.right >= ON_BOUNDARY;
  let share = max(lowOrderOf(cellOf(edge.left)), lowOrderOf(cellOf(select(edge.right, edge.left, isOuter))));
  let high = storedCrossing(index);
  if (share == 0.0) { return high; }
  if (isOuter) { return mixCrossings(high, storedCrossing(tables.boundaryFluxes + edge.right - ON_BOUNDARY), share); }
  let point = tables.firstMiddle + index;
  let low = rusanov(averageAt(2u * edge.left + 1u), averageAt(2u * edge.right + 1u), input[point], edge.normal, siteOf(point));
  return mixCrossings(high, scaleCrossing(low, edge.size), share);
}

fn redoAverage(cell: u32) {
  var leaving: Crossing;
  let corners = cornersOf(cell);
  for (var corner = corners.x; corner < corners.y; corner++) {
    let crossing = scaleCrossing(limitedCrossing(edgeOf(corner)), signOf(corner));
    leaving = Crossing(leaving.flux + crossing.flux, leaving.field + crossing.field);
  }
  updateAverage(cell, input[cell], leaving);
}

// A point takes the mean of its cells' old averages, weighted by the inverse of their distance.
fn replacePoint(point: u32) {
  var sum = State();
  var total = 0.0;
  ${forPointSlots(`
    let weight = 1.0 / length(slotPlace(slot));
    sum += weight * averageAt(slot);
    total += weight;`)}
  output[point] = combine(point, input[point], sum * (1.0 / total) - input[point]);
}

fn mend(cell: u32) {
  if (lowOrderOf(cell) == 0.0) { return; }
  let corners = cornersOf(cell);
  // The round after the last corner is the cell's own.
  for (var corner = corners.x; corner <= corners.y; corner++) {
    var other = cell;
    if (corner < corners.y) {
      let edge = edgeAt(edgeOf(corner));
      let twin = select(edge.left, edge.right, edge.left == corner);
      if (twin >= ON_BOUNDARY) { continue; }
      other = cellOf(twin);
      if (lowOrderOf(other) > 0.0) { continue; }
    }
    redoAverage(other);
  }
  ${forSlots('if ((marks.words[pointOf(slot)] & REPLACED) != 0u) { replacePoint(pointOf(slot)); }')}
}
${queueEntry('mend')}
`;
}
