import { wgsl } from '../../../template.js';
import { contactFunction } from './contact.wgsl.js';
import { diffuses, type Design } from './design.js';
import { detectorFunctions } from './detector.wgsl.js';
import { averageFunction } from './fluxes.wgsl.js';
import { outflowWeight } from './rings.wgsl.js';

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

/** A job whose few threads share the queued cells among them. */
function overQueue(name: string): string {
  return wgsl`
fn ${name}Queue(thread: u32) {
  let queued = atomicLoad(&marks.queued);
  for (var k = thread; k < queued; k += tables.queueThreads) { ${name}(marks.words[tables.queue + k]); }
}
`;
}

/**
 * Notes the points that leave their range in a quantity in which a cell is rough, and flags that cell. A cell writes
 * its own words only: one for each corner, with four bits for the vertex and four for the midpoint after it.
 */
export function inspectFunction(design: Design): string {
  return wgsl`
${design.hasContacts ? contactFunction(design) : 'fn shareAtContact(cell: u32) -> f32 { return 1.0; }'}

fn inspect(cell: u32) {
  let corners = cornersOf(cell);
  let rough = findRoughness(cell);
  for (var corner = corners.x; corner < corners.y; corner++) {
    let strays = marks.words[tables.strayPoints + corner] & (rough | (rough << 4u));
    marks.words[tables.strayPoints + corner] = strays;
    if (strays != 0u) { setLowOrder(cell, 1.0); }
  }
  if (lowOrderOf(cell) < 1.0) { setLowOrder(cell, max(lowOrderOf(cell), 1.0 - shareAtContact(cell))); }
  tally.limited += u32(isOwn(cell) & (lowOrderOf(cell) > 0.0));
}
${overQueue('inspect')}
`;
}

/** Redoes the flagged cells, their neighbours and the marked points. Of the flagged cells around each, the first does it. */
export function mendFunction(design: Design): string {
  return wgsl`
${averageFunction(design)}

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
    let crossing = scaleCrossing(limitedCrossing(edgeOf(corner)), ${outflowWeight(design)});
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
  let result = combine(point, input[point], sum * (1.0 / total) - input[point]);
  output[point] = ${diffuses(design) ? 'holdReplaced(result, point)' : 'result'};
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
    isMarked |= (marks.words[tables.strayPoints + (slot >> 1u)] & (15u << (4u * (slot & 1u)))) != 0u;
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
${overQueue('mend')}
`;
}
