import { wgsl } from '../../template.js';
import { edgeFieldFunctions } from '../grid/edge-fields.wgsl.js';
import { leafEntry } from './links.wgsl.js';

/** The twins of src/storage/forest/reference/edge-fields.ts. They follow `linkFunctions`, and work on `output`. */

const linkedSlot = wgsl`
fn linkedSlot(link: i32, cell: vec2i) -> i32 { return leafOf(link) * SLOTS_PER_PATCH + (cell.y + GHOSTS) * PITCH + cell.x + GHOSTS; }
`;

/** A thread takes a corner on the border. What the stage has noted of it goes along. */
export const shareCornersKernel: string = wgsl`
${linkedSlot}
${leafEntry('4 * SIDE')}
  let along = thread % SIDE;
  let side = thread / SIDE;
  let first = select(vec2i(along, 0), vec2i(SIDE, along), (side & 1) == 1);
  let cell = select(first, SIDE - first, side > 1);
  let link = linkAt(2 * cell);
  if (link == 0) { return; }
  let owner = linkedSlot(link, relativeTo(link, 2 * cell) >> vec2u(u32(relationOf(link) == SAME)));
  for (var k = 0; k < 3; k++) {
    let plane = array(ELECTRIC, CORNER_SHIFTS, CORNER_SHIFTS + 1)[k];
    words[indexOf(plane, slotOf(cell), 0, 0)] = words[indexOf(plane, owner, 0, 0)];
  }
  output[indexOf(CORNER, slotOf(cell), 0, 0)] = output[indexOf(CORNER, owner, 0, 0)];
}
`;

/** Defines `extraTwist`, after `edgeFieldFunctions`. */
export const twistFromFiner: string = wgsl`
${linkedSlot}
fn twistAlong(cell: vec2i, axis: i32) -> f32 {
  let across = cell[1 - axis];
  if (across > 0 && across < SIDE - 1) { return 0.0; }
  let outward = select(-1, 1, across > 0);
  let place = 2 * cell + 1 + outward * vec2i(axis, 1 - axis);
  let link = linkAt(place);
  if (relationOf(link) != FINER) { return 0.0; }
  let middle = linkedSlot(link, relativeTo(link, place));
  let step = select(PITCH, 1, axis == 0);
  let halves = meanAt(middle, 1 - axis) - meanAt(middle - step, 1 - axis);
  let ends = fieldAt(CORNER, middle + step, 0, 0) - fieldAt(CORNER, middle - step, 0, 0);
  return f32(outward) * (1.5 * halves - 0.75 * ends[1 - axis]);
}

fn extraTwist(cell: vec2i) -> vec2f {
  ownLeaf = ownPatch.origin / SLOTS_PER_PATCH;
  return vec2f(twistAlong(cell, 0), twistAlong(cell, 1));
}
`;

/** A thread takes four siblings. They need `solidsAt`. */
export const levelSiblingsKernel: string = wgsl`
${edgeFieldFunctions('output')}

fn outflowOf(slot: i32) -> f32 {
  return dot(ownPatch.cellSize.yx, vec2f(meanAt(slot + 1, 0) - meanAt(slot, 0), meanAt(slot + PITCH, 1) - meanAt(slot, 1)));
}

fn moveEdge(slot: i32, axis: i32, near: f32, far: f32) {
  let index = indexOf(WEST + axis, slot, 0, 0);
  let value = solenoidalField(output[index])[axis] + 1.5 * (3.0 * near + far) / (8.0 * ownPatch.cellSize[1 - axis]);
  output[index] = replaceNormalField(output[index], vec2f(vec2i(1 - axis, axis)), value);
}

${leafEntry('SIDE * SIDE / 4')}
  let slot = slotOf(2 * vec2i(thread % (SIDE / 2), thread / (SIDE / 2)));
  if (levelOfPatch() == 0 || isBuried(AVERAGE, solidsAt(slot))) { return; }
  let sw = outflowOf(slot);
  let se = outflowOf(slot + 1);
  let nw = outflowOf(slot + PITCH);
  let ne = outflowOf(slot + PITCH + 1);
  moveEdge(slot + 1, 0, se - sw, ne - nw);
  moveEdge(slot + PITCH + 1, 0, ne - nw, se - sw);
  moveEdge(slot + PITCH, 1, nw - sw, ne - se);
  moveEdge(slot + PITCH + 1, 1, ne - se, nw - sw);
}
`;
