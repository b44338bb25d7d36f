import { wgsl } from '../../template.js';

/** For patches whose y is the distance from an axis. */
export const patchRings: string = wgsl`
// The cells that would fit between the axis and the middle of a row.
fn radiusInCells(row: i32) -> f32 { return ownPatch.gridCorner.y / ownPatch.cellSize.y + f32(ownPatch.first.y + row) + 0.5; }

// What the centre value of a ring lacks beside that of a plane cell with the same average and points.
fn centreLean(curvature: f32, sw: State, s: State, se: State, nw: State, n: State, ne: State) -> State {
  return (curvature / 32.0) * (((nw - sw) + (ne - se)) + 4.0 * (n - s));
}
`;
