import { linkCorners, NONE } from './edges.js';
import { measurePolygon } from './geometry.js';
import type { UnstructuredMesh } from './mesh.js';

/** Beyond this angle of the domain at a boundary node, its cell would hardly be star-shaped. */
const WIDEST_ANGLE = 1.25 * Math.PI;

/**
 * The polygons that join the centroids of the cells around each node (Abgrall, Boscheri and Liu 2025, §4). On the
 * boundary they take in the middles of the edges and the node itself; at a re-entrant corner the polygon is cut in two.
 */
export function dualMesh(mesh: UnstructuredMesh): UnstructuredMesh {
  const { cells, next, twins, find } = linkCorners(mesh);
  const previous = new Uint32Array(next.length);
  next.forEach((corner, before) => (previous[corner] = before));
  const places: number[] = [];
  const addNode = (x: number, y: number): number => places.push(x, y) / 2 - 1;
  const centroid = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellStarts.length - 1; cell++) {
    measurePolygon(centroid, mesh, cell);
    addNode(centroid[0], centroid[1]);
  }
  const coordinate = (corner: number, axis: number): number => mesh.nodes[2 * mesh.cellNodes[corner] + axis];
  // Both are kept by the boundary corner that starts at the node, or runs along the edge.
  const ends = new Map<number, number>();
  const middles = new Map<number, number>();
  twins.forEach((twin, corner) => {
    if (twin !== NONE) return;
    const [x, y] = [0, 1].map((axis) => (coordinate(corner, axis) + coordinate(next[corner], axis)) / 2);
    ends.set(corner, addNode(coordinate(corner, 0), coordinate(corner, 1)));
    middles.set(corner, addNode(x, y));
  });

  const cellNodes: number[] = [];
  const cellStarts = [0];
  const addCell = (nodes: readonly number[]): void => void cellStarts.push(cellNodes.push(...nodes));
  const isDone = new Uint8Array(next.length);
  const walk = (first: number): { ring: number[]; last: number } => {
    const ring: number[] = [];
    let last = first;
    for (let corner = first; corner !== NONE && !isDone[corner]; corner = twins[previous[corner]]) {
      isDone[corner] = 1;
      ring.push(cells[corner]);
      last = corner;
    }
    return { ring, last };
  };

  const arrivals = new Map<number, number>();
  for (const [corner, node] of ends) {
    const { ring, last } = walk(corner);
    arrivals.set(previous[last], node);
    const rim = [middles.get(corner)!, ...ring, middles.get(previous[last])!];
    const bearings = rim.map((to) =>
      Math.atan2(places[2 * to + 1] - places[2 * node + 1], places[2 * to] - places[2 * node]),
    );
    const angles = bearings.map((bearing) => (bearing - bearings[0] + 2 * Math.PI) % (2 * Math.PI));
    const opening = angles.at(-1)! || 2 * Math.PI;
    if (opening <= WIDEST_ANGLE) {
      addCell([node, ...rim]);
      continue;
    }
    const misses = angles.map((angle) => Math.abs(angle - opening / 2));
    const cut = misses.indexOf(Math.min(...misses));
    addCell([node, ...rim.slice(0, cut + 1)]);
    addCell([node, ...rim.slice(cut)]);
  }
  for (let corner = 0; corner < next.length; corner++) if (!isDone[corner]) addCell(walk(corner).ring);

  const groups = mesh.groups.map((group) => {
    const edges = new Uint32Array(2 * group.edges.length);
    for (let k = 0; k < group.edges.length; k += 2) {
      const corner = find(group.edges[k], group.edges[k + 1]);
      edges.set([ends.get(corner)!, middles.get(corner)!, middles.get(corner)!, arrivals.get(corner)!], 2 * k);
    }
    return { ...group, edges };
  });
  return {
    kind: 'polygons',
    nodes: Float64Array.from(places),
    cellStarts: Uint32Array.from(cellStarts),
    cellNodes: Uint32Array.from(cellNodes),
    groups,
  };
}
