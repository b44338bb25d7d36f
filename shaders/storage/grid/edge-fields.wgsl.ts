import { wgsl } from '../../template.js';

/** The twins of src/storage/grid/edge-fields.ts. They read the binding with the given name. */
export const edgeFieldFunctions = (nodes: string): string => wgsl`
fn fieldAt(kind: i32, slot: i32, di: i32, dj: i32) -> vec2f { return solenoidalField(${nodes}[indexOf(kind, slot, di, dj)]); }

// Of the west edge of a slot for axis 0, and of its south edge for axis 1.
fn meanAt(slot: i32, axis: i32) -> f32 {
  return edgeMean(fieldAt(CORNER, slot, 0, 0)[axis], fieldAt(WEST + axis, slot, 0, 0)[axis], fieldAt(CORNER, slot, axis, 1 - axis)[axis]);
}

// From a cell's corners, and the normal fields at its west, east, south and north midpoint.
fn fieldWithin(sw: vec2f, se: vec2f, nw: vec2f, ne: vec2f, midpoints: vec4f, extraTwist: vec2f) -> vec2f {
  let inX = edgeMean(sw.x, midpoints.x, nw.x) + edgeMean(se.x, midpoints.y, ne.x);
  let inY = edgeMean(sw.y, midpoints.z, se.y) + edgeMean(nw.y, midpoints.w, ne.y);
  let twist = ((ne - nw) - (se - sw)).yx + extraTwist;
  return 0.5 * vec2f(inX, inY) + (1.0 / 12.0) * (ownPatch.cellSize / ownPatch.cellSize.yx) * twist;
}

fn averageField(slot: i32, extraTwist: vec2f) -> vec2f {
  let midpoints = vec4f(fieldAt(WEST, slot, 0, 0).x, fieldAt(WEST, slot, 1, 0).x, fieldAt(SOUTH, slot, 0, 0).y, fieldAt(SOUTH, slot, 0, 1).y);
  return fieldWithin(fieldAt(CORNER, slot, 0, 0), fieldAt(CORNER, slot, 1, 0), fieldAt(CORNER, slot, 0, 1), fieldAt(CORNER, slot, 1, 1), midpoints, extraTwist);
}
`;
