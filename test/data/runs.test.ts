import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Simulation } from '../../src/index.js';
import { toBlob } from '../../src/io/bytes.js';
import { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { npzFrame } from '../../src/io/npz.js';
import { vtkFrame } from '../../src/io/vtk/frame.js';
import { fileSource } from '../../src/node/files.js';
import { cli, readSummary, readText, scratchFolder, writeCase } from '../cli/support.js';
import { caseWith, EXTENT, sampleFile } from './support.js';

const BAY = {
  data: { ground: 'ground  1d3.tif', tide: 'tide.csv' },
  equation: { type: 'shallow-water', bathymetry: 'ground/100' },
  mesh: { type: 'triangles', ...EXTENT, cells: [3, 2] },
  initial: { h: 'tide(0) - bathymetry' },
  boundaries: { left: { type: 'level', surface: 'tide(t)' }, default: 'wall' },
  time: { end: 0.2 },
  output: { formats: ['csv'], times: [0.1] },
};
const run = (...words) => cli('run', ...words, '--backend', 'cpu');

test('data travel with a run, a sweep, and a run that starts from it', async () => {
  const { file, folder, out } = writeCase(BAY);
  writeFileSync(join(folder, 'ground  1d3.tif'), sampleFile('tiled.tif'));
  writeFileSync(join(folder, 'tide.csv'), 't,h\n0,1\n1,2\n');
  const [whole, sweep, fine] = ['whole', 'sweep', 'fine'].map((name) => join(folder, name));
  expect((await run(file, '--out', whole)).status).toBe(0);
  expect((await run(file, '--out', out, '--set', 'time.end=0.1')).status).toBe(0);
  await cli('sweep', file, '--out', sweep, '--backend', 'cpu', '--vary', 'equation.g=9.81');
  const swept = readdirSync(sweep).find((name) => name.startsWith('g-'));
  expect(readText(sweep, swept, 'cells.csv')).toBe(readText(whole, 'cells.csv'));
  await run(
    file,
    '--out',
    fine,
    '--set',
    'initial={from: whole/checkpoint.afc}',
    '--set',
    'mesh.cells=[4,3]',
    '--set',
    'time.end=1e-9',
  );
  expect(readSummary(fine).totals.h).toBeCloseTo(readSummary(whole).totals.h, 7);

  writeFileSync(join(folder, 'tide.csv'), 't,h\n0,1\n1,3\n');
  expect((await run(file, '--out', out, '--resume')).err).toContain('data.tide.file was "a file with the checksum');
  for (const name of ['tide.csv', 'ground  1d3.tif', 'whole/checkpoint.afc']) rmSync(join(folder, name));
  for (const own of [out, fine])
    expect((await run(join(own, 'case.yaml'), '--out', own, '--resume', '--set', 'time.end=0.2')).status).toBe(0);
  expect(readText(out, 'cells.csv')).toBe(readText(whole, 'cells.csv'));
});

test('a stored checkpoint with data, which started from another, goes on', async () => {
  const checkpoint = await Checkpoint.open(await fileSource('test/data/samples/seeded.afc'));
  const simulation = await Simulation.create(checkpoint.continued());
  await checkpoint.restore(simulation);
  const { totals } = await simulation.diagnostics();
  const [names, ...rows] = checkpoint.header.written.history
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(totals.h).toBeCloseTo(Number(rows.at(-1)[names.indexOf('total_h')]), 12);
});

const GAS = {
  equation: 'euler',
  define: { speed: 7 },
  initial: { rho: '1e-9*(x + 2*y)', u: 3e3, v: 4e3, p: 1 },
  boundaries: 'outflow',
  time: { end: 1 },
  output: { fields: { density: '1e9*rho', Δ: 'density - x - 2*y + speed', fast: 'mach*sqrt(gamma*p/rho)' } },
};

test('numpy.load reads the frames of every mesh, with their own fields', async (context) => {
  const python = ['/usr/bin/python3', 'python3'].find((name) => spawnSync(name, ['-c', 'import numpy']).status === 0);
  context.skip(!python, 'NumPy is not installed (Debian: python3-numpy)');
  const folder = scratchFolder();
  const meshes = {
    grid: { type: 'cartesian', ...EXTENT, cells: [6, 4], obstacles: ['x < 11 and y > 23'] },
    triangles: { type: 'triangles', ...EXTENT, cells: [3, 2] },
    adaptive: { type: 'cartesian', ...EXTENT, cells: [16, 8], refine: { levels: 1, patch: 8, criterion: 'x < 10.3' } },
  };
  for (const [name, mesh] of Object.entries(meshes)) {
    const simulation = await Simulation.create(caseWith({ ...GAS, mesh }));
    writeFileSync(join(folder, `${name}.npz`), Buffer.from(await (await toBlob(npzFrame(simulation))).arrayBuffer()));
    expect(await (await toBlob(vtkFrame(simulation))).text()).toContain('Name="Δ"');
  }
  const script = `
import numpy as np
grid = np.load('grid.npz')
print(grid['rho'].shape, np.argwhere(np.isnan(grid['rho'])).tolist(), float(grid['time']))
print(np.nanmax(abs(grid['density'] - grid['x'] - 2 * grid['y'][:, None])) < 1e-12)
for name in ['triangles', 'adaptive']:
    frame = np.load(name + '.npz')
    starts = frame['cell_starts']
    centres = np.add.reduceat(frame['nodes'][frame['cell_nodes']], starts[:-1]) / np.diff(starts)[:, None]
    print(np.allclose(centres @ [1, 2], 1e9 * frame['rho']), np.allclose(frame['\\u0394'], 7), np.allclose(frame['fast'], 5e3), round(frame['area'].sum(), 9))
print(np.load('triangles.npz')['triangles'].shape)`;
  expect(execFileSync(python, ['-c', script], { cwd: folder, encoding: 'utf8' }).trim().split('\n')).toEqual([
    '(4, 6) [[3, 0]] 0.0',
    'True',
    'True True True 24.0',
    'True True True 24.0',
    '(12, 3)',
  ]);
});

test.each([
  [{ rho: 1 }, 'frames have an array rho already'],
  [{ 'a<b': 1 }, 'a name is made of letters'],
  [{ a: 'b', b: 1 }, 'output.fields.a: in "b": unknown name'],
])('the fields %j are refused', (fields, message) => {
  expect(() => caseWith({ ...GAS, mesh: BAY.mesh, output: { fields } })).toThrow(message);
});
