import type { BoundaryTable } from '../../../numerics/boundaries/boundary-table.js';
import type { Layout } from '../../../storage/polygons/layout.js';
import { SETTINGS } from './settings.js';

/**
 * Per edge, the share of a gradient's jump that MOOD counts in a flow with diffusion. It is less in flat cells, and none in
 * those that touch a no-slip wall: at first order no boundary layer could form there, so they would stay flagged for good.
 */
export function measureJumpShares(layout: Layout, boundary: BoundaryTable): Float64Array {
  const { edgeCorners, cornerEdges, boundaryEdges, slotPoints, offsets, next, inradii, firstMiddle, cells, mesh } =
    layout;
  const shares = Float64Array.from(edgeCorners, (corner, edge) => {
    const [dx, dy] = [0, 1].map((axis) => offsets[2 * next[corner] + axis] - offsets[2 * corner + axis]);
    return Math.min((SETTINGS.jumpReach * inradii[firstMiddle + edge]) / Math.hypot(dx, dy), 1);
  });
  const isHeld = new Uint8Array(firstMiddle);
  boundaryEdges.forEach((edge, index) => {
    if (!boundary.holdsFlow(3 * index + 1, 0)) return;
    isHeld[slotPoints[2 * edgeCorners[edge]]] = isHeld[slotPoints[2 * next[edgeCorners[edge]]]] = 1;
  });
  cells.forEach((cell, corner) => {
    if (!isHeld[slotPoints[2 * corner]]) return;
    for (const edge of cornerEdges.subarray(mesh.cellStarts[cell], mesh.cellStarts[cell + 1])) shares[edge] = 0;
  });
  return shares;
}
