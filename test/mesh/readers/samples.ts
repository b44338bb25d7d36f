import { expect } from 'vitest';
import { InputError } from '../../../src/errors.js';
import { linkCorners, NONE } from '../../../src/mesh/edges.js';
import { cellCount, measurePolygon } from '../../../src/mesh/geometry.js';
import { readMesh } from '../../../src/mesh/readers/read-mesh.js';

/** One mesh in every text format: the rectangle [-1, 1] × [0, 0.5], whose floor is a group. */

export const GMSH_2 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 7 "floor"
$EndPhysicalNames
$Nodes
5
30 1 5e-1 2.5
10 -1 0 2.5
99 8 8 0
20 1 0 2.5
4000000000 -1 0.5 2.5
$EndNodes
$Elements
3
1 1 2 7 1 20 10
2 2 2 1 1 10 20 30
3 2 2 1 1 10 4000000000 30
$EndElements
`;

export const GMSH_4 = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
1
1 7 "floor"
$EndPhysicalNames
$Entities
0 1 1 0
3 -1 0 0 1 0 0 1 7 0
1 -1 0 0 1 0.5 0 0 0
$EndEntities
$Nodes
1 4 1 4
2 1 0 4
1
2
3
4
-1 0 0
1 0 0
1 5e-1 0
-1 0.5 0
$EndNodes
$Elements
2 3 1 3
1 3 1 1
1 1 2
2 1 2 2
2 1 2 3
3 1 3 4
$EndElements
`;

export const SU2 = `% a rectangle
NDIME= 2
NPOIN= 4 4
-1 0 0
1 0 1
1 5e-1
-1 0.5 % last
NELEM= 2
5 0 1 2 0
5 0 2 3 1
NMARK= 1
MARKER_TAG= floor
MARKER_ELEMS= 1
3 0 1
`;

export const TRIANGLE = {
  'a.node': '# a rectangle\n4 2 1 1\n0 -1 0 9.5 7\n1 1 0 9.5 7\n2 1 5e-1 9.5 0\n3 -1 0.5 9.5 0\n',
  'a.ele': '2 3 0\n0 0 1 2\n1 0 2 3\n',
};

export const SAMPLES = {
  'Gmsh 2.2': { 'a.msh': GMSH_2 },
  'Gmsh 4.1': { 'a.msh': GMSH_4 },
  SU2: { 'a.su2': SU2 },
  Triangle: TRIANGLE,
};

export const readerOf = (files) => (path) => {
  if (!Object.hasOwn(files, path)) throw new InputError(`there is no file ${path}.`);
  return typeof files[path] === 'string' ? new TextEncoder().encode(files[path]) : files[path];
};

/** Reads the first of some files, each given as text or bytes. */
export const read = (files, options) => readMesh(Object.keys(files)[0], readerOf(files), options);

export const edgeCounts = ({ groups }) => Object.fromEntries(groups.map(({ name, edges }) => [name, edges.length / 2]));

/** What schemes rely on: anticlockwise cells, no unused node, and each boundary edge in one group. */
export function expectSound(mesh) {
  const measures = new Float64Array(3);
  let least = Infinity;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    measurePolygon(measures, mesh, cell);
    least = Math.min(least, measures[2]);
  }
  expect(least).toBeGreaterThan(0);
  expect(new Set(mesh.cellNodes).size).toBe(mesh.nodes.length / 2);
  const { twins, find } = linkCorners(mesh);
  const grouped = mesh.groups.flatMap(({ edges }) =>
    Array.from({ length: edges.length / 2 }, (_, k) => find(edges[2 * k], edges[2 * k + 1])),
  );
  expect(grouped.toSorted((a, b) => a - b)).toEqual([...twins.keys()].filter((corner) => twins[corner] === NONE));
}
