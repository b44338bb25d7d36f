import { execFileSync, spawnSync } from 'node:child_process';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Simulation } from '../../src/index.js';
import { toBlob } from '../../src/io/bytes.js';
import { vtkFrame } from '../../src/io/vtk/frame.js';
import { collectionXml, dataArray } from '../../src/io/vtk/xml.js';
import { runCase } from '../../src/node/index.js';
import { scratchFolder } from '../cli/support.js';
import { caseOf, testGpu } from '../support.js';

const python = ['/usr/bin/python3', 'python3'].find(
  (name) => spawnSync(name, ['-c', 'import vtkmodules']).status === 0,
);

function readWithVtk(context, folder) {
  context.skip(!python, "Python's vtk is not installed (Debian: python3-vtk9)");
  const script = fileURLToPath(new URL('read-vtk.py', import.meta.url));
  return JSON.parse(
    execFileSync(python, [script, join(folder, 'solution.pvd')], { encoding: 'utf8', maxBuffer: 2 ** 28 }),
  );
}

const RECTANGLE = { x: [1, 8], y: [0.5, 2], cells: [7, 3] };
const REFINE = { levels: 1, patch: 8, regions: [{ x: [1, 2] }] };
const RAMP = {
  equation: 'euler',
  initial: { rho: '1 + x + 10*y', u: 2, v: -3, p: 1 },
  boundaries: 'outflow',
  scheme: { limiter: 'none' },
  time: { end: 1e-6 },
  output: { formats: ['vtk'] },
};
const ramp = ([x, y]) => 1 + x + 10 * y;

/** The centroid of a line, or of a cell in the plane; VTK lists the corners of a grid's cell row by row. */
function centroid(corners) {
  const mean = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const angle = ([x, y]) => Math.atan2(y - mean[1], x - mean[0]);
  const ring = corners.toSorted((a, b) => angle(a) - angle(b));
  const parts = ring.map((a, k) => {
    const b = ring[(k + 1) % ring.length];
    return { weight: a[0] * b[1] - a[1] * b[0], sum: [a[0] + b[0], a[1] + b[1]] };
  });
  const total = (value) => parts.reduce((sum, part) => sum + part.weight * value(part), 0);
  return corners.length === 2 ? mean : [0, 1].map((axis) => total(({ sum }) => sum[axis]) / total(() => 3));
}

function expectRamp({ cells, points }, digits) {
  for (const { corners, rho } of cells) expect(rho[0]).toBeCloseTo(ramp(centroid(corners)), digits);
  for (const { at, rho } of points) expect(rho[0]).toBeCloseTo(ramp(at), digits);
  for (const { velocity } of [cells[0], points[0]])
    [2, -3, 0].forEach((part, k) => expect(velocity[k]).toBeCloseTo(part, digits));
}

describe('VTK frames', () => {
  it.for([
    ['a grid', { type: 'cartesian', ...RECTANGLE }, 21],
    ['a grid with an obstacle', { type: 'cartesian', ...RECTANGLE, obstacles: [{ x: [3, 6], y: [0.5, 1.5] }] }, 15],
    ['an adaptive grid', { type: 'cartesian', ...RECTANGLE, cells: [16, 8], refine: REFINE }, 64 + 256],
    ['triangles', { type: 'triangles', ...RECTANGLE, jitter: 0.2 }, 42],
    ['polygons', { type: 'polygons', ...RECTANGLE }],
    ['a line', { type: 'line', x: [1, 8], cells: 7 }, 7],
  ])('of %s come back at the right places after the folder has moved', async ([, mesh, count], context) => {
    const [out, moved] = ['out', 'moved'].map((name) => join(scratchFolder(), name));
    const { cells } = await runCase(caseOf({ ...RAMP, mesh }), { out, backend: 'cpu' });
    renameSync(out, moved);
    const frames = readWithVtk(context, moved);
    expect(frames.map(({ time }) => time)).toEqual([0, 1e-6]);
    expect(frames[0].cells).toHaveLength(count ?? cells);
    expectRamp(frames[0], 11);
  });

  it('join the pieces of a grid that is spread over many buffers, in the units of the case', async (context) => {
    const gpu = await testGpu();
    gpu.maxBindingBytes = 2 ** 19;
    const mesh = { type: 'cartesian', x: [0, 4000], y: [0, 3000], cells: [120, 90] };
    const simulation = await Simulation.create(caseOf({ ...RAMP, mesh }), { gpu });
    const xml = await (await toBlob(vtkFrame(simulation))).text();
    expect(xml.match(/<Piece /g).length).toBeGreaterThan(1);
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a & b.vti'), xml);
    writeFileSync(join(folder, 'solution.pvd'), collectionXml([{ time: 0, file: 'a & b.vti' }]));
    const [frame] = readWithVtk(context, folder);
    expect(frame.cells).toHaveLength(10_800);
    expectRamp(frame, 1);
  });

  it('compress long arrays in blocks, and keep names as text', async () => {
    const values = Float64Array.from({ length: 50_000 }, (_, k) => k % 7);
    const [, name, text] = /Name="(.*?)".*>(.*)<\/DataArray>/.exec(await dataArray('a<"b">&', values));
    expect(name).toBe('a&#60;&#34;b&#34;&#62;&#38;');
    const [header, data] = [text.slice(0, 28), text.slice(28)].map((part) => Buffer.from(part, 'base64'));
    const [blocks, full, last, first] = [0, 4, 8, 12].map((at) => header.readUint32LE(at));
    expect([blocks, full + last]).toEqual([2, values.byteLength]);
    const inflated = Buffer.concat([data.subarray(0, first), data.subarray(first)].map((block) => inflateSync(block)));
    expect(inflated.equals(Buffer.from(values.buffer))).toBe(true);
  });
});
