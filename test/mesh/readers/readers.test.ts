import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkCase, InputError } from '../../../src/index.js';
import { measureQuality } from '../../../src/mesh/quality.js';
import { edgeCounts, expectSound, GMSH_2, GMSH_4, read, readerOf, SAMPLES, SU2, TRIANGLE } from './samples.js';

const mapFiles = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

/** The rectangle of the samples, in binary version 2.2. */
function binaryGmsh(isLittleEndian) {
  const pack = (size, write) => (value) => {
    const view = new DataView(new ArrayBuffer(size));
    view[write](0, value, isLittleEndian);
    return Buffer.from(view.buffer);
  };
  const [int, real] = [pack(4, 'setInt32'), pack(8, 'setFloat64')];
  const places = [
    [-1, 0],
    [1, 0],
    [1, 0.5],
    [-1, 0.5],
  ];
  return Buffer.concat([
    Buffer.from('$MeshFormat\n2.2 1 8\n'),
    int(1),
    Buffer.from('\n$EndMeshFormat\n$Nodes\n4\n'),
    ...places.flatMap(([x, y], k) => [int(10 + k), real(x), real(y), real(0)]),
    Buffer.from('\n$EndNodes\n$Elements\n2\n'),
    ...[2, 2, 1, 1, 5, 10, 11, 12, 2, 5, 10, 12, 13].map(int),
    Buffer.from('\n$EndElements\n'),
  ]);
}

describe('a mesh file', () => {
  it.for(['Gmsh 2.2', 'Gmsh 4.1', 'SU2'])('in %s gives its cells and groups', (format) => {
    const { mesh, notices } = read(SAMPLES[format]);
    expect(measureQuality(mesh).area).toBe(1);
    expect(edgeCounts(mesh)).toEqual({ floor: 1, untagged: 3 });
    expect(notices).toEqual([]);
    expectSound(mesh);
  });

  it.for([true, false])('is read in either byte order (little-endian: %s)', (isLittleEndian) => {
    expect([...read({ 'a.msh': binaryGmsh(isLittleEndian) }).mesh.nodes]).toEqual([-1, 0, 1, 0, 1, 0.5, -1, 0.5]);
  });

  it.for([
    ['a.poly', '0 2 0 1\n2 1\n0 0 1 7\n1 2 3 8\n0\n'],
    ['a.edge', '3 1\n0 0 1 7\n1 2 3 8\n2 0 2 0\n'],
  ])("takes Triangle's markers from %s", ([name, text]) => {
    const unmarked = TRIANGLE['a.node'].replace(/ 7$/gm, ' 0');
    expect(edgeCounts(read({ ...TRIANGLE, 'a.node': unmarked, [name]: text }).mesh)).toEqual({
      7: 1,
      8: 1,
      untagged: 2,
    });
  });

  it("gives an edge between Triangle's markers to the side that the corner interrupts, and says so", () => {
    const { mesh, notices } = read({
      'a.node': '6 2 0 1\n1 0 0 1\n2 1 0 2\n3 2 0 1\n4 2 1 1\n5 1 1 1\n6 0 1 1\n',
      'a.ele': '4\n1 1 2 5\n2 1 5 6\n3 2 3 4\n4 2 4 5\n',
    });
    expect(edgeCounts(mesh)).toEqual({ 1: 4, 2: 2 });
    expect(notices.join()).toMatch(/different markers/);
  });

  const su2Of = (points, cells) => ({
    'a.su2': `NDIME= 2\nNPOIN= ${points.length}\n${points.join('\n')}\nNELEM= ${cells.length}\n${cells.join('\n')}\nNMARK= 0\n`,
  });

  it.for(['9 0 1 2 3', '9 1 2 3 0', '9 3 2 1 0', '9 0 3 2 1'])('cuts the dart %s inside itself', (cell) => {
    const { mesh } = read(su2Of(['0 0', '4 0', '1 1', '0 4'], [cell]));
    expect(measureQuality(mesh).area).toBe(4);
    expectSound(mesh);
  });

  it('refuses a quadrilateral that crosses itself', () => {
    expect(() => read(su2Of(['0 0', '2 0', '0 1', '1 1'], ['9 0 1 2 3']))).toThrow(/a\.su2:8: .*crosses itself/);
  });

  it('keeps the thin cells of a boundary layer', () => {
    expect(measureQuality(read(su2Of(['100 0', '101 0', '100 1e-9'], ['5 0 1 2'])).mesh).area).toBe(5e-10);
  });

  it('notices parts that touch without sharing nodes', () => {
    const { notices } = read(su2Of(['0 0', '1 0', '1 1', '0 0', '1 1', '0 1'], ['5 0 1 2', '5 3 4 5']));
    expect(notices.join()).toMatch(/lie on each other/);
  });

  it('serves a case, whose boundaries go by name or number', () => {
    const check = (boundaries) =>
      checkCase({
        name: 'case.yaml',
        text: `equation: burgers\nmesh: { file: a.msh }\ninitial: { q: 1 }\ntime: { end: 1 }\nboundaries: ${boundaries}`,
        readFile: readerOf({ 'a.msh': GMSH_4 }),
      });
    expect(() => check('{ 7: inflow }')).toThrow(/nothing covers untagged/);
    expect(() => check('{ 7: inflow, floor: wall }')).toThrow(/floor is given twice/);
    expect(() => check('{ flor: wall }')).toThrow(/case\.yaml:5.*Choices: floor, untagged/);
  });
});

describe.for(Object.keys(SAMPLES))('%s as people save it', (format) => {
  const FORMS = {
    'a byte-order mark': (text) => `\uFEFF${text}`,
    'UTF-16 with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'big-endian UTF-16 without one': (text) => Buffer.from(text, 'utf16le').swap16(),
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'CR alone': (text) => text.replaceAll('\n', '\r'),
    'tabs and blank lines': (text) => text.replaceAll(' ', '\t ').replaceAll('\n', ' \n\n'),
    'typographic signs': (text) => text.replaceAll('-', '−').replace(/"(\w+)"/, '“$1”'),
    'Windows-1252': (text) => Buffer.from(text.replaceAll('-', '\x96').replace(/"(\w+)"/, '\x93$1\x94'), 'latin1'),
    "Fortran's exponents": (text) => text.replace('5e-1', '5.D-1'),
    'lower case': (text) => text.toLowerCase(),
    'no last line break': (text) => text.trimEnd(),
  };

  it.for(Object.keys(FORMS))('with %s gives the same mesh', (form) => {
    expect(read(mapFiles(SAMPLES[format], FORMS[form])).mesh).toEqual(read(SAMPLES[format]).mesh);
  });

  it('with a decimal comma is refused', () => {
    expect(() => read(mapFiles(SAMPLES[format], (text) => text.replace('0.5', '0,5')))).toThrow(
      /:\d+: "0,5" holds a comma/,
    );
  });
});

describe('a bad mesh file is refused with its place', () => {
  it.for([
    ['a.msh', GMSH_2.replace('10 20 30', '10 21 30'), /a\.msh:19: node 21 is not in the file/],
    ['a.msh', GMSH_2.replace('1 20 10', '1 20 11'), /a\.msh:18: node 11 is not in the file/],
    ['a.msh', GMSH_2.replace('10 20 30', '10 20 20'), /a\.msh:19: the cell .* has no area/],
    ['a.msh', GMSH_2.replace('99 8', '10 8'), /a\.msh:12: node 10 is given twice/],
    ['a.msh', GMSH_2.replace('20 1 0 2.5', '20 1 0 3'), /a\.msh:13: .*plane z = const/],
    ['a.msh', GMSH_2.replace('\n5\n', '\n900000000000\n'), /a\.msh:9: 900000000000 nodes cannot fit/],
    ['a.msh', GMSH_2.replace('\n5\n', '\n4\n'), /a\.msh:14: expected \$EndNodes/],
    ['a.msh', GMSH_2.replace('\n5\n', '\n6\n'), /a\.msh:15: .*count above is larger/],
    ['a.msh', GMSH_2.replace('5e-1', 'nan'), /a\.msh:10: expected a finite number/],
    ['a.msh', GMSH_2.replace('\n3\n', '\n4\n9 2 0 10 30 20\n'), /a\.msh: the edge from .* has three cells/],
    ['a.msh', GMSH_4.replace('2 1 2 2', '3 1 4 2'), /a\.msh:29: .*3D meshes/],
    ['a.msh', GMSH_4.replace('1 4 1 4', '1 5 1 5'), /a\.msh:14: .*announces 5 nodes and holds 4/],
    ['a.msh', binaryGmsh(true).subarray(0, 100), /a\.msh: at byte \d+: .*cut short/],
    ['a.msh', GMSH_4.replace('4.1 0 8', '4 0 8'), /a\.msh:2: this is version 4\.0/],
    ['a.msh', GMSH_2.replace('2.2 0 8', '2.2 1 4'), /a\.msh:2: binary numbers of 4 bytes/],
    ['a.msh', binaryGmsh(true).fill(2, 20, 21), /a\.msh: at byte 24: .*byte order/],
    ['a.msh', binaryGmsh(true).fill(255, 53, 61), /a\.msh: at byte \d+: expected a finite number/],
    ['a.msh', GMSH_4.replace('2 1 0 4', '4 1 0 4'), /a\.msh:15: an entity cannot have 4 dimensions/],
    ['a.msh', GMSH_2.replace('\n5\n', '\n-5\n'), /a\.msh:9: the number of nodes is negative/],
    ['a.msh', GMSH_2.replace('$Nodes', 'Nodes'), /a\.msh:8: expected a section/],
    ['a.msh', GMSH_2.slice(GMSH_2.indexOf('$Phys')), /a\.msh:1: \$MeshFormat must come first/],
    ['a.msh', `${GMSH_2}$Comments\nunfinished\n`, /\$Comments has no \$EndComments/],
    ['a.msh', GMSH_2.replace('\n3\n', '\n1\n').replace(/^\d 2 2 .*\n/gm, ''), /add a Physical Surface/],
    ['a.su2', SU2.replace('NDIME= 2', 'NDIME= 3'), /a\.su2:2: .*only 2D/],
    ['a.su2', `NZONE= 2\n${SU2}`, /a\.su2:1: .*several zones/],
    ['a.su2', SU2.replace('3 0 1', '3 1 3'), /a\.su2:14: .*side of no cell/],
    ['a.su2', SU2.replace('NELEM= 2', 'NELEM= 1'), /a\.su2:10: expected a keyword/],
    ['a.su2', SU2.replace('1 5e-1', '1'), /a\.su2:6: this line lacks a number/],
    ['a.su2', SU2.replace('NMARK= 1', 'NMARK= 2'), /a\.su2:14: NMARK is 2, and 1 markers follow/],
    ['a.su2', SU2.replace('NMARK= 1\n', ''), /a\.su2:13: NMARK= is missing/],
    ['a.su2', SU2.replace('MARKER_TAG= floor\n', ''), /a\.su2:12: a MARKER_TAG must come first/],
    ['a.su2', SU2.replace('NELEM= 2', 'NELEM= two'), /a\.su2:8: NELEM needs a whole number/],
    ['a.su2', SU2.replace('5 0 2 3', '10 0 2 3'), /a\.su2:10: element type 10 is no triangle/],
    ['a.su2', SU2.replace('3 0 1', '5 0 1'), /a\.su2:14: a marker holds lines/],
    ['a.su2', SU2.replace('3 0 1', '3 0 0.5'), /a\.su2:14: expected a whole number/],
    ['a.su2', SU2.replace(/NELEM.*(?=NMARK)/s, 'NELEM= 0\n'), /a\.su2:\d+: the file has no cells/],
    ['a.node', TRIANGLE['a.node'], /there is no file a\.ele/],
    ['a.msh.gz', 'x', /compressed/],
    ['a.geo', 'Point(1) = {0, 0, 0};', /Run gmsh -2/],
    ['a.stl', 'solid', /no mesh of Gmsh/],
    ['a.msh', '', /empty/],
  ])('%s: %#', ([name, contents, message]) => {
    expect(() => read({ [name]: contents })).toThrow(message);
  });

  it.for([
    ['a.ele', '2 3 0', '1 3 0', /a\.ele:3: the first line announces 1 triangles, and more follow/],
    ['a.ele', '2 3 0', '2 4 0', /a\.ele:1: a triangle has 3 or 6 nodes/],
    ['a.node', '4 2 1 1', '3 2 1 1', /a\.node:6: the first line announces 3 nodes, and more follow/],
    ['a.node', '4 2 1 1', '4 3 1 1', /a\.node:\d: .*only 2D/],
  ])('%s whose head %s has become %s', ([name, head, damaged, message]) => {
    expect(() => read({ ...TRIANGLE, [name]: TRIANGLE[name].replace(head, damaged) })).toThrow(message);
  });
});

describe.for(Object.entries({ ...SAMPLES, binary: { 'a.msh': binaryGmsh(true) } }))('damage to %s', ([, texts]) => {
  const files = mapFiles(texts, Buffer.from);
  const attempt = (changes) => {
    try {
      return read({ ...files, ...changes }).mesh;
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.file).toMatch(/^a\./);
      return undefined;
    }
  };

  it('by cutting it short never gives other cells', () => {
    const whole = attempt({});
    for (const [name, bytes] of Object.entries(files)) {
      for (let length = 0; length < bytes.length; length++) {
        const mesh = attempt({ [name]: bytes.subarray(0, length) });
        if (mesh) expect([mesh.nodes, mesh.cellNodes]).toEqual([whole.nodes, whole.cellNodes]);
      }
    }
  });

  it('at random gives a sound mesh or a message', () => {
    const words = fc.constantFrom('', '0', '1', '3', '-', ' ', '\n', ',', '$', 'e999', '99999999999', '4294967295');
    const edit = fc.tuple(fc.nat(999), fc.nat(3), fc.oneof(words, fc.uint8Array({ maxLength: 4 })));
    const property = fc.property(
      fc.constantFrom(...Object.keys(files)),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (name, edits) => {
        let bytes = files[name];
        for (const [place, removed, added] of edits) {
          const at = place % bytes.length;
          bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);
        }
        const mesh = attempt({ [name]: bytes });
        if (mesh) expectSound(mesh);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 1500 });
  });
});
