import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wgsl } from '../../../template.js';

/** What a stage needs where y is the distance from an axis. */
export function gridRingFunctions({ isAxisymmetric, wallSides }: Design): string {
  if (!isAxisymmetric) return '';
  return wgsl`
// A cell's height over its radius. The image of a cell in a wall leans the other way, and no ghost lies nearer to the
// axis than the first row.
fn ringCurvature(j: i32) -> f32 {
  let walls = ${wallSides}u & ownPatch.boundarySides;
  let above = select(j, 2 * ownPatch.cells.y - 1 - j, (j >= ownPatch.cells.y) & ((walls & 8u) != 0u));
  let row = select(above, -1 - j, (j < 0) & ((walls & 4u) != 0u));
  return select(-1.0, 1.0, row == j) / max(radiusInCells(row), 0.5);
}

// The same for the cell below an edge across y, and for the cells beside one across x.
fn curvatureAtEdge(site: vec3f, normal: vec2f) -> f32 { return 1.0 / max(site.y / ownPatch.cellSize.y - 0.5 * abs(normal.y), 0.5); }

// The share by which the ring of a point widens in a step. On the axis v/y is the slope of v.
fn widening(point: Stencil, isHigh: bool) -> f32 {
  let far = radialVelocity(point.y.farAhead);
  let onAxis = stepOverSize().y * select(far, 4.0 * radialVelocity(point.y.ahead) - far, isHigh);
  return select(onAxis, ownStep() * radialVelocity(point.own) / max(point.site.y, ON_AXIS), point.site.y > ON_AXIS);
}
`;
}
