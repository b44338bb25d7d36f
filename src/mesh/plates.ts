import { InputError } from '../errors.js';
import { numberVertices } from './connectivity.js';
import { describeNode, linkCorners, NONE } from './edges.js';
import type { BoundaryGroup, UnstructuredMesh } from './mesh.js';

/**
 * Cuts a mesh open along groups of inner edges, each of which becomes a boundary with two faces. A node gets a copy for
 * each side that the cuts leave around it, so a free end keeps its one node.
 */
export function cutPlates(mesh: UnstructuredMesh, plates: readonly BoundaryGroup[]): UnstructuredMesh {
  if (plates.length === 0) return mesh;
  const { cells, next, twins, find } = linkCorners(mesh);
  const cornersOf = ({ edges }: BoundaryGroup): number[] =>
    Array.from({ length: edges.length / 2 }, (_, k) => find(edges[2 * k], edges[2 * k + 1]));
  const faces = plates.map((plate) =>
    cornersOf(plate).flatMap((corner) => {
      const twin = twins[corner];
      // An earlier plate has this edge.
      if (twin === NONE) return [];
      twins[corner] = twins[twin] = NONE;
      return [corner, twin];
    }),
  );

  const { cornerVertices, vertexCount } = numberVertices({ cells, next, twins });
  const copies = new Uint32Array(vertexCount).fill(NONE);
  const isTaken = new Uint8Array(mesh.nodes.length / 2);
  const added: number[] = [];
  const cellNodes = mesh.cellNodes.map((node, corner) => {
    const vertex = cornerVertices[corner];
    if (copies[vertex] !== NONE) return copies[vertex];
    copies[vertex] = isTaken[node]
      ? isTaken.length + added.push(mesh.nodes[2 * node], mesh.nodes[2 * node + 1]) / 2 - 1
      : node;
    isTaken[node] = 1;
    return copies[vertex];
  });
  const nodes = new Float64Array(mesh.nodes.length + added.length);
  nodes.set(mesh.nodes);
  nodes.set(added, mesh.nodes.length);

  const edgesAlong = (corners: readonly number[]): Uint32Array =>
    Uint32Array.from(corners.flatMap((corner) => [cellNodes[corner], cellNodes[next[corner]]]));
  const cuts = plates.map((plate, k) => ({ ...plate, edges: edgesAlong(faces[k]), isSolid: true, isPlate: true }));
  for (const { name, edges } of cuts) {
    for (let k = 0; k < edges.length; k += 4) {
      if (edges[k] !== edges[k + 3] || edges[k + 1] !== edges[k + 2]) continue;
      throw new InputError(
        `the plate ${name} is a single edge at ${describeNode(nodes, edges[k])}. Mesh it with two edges or more.`,
      );
    }
  }
  const outer = mesh.groups.map((group) => ({ ...group, edges: edgesAlong(cornersOf(group)) }));
  return { ...mesh, nodes, cellNodes, groups: [...outer, ...cuts] };
}
