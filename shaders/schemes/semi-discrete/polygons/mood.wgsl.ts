import { wgsl } from '../../../template.js';
import { contactFunction } from './contact.wgsl.js';
import type { Design } from './design.js';
import { detectorFunctions } from './detector.wgsl.js';
import { averageFunction, lowCrossingFunction } from './fluxes.wgsl.js';
import { WORKGROUP_SIZE } from './tables.wgsl.js';

/** The cheap tests that every point takes. They only mark, so smooth flow pays for nothing else. */
export function moodFunctions(design: Design): string {
  return wgsl`
${detectorFunctions(design)}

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

/**
 * Notes the points that leave their range in a quantity in which a cell is rough, and flags that cell. A cell writes
 * its own words only: one for each corner, with a bit for the vertex and one for the midpoint after it.
 */
export function inspectKernel(design: Design): string {
  return wgsl`
${design.hasContacts ? contactFunction(design) : 'fn shareAtContact(cell: u32) -> f32 { return 1.0; }'}

fn inspect(cell: u32) {
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) { marks.words[tables.strayPoints + corners.x + side] = 0u; }
  let rough = findRoughness(cell);
  if (any(rough)) {
    let slots = slotsOf(cell);
    for (var slot = slots.x; slot < slots.y; slot++) {
      if (any(rough & strays(pointOf(slot)))) {
        marks.words[tables.strayPoints + (slot >> 1u)] |= 1u << (slot & 1u);
        setLowOrder(cell, 1.0);
      }
    }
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
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    let weight = 1.0 / length(slotPlace(slot));
    sum += weight * averageAt(slot);
    total += weight;
  }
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
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    if (lowOrderOf(cellOf(slot >> 1u)) == 0.0) { continue; }
    firstSlot = min(firstSlot, slot);
    isMarked |= (marks.words[tables.strayPoints + (slot >> 1u)] & (1u << (slot & 1u))) != 0u;
  }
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
  let slots = slotsOf(cell);
  for (var slot = slots.x; slot < slots.y; slot++) { if (isReplacedFrom(slot)) { replacePoint(pointOf(slot)); } }
}
${queueEntry('mend')}
`;
}
