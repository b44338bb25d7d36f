import { indicesWhere, linkCorners, NONE, type Corners } from './edges.js';
import type { UnstructuredMesh } from './mesh.js';
import { pairPeriodic } from './periodic.js';

/**
 * The edges and vertices of a mesh, each numbered in the order in which the corners reach it. The two sides of a
 * periodic pair share their edges and vertices, so geometry must be taken from a cell's own nodes.
 */
export interface Connectivity extends Corners {
  /** The mesh's nodes, with periodic images moved to exactly their places. */
  readonly nodes: Float64Array;
  readonly cornerEdges: Uint32Array;
  /** Per edge, the corner that runs along it. Its twin lies on the right. */
  readonly edgeCorners: Uint32Array;
  /** Per edge, its index in `mesh.groups`, or NONE if it has two cells. */
  readonly edgeGroups: Uint32Array;
  readonly cornerVertices: Uint32Array;
  readonly vertexCount: number;
}

/** A vertex is a fan of corners that are joined by edges. */
export function numberVertices({ next, twins }: Corners): Pick<Connectivity, 'cornerVertices' | 'vertexCount'> {
  const previous = new Uint32Array(next.length);
  for (let corner = 0; corner < next.length; corner++) previous[next[corner]] = corner;
  const cornerVertices = new Uint32Array(next.length).fill(NONE);
  let vertexCount = 0;
  for (let first = 0; first < next.length; first++) {
    if (cornerVertices[first] !== NONE) continue;
    let corner = first;
    for (; corner !== NONE && cornerVertices[corner] === NONE; corner = twins[previous[corner]]) {
      cornerVertices[corner] = vertexCount;
    }
    for (let twin = corner === NONE ? twins[first] : NONE; twin !== NONE; twin = twins[next[twin]]) {
      cornerVertices[next[twin]] = vertexCount;
    }
    vertexCount++;
  }
  return { cornerVertices, vertexCount };
}

/** Numbers the edges and the vertices of linked corners. */
export function numberEdges(corners: Corners): Omit<Connectivity, 'nodes' | 'edgeGroups'> {
  const { twins } = corners;
  const edgeCorners = indicesWhere(twins.length, (corner) => twins[corner] > corner);
  const cornerEdges = new Uint32Array(twins.length);
  edgeCorners.forEach((corner, edge) => {
    cornerEdges[corner] = edge;
    if (twins[corner] !== NONE) cornerEdges[twins[corner]] = edge;
  });
  return { ...corners, cornerEdges, edgeCorners, ...numberVertices(corners) };
}

/** Connects the cells of a mesh, also across the groups that `periodic` names. */
export function connect(mesh: UnstructuredMesh, periodic: readonly string[] = []): Connectivity {
  const { cells, next, twins, find } = linkCorners(mesh);
  const pairs = pairPeriodic(mesh, periodic);
  const nodes = pairs.length > 0 ? mesh.nodes.slice() : mesh.nodes;
  for (const { edges, images, shift } of pairs) {
    for (let k = 0; k < edges.length; k += 2) {
      const [corner, twin] = [find(edges[k], edges[k + 1]), find(images[k], images[k + 1])];
      twins[corner] = twin;
      twins[twin] = corner;
    }
    edges.forEach((node, k) =>
      shift.forEach((by, axis) => (nodes[2 * images[k ^ 1] + axis] = nodes[2 * node + axis] + by)),
    );
  }

  const links = numberEdges({ cells, next, twins });
  const { edgeCorners, cornerEdges } = links;
  const edgeGroups = new Uint32Array(edgeCorners.length).fill(NONE);
  mesh.groups.forEach(({ name, edges }, group) => {
    if (periodic.includes(name)) return;
    for (let k = 0; k < edges.length; k += 2) edgeGroups[cornerEdges[find(edges[k], edges[k + 1])]] = group;
  });
  return { ...links, nodes, edgeGroups };
}
