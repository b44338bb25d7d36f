import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { builtInFile } from '../../../src/case/catalogue.js';
import { cellCount } from '../../../src/mesh/geometry.js';
import { pairPeriodic } from '../../../src/mesh/periodic.js';
import { measureQuality } from '../../../src/mesh/quality.js';
import { readMesh } from '../../../src/mesh/readers/read-mesh.js';
import { meshFileReader } from '../../../src/node/mesh-files.js';
import { sharedFile } from '../../support.js';
import { edgeCounts, expectSound } from './samples.js';

const load = (path, options) => readMesh(path, meshFileReader(), options);

describe("other programs' meshes", () => {
  // The counts and areas are those of the README beside the files.
  it.for([
    ['square_bin_physnames.msh', 142, 242, 0, 1, { bottom: 10, leftside: 10, top: 10, rightside: 10 }],
    ['square_periodic.msh', 109, 180, 0, 100, { periodic: 36 }],
    ['p2d.msh', 52, 80, 0, 0.3, { 1: 6, 2: 5, 3: 6, 4: 5 }],
    ['couette-flow.msh', 55, 10, 37, 2, { periodic_0_l: 4, periodic_0_r: 4, bcwalllower: 8, bcwallupper: 8 }],
    ['annulus.msh', 60, 98, 0, 0.735267103881, { inter: 7, exter: 15 }],
    ['mixedtriquad.msh', 56, 16, 36, 0.386444076504, { boundary: 22 }],
    ['quadratic_tri.msh', 262, 119, 0, 0.775665717076, { untagged: 23 }],
    ['square_binary.msh', 4, 2, 0, 1, { 1: 1, 2: 1, 3: 1, 4: 1 }],
    ['cylinder_stokes.msh', 171, 293, 0, 48.4504709374, { untagged: 47 }],
    ['mesh_NACA0012_inv.su2', 5233, 10216, 0, 1253.25049999, { airfoil: 200, farfield: 50 }],
    ['mesh_wedge_inv_FFD.su2', 3750, 0, 3626, 1.41183650965, { inlet: 49, outlet: 49, lower: 74, upper: 74 }],
    ['square_circle_hole.1.node', 826, 1517, 0, 44.8981680285, { 1: 112, 2: 23 }],
  ])('%s', ([name, nodes, triangles, quadrilaterals, area, boundaries], context) => {
    const path = sharedFile(context, `meshes/${name}`);
    const [split, kept, dual] = [{}, { quadrilaterals: 'keep' }, { dual: true }].map((options) => load(path, options));
    expect(split.nodesInFile).toBe(nodes);
    expect(cellCount(split.mesh)).toBe(triangles + 2 * quadrilaterals);
    expect(cellCount(kept.mesh)).toBe(triangles + quadrilaterals);
    expect([split, kept].map(({ mesh }) => mesh.kind)).toEqual([
      'triangles',
      quadrilaterals ? 'polygons' : 'triangles',
    ]);
    expect(edgeCounts(split.mesh)).toEqual(boundaries);
    for (const { mesh } of [split, kept, dual]) {
      expect(measureQuality(mesh).area / area).toBeCloseTo(1, 10);
      expectSound(mesh);
    }
  });

  it.for([
    ['square_periodic.msh', ['periodic'], 2],
    ['p2d.msh', ['2', '4'], 1],
    ['couette-flow.msh', ['periodic_0_l', 'periodic_0_r'], 1],
  ])('%s has periodic sides that pair up', ([name, groups, pairs], context) => {
    expect(pairPeriodic(load(sharedFile(context, `meshes/${name}`)).mesh, groups)).toHaveLength(pairs);
  });
});

describe('the shipped meshes', () => {
  it.for([
    ['ramp.msh', 1.5 - Math.tan(Math.PI / 18) / 2, 1e-12, ['inlet', 'outlet', 'ramp', 'top']],
    ['cylinder.msh', 32 - Math.PI / 4, 1e-4, ['cylinder', 'inlet', 'outlet', 'sides']],
    ['naca0012.msh', 400 * Math.PI, 5e-3, ['airfoil', 'farfield']],
  ])('%s', ([name, area, tolerance, groups]) => {
    const { mesh, notices } = readMesh(name, builtInFile);
    expect(Math.abs(measureQuality(mesh).area / area - 1)).toBeLessThan(tolerance);
    expect(Object.keys(edgeCounts(mesh)).toSorted()).toEqual(groups);
    expect(notices).toEqual([]);
  });
});

describe('what Gmsh writes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'activeflux meshes '));
  afterAll(() => rmSync(folder, { recursive: true }));

  // Two squares at z = 2, one of clockwise quadrilaterals. They are in two physical surfaces, and periodic in x.
  const GEOMETRY = `
    For k In {0:2}
      Point(1 + k) = {k, 0, 2}; Point(4 + k) = {k, 1, 2}; Line(1 + k) = {1 + k, 4 + k};
    EndFor
    Line(4) = {1, 2}; Line(5) = {2, 3}; Line(6) = {4, 5}; Line(7) = {5, 6};
    Curve Loop(1) = {4, 2, -6, -1}; Plane Surface(1) = {1};
    Curve Loop(2) = {2, 7, -3, -5}; Plane Surface(2) = {2};
    Transfinite Curve{1:7} = 5; Recombine Surface{2};
    Periodic Curve{3} = {1} Translate{2, 0, 0};
    Physical Curve("outer walls", 10) = {4, 5, 6, 7}; Physical Curve(11) = {-4}; Physical Curve("seam", 12) = {2};
    Physical Surface(20) = {1, 2}; Physical Surface(21) = {1};`;

  function write(context, geometry, name, ...flags) {
    writeFileSync(join(folder, 'a.geo'), `${geometry}\n`);
    const { error, status } = spawnSync('gmsh', ['a.geo', '-o', name, ...flags], { cwd: folder });
    context.skip(error !== undefined, 'gmsh is not installed');
    expect(status).toBe(0);
    return join(folder, name);
  }

  it.for([
    '-format msh22',
    '-format msh22 -bin',
    '-format msh22 -bin -order 3 -save_parametric',
    '-format msh22 -part 3',
    '-format msh41',
    '-format msh41 -bin',
    '-format msh41 -order 4 -save_parametric -save_all',
    '-format msh41 -bin -order 2 -part 3 -part_ghosts',
  ])('%s', (flags, context) => {
    const { mesh, notices } = load(write(context, GEOMETRY, 'a.msh', '-2', ...flags.split(' ')));
    expect(measureQuality(mesh).area).toBeCloseTo(2, 12);
    // In version 2.2 Gmsh leaves out $Periodic for curves that are not physical.
    const ends = flags.includes('msh22') ? 'untagged' : 'periodic';
    expect(edgeCounts(mesh)).toEqual({ 'outer walls': 12, 11: 4, [ends]: 8 });
    expect(mesh.groups.find(({ name }) => name === 'outer walls').aliases).toEqual(['10']);
    expect(notices.join()).toMatch(/"11" and "outer walls" count as "11".*"seam" that lie inside/);
    expect(notices.join().includes('straightened')).toBe(flags.includes('-order'));
    expect(pairPeriodic(mesh, [ends])).toHaveLength(1);
    expectSound(mesh);
  });

  it('-format su2', (context) => {
    const { mesh } = load(write(context, GEOMETRY.replace(/Physical Surface\(21.*/, ''), 'a.su2', '-2'));
    expect(measureQuality(mesh).area).toBeCloseTo(2, 12);
    expect(Object.values(edgeCounts(mesh)).toSorted((a, b) => a - b)).toEqual([4, 8, 12]);
  });

  it.for([
    ['-3', /a\.msh:\d+: .*3D meshes are not supported/],
    ['-2', /a\.msh:\d+: .*Surface meshes are not supported/],
    ['-1', /no triangles.*gmsh -2/],
    ['-2 -format msh40', /version 4\.0.*Save it as 4\.1/],
  ])('a cube meshed with %s is refused', ([flags, message], context) => {
    const path = write(
      context,
      'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};',
      'a.msh',
      ...flags.split(' '),
    );
    expect(() => load(path)).toThrow(message);
  });
});
