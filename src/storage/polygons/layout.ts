import { connect, type Connectivity } from '../../mesh/connectivity.js';
import { indicesWhere, NONE } from '../../mesh/edges.js';
import { boundingBox, cellCount, measurePolygon } from '../../mesh/geometry.js';
import type { UnstructuredMesh } from '../../mesh/mesh.js';
import type { BoundarySite } from '../../numerics/boundaries/boundary-table.js';
import { PERIODIC } from '../../numerics/boundaries/kind.js';
import { kindNamed } from '../../numerics/boundaries/table.js';
import type { Problem } from '../../solver/problem.js';

/**
 * The unknowns of a mesh, renumbered for locality: the cell averages, then the vertices, then the midpoints of the
 * edges. A slot is a point as one cell sees it: slot 2k is the vertex at corner k, and 2k + 1 the midpoint after it.
 */
export interface Layout extends Connectivity {
  readonly mesh: UnstructuredMesh;
  /** Per cell, its number in the problem's mesh. */
  readonly order: Uint32Array;
  readonly cellCount: number;
  /** The first of those that this rank answers for, and the one after its last. */
  readonly ownCells: readonly [number, number];
  /** In the layout of one rank: per unknown, whether another rank owns it. */
  readonly isBorrowed?: Uint8Array;
  readonly firstMiddle: number;
  readonly unknowns: number;
  readonly slotPoints: Uint32Array;
  /** x and y of each corner, from its cell's centroid. */
  readonly offsets: Float64Array;
  readonly areas: Float64Array;
  /** x and y of each unknown. */
  readonly places: Float64Array;
  /** Per unknown, the least of twice the area over the perimeter among its cells. */
  readonly inradii: Float64Array;
  readonly boundaryEdges: Uint32Array;
  /** Per boundary edge, the index of the one that ends where it starts. */
  readonly arrivals: Uint32Array;
  /** Per unknown. */
  readonly isOnBoundary: Uint8Array;
}

export function periodicGroups({ boundaries }: Problem): string[] {
  return [...boundaries].flatMap(([name, [rule]]) => (kindNamed(rule.kind).role === PERIODIC ? name : []));
}

/** The cells along Morton's curve through their first nodes. */
function localOrder(mesh: UnstructuredMesh): Uint32Array {
  const { x, y } = boundingBox(mesh);
  const scale = (2 ** 13 - 1) / Math.max(x[1] - x[0], y[1] - y[0]);
  const keys = new Float64Array(cellCount(mesh)).map((_, cell) => {
    const node = mesh.cellNodes[mesh.cellStarts[cell]];
    const column = (mesh.nodes[2 * node] - x[0]) * scale;
    const row = (mesh.nodes[2 * node + 1] - y[0]) * scale;
    let code = 0;
    for (let bit = 0; bit < 13; bit++) code |= ((column & (1 << bit)) << bit) | ((row & (1 << bit)) << (bit + 1));
    return code * 2 ** 27 + cell;
  });
  keys.sort();
  return new Uint32Array(keys.length).map((_, k) => keys[k] % 2 ** 27);
}

/** The mesh of the listed cells. */
export function reorderCells(mesh: UnstructuredMesh, order: Uint32Array): UnstructuredMesh {
  const cellStarts = new Uint32Array(order.length + 1);
  const cellNodes = new Uint32Array(mesh.cellNodes.length);
  let filled = 0;
  order.forEach((source, cell) => {
    for (let k = mesh.cellStarts[source]; k < mesh.cellStarts[source + 1]; k++) cellNodes[filled++] = mesh.cellNodes[k];
    cellStarts[cell + 1] = filled;
  });
  return { ...mesh, cellStarts, cellNodes: cellNodes.subarray(0, filled) };
}

function listBoundary(
  links: Connectivity,
  slotPoints: Uint32Array,
  unknowns: number,
): Pick<Layout, 'boundaryEdges' | 'arrivals' | 'isOnBoundary'> {
  const { edgeCorners, cornerVertices, twins, next } = links;
  const boundaryEdges = indicesWhere(edgeCorners.length, (edge) => twins[edgeCorners[edge]] === NONE);
  const byEnd = new Map<number, number>();
  boundaryEdges.forEach((edge, k) => byEnd.set(cornerVertices[next[edgeCorners[edge]]], k));
  const arrivals = boundaryEdges.map((edge) => byEnd.get(cornerVertices[edgeCorners[edge]])!);
  const isOnBoundary = new Uint8Array(unknowns);
  for (const edge of boundaryEdges) {
    const slot = 2 * edgeCorners[edge];
    isOnBoundary[slotPoints[slot]] = isOnBoundary[slotPoints[slot + 1]] = 1;
  }
  return { boundaryEdges, arrivals, isOnBoundary };
}

export function createLayout(problem: Problem<UnstructuredMesh>): Layout {
  const order = localOrder(problem.mesh);
  const sorted = reorderCells(problem.mesh, order);
  const links = connect(sorted, periodicGroups(problem));
  return layoutOf({ ...sorted, nodes: links.nodes }, links, order);
}

export function layoutOf(mesh: UnstructuredMesh, links: Connectivity, order: Uint32Array): Layout {
  const { nodes, cellStarts, cellNodes } = mesh;
  const firstMiddle = order.length + links.vertexCount;
  const unknowns = firstMiddle + links.edgeCorners.length;
  const slotPoints = new Uint32Array(2 * cellNodes.length);
  const offsets = new Float64Array(2 * cellNodes.length);
  const areas = new Float64Array(order.length);
  const places = new Float64Array(2 * unknowns);
  const inradii = new Float64Array(unknowns).fill(Infinity);
  const measures = new Float64Array(3);
  for (let cell = 0; cell < order.length; cell++) {
    measurePolygon(measures, mesh, cell);
    let perimeter = 0;
    for (let corner = cellStarts[cell]; corner < cellStarts[cell + 1]; corner++) {
      const from = 2 * cellNodes[corner];
      const to = 2 * cellNodes[links.next[corner]];
      const vertex = (slotPoints[2 * corner] = order.length + links.cornerVertices[corner]);
      const middle = (slotPoints[2 * corner + 1] = firstMiddle + links.cornerEdges[corner]);
      for (let axis = 0; axis < 2; axis++) {
        offsets[2 * corner + axis] = nodes[from + axis] - measures[axis];
        places[2 * cell + axis] = measures[axis];
        places[2 * vertex + axis] = nodes[from + axis];
        places[2 * middle + axis] = (nodes[from + axis] + nodes[to + axis]) / 2;
      }
      perimeter += Math.sqrt((nodes[to] - nodes[from]) ** 2 + (nodes[to + 1] - nodes[from + 1]) ** 2);
    }
    areas[cell] = measures[2];
    inradii[cell] = (2 * measures[2]) / perimeter;
    for (let slot = 2 * cellStarts[cell]; slot < 2 * cellStarts[cell + 1]; slot++) {
      inradii[slotPoints[slot]] = Math.min(inradii[slotPoints[slot]], inradii[cell]);
    }
  }
  const geometry = { offsets, areas, places, inradii };
  return {
    ...links,
    ...listBoundary(links, slotPoints, unknowns),
    ...geometry,
    mesh,
    order,
    cellCount: order.length,
    ownCells: [0, order.length],
    firstMiddle,
    unknowns,
    slotPoints,
  };
}

/** Three sites per boundary edge: its start, its middle and its end. */
export function boundarySites({ mesh, boundaryEdges, edgeCorners, edgeGroups, next }: Layout): BoundarySite[] {
  return [...boundaryEdges].flatMap((edge) => {
    const [from, to] = [edgeCorners[edge], next[edgeCorners[edge]]].map((corner) => 2 * mesh.cellNodes[corner]);
    return [0, 0.5, 1].map((share) => ({
      boundary: mesh.groups[edgeGroups[edge]].name,
      x: (1 - share) * mesh.nodes[from] + share * mesh.nodes[to],
      y: (1 - share) * mesh.nodes[from + 1] + share * mesh.nodes[to + 1],
    }));
  });
}
