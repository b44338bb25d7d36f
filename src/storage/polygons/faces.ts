import type { AddressedFace } from '../../numerics/gauges/gpu-loads.js';
import type { GaugePlan, Point } from '../../solver/gauges.js';
import type { Layout } from './layout.js';

/** The faces of the boundaries that a plan names. An address is the edge, and its index among those on a boundary. */
export function facesOf(layout: Layout, { boundaries }: GaugePlan): AddressedFace[] {
  const { mesh, boundaryEdges, edgeCorners, edgeGroups, next } = layout;
  const place = (corner: number): Point => [
    mesh.nodes[2 * mesh.cellNodes[corner]],
    mesh.nodes[2 * mesh.cellNodes[corner] + 1],
  ];
  return boundaries.flatMap((name, boundary) =>
    [...boundaryEdges].flatMap((edge, index) => {
      if (mesh.groups[edgeGroups[edge]].name !== name || layout.isBorrowed?.[layout.firstMiddle + edge]) return [];
      return { boundary, from: place(edgeCorners[edge]), to: place(next[edgeCorners[edge]]), address: [edge, index] };
    }),
  );
}
