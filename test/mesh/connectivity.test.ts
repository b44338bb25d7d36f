import { describe, expect, it } from 'vitest';
import { connect } from '../../src/mesh/connectivity.js';
import { dualMesh } from '../../src/mesh/dual.js';
import { linkCorners, NONE } from '../../src/mesh/edges.js';
import { cellCount, measurePolygon } from '../../src/mesh/geometry.js';
import { SIDES } from '../../src/mesh/mesh.js';
import { quadrilaterals, staggeredTriangles, triangles } from '../../src/mesh/rectangle.js';

const grid = (cells, obstacles = []) => ({ kind: 'cartesian', x: [0, 3], y: [-1, 1], cells, obstacles });
const shaken = { jitter: 0.4, seed: 7 };
const MESHES = {
  triangles: triangles(grid([30, 20]), shaken),
  staggered: staggeredTriangles(grid([30, 20]), shaken),
  quadrilaterals: quadrilaterals(grid([30, 20]), shaken),
  dual: dualMesh(triangles(grid([30, 20]), shaken)),
  'one cell': triangles(grid([1, 1]), shaken),
};

function areas(mesh) {
  const out = new Float64Array(3);
  return Array.from({ length: cellCount(mesh) }, (_, cell) => (measurePolygon(out, mesh, cell), out[2]));
}
const sum = (values) => values.reduce((total, value) => total + value, 0);

function eulerCharacteristic(mesh, periodic) {
  const { vertexCount, edgeCorners } = connect(mesh, periodic);
  return vertexCount - edgeCorners.length + cellCount(mesh);
}

describe.each(Object.entries(MESHES))('%s', (_, mesh) => {
  it('tiles the rectangle with anticlockwise cells', () => {
    expect(Math.min(...areas(mesh))).toBeGreaterThan(0);
    expect(sum(areas(mesh))).toBeCloseTo(6, 12);
  });

  it('is a disc, a tube or a torus', () => {
    expect([[], ['left', 'right'], SIDES].map((periodic) => eulerCharacteristic(mesh, periodic))).toEqual([1, 0, 0]);
  });

  it('gives a group to exactly the edges with one cell', () => {
    const { edgeCorners, edgeGroups, twins } = connect(mesh, ['top', 'bottom']);
    expect(edgeCorners.every((corner, edge) => (twins[corner] === NONE) === edgeGroups[edge] < 2)).toBe(true);
  });
});

it('cuts out obstacles, and splits the dual cells at their corners', () => {
  const mesh = triangles(grid([6, 4], [{ i: [2, 4], j: [1, 3] }]), shaken);
  expect(sum(areas(mesh))).toBeCloseTo(5, 12);
  expect(mesh.groups[4].edges.length).toBe(16);
  expect(cellCount(dualMesh(mesh))).toBe(34 + 4);
  expect(sum(areas(dualMesh(mesh)))).toBeCloseTo(5, 12);
});

it('pairs the sides of one group that runs all round', () => {
  const edges = Uint32Array.from(MESHES.triangles.groups.flatMap((group) => [...group.edges]));
  const { twins } = connect({ ...MESHES.triangles, groups: [{ name: 'all', aliases: [], edges }] }, ['all']);
  expect(twins).toEqual(connect(MESHES.triangles, SIDES).twins);
});

it('refuses a periodic boundary without a partner', () => {
  expect(() => connect(MESHES.triangles, ['left', 'top'])).toThrow(/left is periodic, and no other/);
});

it('refuses an edge with three cells', () => {
  const nodes = Float64Array.of(0, 0, 1, 0, 0, 1, 0, -1, 1, 1);
  const cells = { cellStarts: Uint32Array.of(0, 3, 6, 9), cellNodes: Uint32Array.of(0, 1, 2, 1, 0, 3, 0, 1, 4) };
  expect(() => linkCorners({ nodes, ...cells })).toThrow(/\(0, 0\) to \(1, 0\) has three cells/);
});
