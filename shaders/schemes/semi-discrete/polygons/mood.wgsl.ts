import { SETTINGS } from '../../../../src/schemes/semi-discrete/polygons/settings.js';
import { contactFunctions } from '../../../numerics/limiting/contacts.wgsl.js';
import { float, unroll, wgsl } from '../../../template.js';
import { forCorners, forPointSlots, forSlots, type Design } from './design.js';
import { averageFunction } from './fluxes.wgsl.js';
import { WORKGROUP_SIZE } from './tables.wgsl.js';

/** The cheap tests that every point takes. They only mark, so smooth flow pays for nothing else. */
export function moodFunctions({ equation, hasContacts }: Design): string {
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

fn isKinked(jump: f32, density: f32) -> bool { return ${hasContacts} && jump > ${float(SETTINGS.kinkOfDensity)} * density; }

// A wider range only raises the threshold, so an edge that is smooth by its own three points makes no cell rough.
fn noteJump(edge: u32, first: State, middle: State, last: State, jump: State) -> u32 {
  let values = monitor(middle);
  let moved = abs(monitor(middle + ${float(SETTINGS.probe)} * jump) - values);
  let jumps = (moved - 4.0 * EPSILON * monitorScale(middle)) * ${float(1 / SETTINGS.probe)};
  let range = widenRange(widenRange(Range(values, values), monitor(first)), monitor(last));
  if (!any(isRough(jumps, range)) && !isKinked(jumps.x, values.x)) { return 0u; }
  ${unroll(count, (q) => `marks.words[tables.jumps + ${count}u * edge + ${q}u] = bitcast<u32>(jumps[${q}]);`)}
  return SUSPECT;
}

fn settle(point: u32, state: State, change: State, mark: u32) -> State {
  let isLost = !isSafe(state + change) | outrunsCells(state + change, point);
  marks.words[point] = mark | select(0u, REPLACED, isLost);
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

const lowCrossingFunction = wgsl`
fn lowCrossing(index: u32) -> Crossing {
  let edge = edgeAt(index);
  if (edge.right >= ON_BOUNDARY) { return storedCrossing(tables.boundaryFluxes + edge.right - ON_BOUNDARY); }
  let point = tables.firstMiddle + index;
  let low = rusanov(averageAt(2u * edge.left + 1u), averageAt(2u * edge.right + 1u), input[point], edge.normal, siteOf(point));
  return scaleCrossing(low, edge.size);
}
`;

/** The share of its third-order fluxes with which a cell keeps its density in range, if it is at a contact. */
function contactFunction({ equation }: Design): string {
  return wgsl`
${contactFunctions(equation.size)}
${lowCrossingFunction}

// What the first-order flux through a side adds to the density, and what third order adds to that.
fn densityGains(cell: u32, corner: u32) -> vec2f {
  let low = densityOf(lowCrossing(edgeOf(corner)).flux);
  let high = densityOf(storedCrossing(edgeOf(corner)).flux);
  return -stepOf(cell) * inverseArea(cell) * signOf(corner) * vec2f(low, high - low);
}

fn shareAtContact(cell: u32) -> f32 {
  let corners = cornersOf(cell);
  var kink = 0.0;
  for (var corner = corners.x; corner < corners.y; corner++) {
    if ((marks.words[middleOf(corner)] & SUSPECT) == 0u) { continue; }
    let jump = bitcast<f32>(marks.words[tables.jumps + ${equation.monitored.length}u * edgeOf(corner)]);
    if (isKinked(jump, densityOf(input[middleOf(corner)]))) { kink = max(kink, jump); }
  }
  if (kink == 0.0) { return 1.0; }
  let density = densityOf(input[cell]);
  var firstOrderDensity = density;
  var bounds = clearBounds();
  var extremes = vec2f(0.0);
  for (var corner = corners.x; corner < corners.y; corner++) {
    let point = vertexOf(corner);
    ${forPointSlots('include(&bounds, input[cellOf(slot >> 1u)]);')}
    let gains = densityGains(cell, corner);
    firstOrderDensity += gains.x;
    addCorrection(&bounds, gains.y);
    extremes = vec2f(min(extremes.x, gains.y), max(extremes.y, gains.y));
  }
  if (!isAtContact(bounds, density, kink > ${float(SETTINGS.kinkOfRange)} * (bounds.greatest.x - bounds.least.x))) { return 1.0; }
  // The largest correction of each sign gets the smallest share.
  return min(contactShare(bounds, extremes.x, firstOrderDensity), contactShare(bounds, extremes.y, firstOrderDensity));
}
`;
}

/**
 * Notes the points that leave their range in a quantity in which a cell is rough, and flags that cell. A cell writes
 * its own words only: one for each corner, with a bit for the vertex and one for the midpoint after it.
 */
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

${design.hasContacts ? contactFunction(design) : 'fn shareAtContact(cell: u32) -> f32 { return 1.0; }'}

fn inspect(cell: u32) {
  ${forCorners(design, 'marks.words[tables.strayPoints + corner] = 0u;')}
  let rough = findRoughness(cell);
  if (any(rough)) {
    ${forSlots(`
      let point = pointOf(slot);
      let values = monitor(start[point] + (output[point] - start[point]) * (1.0 / stage.weight));
      let range = rangeAt(point);
      let slack = ${float(SETTINGS.rangeSlack)} * scaleOf(range);
      if (any(rough & ((values < range.low - slack) | (values > range.high + slack)))) {
        marks.words[tables.strayPoints + (slot >> 1u)] |= 1u << (slot & 1u);
        setLowOrder(cell, 1.0);
      }`)}
  }
  if (lowOrderOf(cell) < 1.0) { setLowOrder(cell, max(lowOrderOf(cell), 1.0 - shareAtContact(cell))); }
  if (lowOrderOf(cell) > 0.0) { reportLimited(1u); }
}
${queueEntry('inspect')}
`;
}

/** Redoes the flagged cells, their neighbours and the marked points. Of the flagged cells around each, the first does it. */
export function mendKernel(design: Design): string {
  return wgsl`
${averageFunction(design)}
${lowCrossingFunction}

fn limitedCrossing(index: u32) -> Crossing {
  let edge = edgeAt(index);
  let isOuter = edge.right >= ON_BOUNDARY;
  let share = max(lowOrderOf(cellOf(edge.left)), lowOrderOf(cellOf(select(edge.right, edge.left, isOuter))));
  let high = storedCrossing(index);
  if (share == 0.0) { return high; }
  return mixCrossings(high, lowCrossing(index), share);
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

// The corner across a corner's edge, or ON_BOUNDARY and more.
fn twinOf(corner: u32) -> u32 {
  let edge = edgeAt(edgeOf(corner));
  return select(edge.left, edge.right, edge.left == corner);
}

fn firstCornerBesideFlag(cell: u32) -> u32 {
  let corners = cornersOf(cell);
  var corner = corners.x;
  for (; corner < corners.y; corner++) {
    let twin = twinOf(corner);
    if (twin < ON_BOUNDARY && lowOrderOf(cellOf(twin)) > 0.0) { break; }
  }
  return corner;
}

// Whether a point is to be replaced, and by the thread of this slot.
fn isReplacedFrom(ownSlot: u32) -> bool {
  let point = pointOf(ownSlot);
  var isMarked = (marks.words[point] & REPLACED) != 0u;
  var firstSlot = ownSlot;
  ${forPointSlots(`
    if (lowOrderOf(cellOf(slot >> 1u)) == 0.0) { continue; }
    firstSlot = min(firstSlot, slot);
    isMarked |= (marks.words[tables.strayPoints + (slot >> 1u)] & (1u << (slot & 1u))) != 0u;`)}
  return isMarked && firstSlot == ownSlot;
}

fn mend(cell: u32) {
  if (lowOrderOf(cell) == 0.0) { return; }
  let corners = cornersOf(cell);
  // The round after the last corner is the cell's own.
  for (var corner = corners.x; corner <= corners.y; corner++) {
    var other = cell;
    if (corner < corners.y) {
      let twin = twinOf(corner);
      if (twin >= ON_BOUNDARY) { continue; }
      other = cellOf(twin);
      if (lowOrderOf(other) > 0.0 || firstCornerBesideFlag(other) != twin) { continue; }
    }
    redoAverage(other);
  }
  ${forSlots('if (isReplacedFrom(slot)) { replacePoint(pointOf(slot)); }')}
}
${queueEntry('mend')}
`;
}
