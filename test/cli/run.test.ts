import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { solve } from '../../src/index.js';
import { loadCase, runCase } from '../../src/node/index.js';
import { caseOf } from '../support.js';
import { cli, listedFrames, readCsv, readSummary, readText, scratchFolder, snapshot } from './support.js';
import { SQUARE_MESH, TUBE, WAVE, writeCase } from './support.js';

const run = (file, out, ...words) => cli('run', file, '--out', out, '--backend', 'cpu', ...words);

describe('run', () => {
  it('writes every output, and prints the summary alone with --json', async () => {
    const { file, out } = writeCase(WAVE);
    const { status, out: printed, err } = await run(file, out, '--json', '--set', 'output.formats=[vtk,png,csv]');
    expect(status).toBe(0);
    expect(err).toContain('f64 reference');
    expect(readdirSync(out).join(' ')).toBe(
      'case.yaml cells.csv checkpoint.afc frame-0000.png frame-0000.vti frame-0001.png frame-0001.vti ' +
        'history.csv solution.pvd summary.json',
    );
    const summary = JSON.parse(printed);
    expect(summary).toEqual(readSummary(out));
    expect(summary).toMatchObject({
      status: 'done',
      backend: 'cpu',
      cells: 48,
      time: 0.1,
      limitedFraction: 0,
      sensorFraction: 0,
    });
    expect(summary.cellStepsPerSecond).toBeCloseTo((48 * summary.steps) / summary.solveSeconds);
    expect(summary.drift.rho).toBeLessThan(1e-14);

    // The average of the wave over a cell is its value at the centre, times two sinc factors.
    const sinc = (cells) => Math.sin(Math.PI / cells) / (Math.PI / cells);
    const exact = ({ x, y }) => 1 + 0.2 * sinc(8) * sinc(6) * Math.sin(2 * Math.PI * (x + y - 0.15));
    const l1 = readCsv(out, 'cells.csv').reduce((sum, cell) => sum + cell.area * Math.abs(cell.rho - exact(cell)), 0);
    expect(l1).toBeLessThan(0.01);
    expect(summary.errors.rho.l1).toBeCloseTo(l1, 6);
  });

  it('keeps every digit, and is not changed by history rows or checkpoints', async () => {
    const { file, out } = writeCase(WAVE);
    await run(file, out, '--set', 'output.checkpointEvery=0.013');
    const { cells } = await solve(caseOf(WAVE));
    const rows = readCsv(out, 'cells.csv');
    expect(Object.keys(rows[0])).toEqual(['x', 'y', 'area', 'rho', 'u', 'v', 'p']);
    for (const name of Object.keys(cells)) expect(rows.map((row) => row[name])).toEqual(cells[name]);
  });

  it('measures the drift of a component that is next to nothing against its vector', async () => {
    const values = {
      ...WAVE,
      initial: { ...WAVE.initial, v: 1e-12 },
      boundaries: { top: 'wall', bottom: 'wall', default: 'periodic' },
    };
    const { summary } = await solve(caseOf(values, { 'initial.rho': 1 }));
    expect(summary.totals.rhov).toBeLessThan(0.9e-12);
    expect(summary.drift.rhov).toBeLessThan(1e-12);
  });

  it('gives a line no y, and a history from the start to the end', async () => {
    const { file, out } = writeCase(TUBE);
    await run(file, out, '--set', 'time.end=2');
    expect(readText(out, 'cells.csv')).toMatch(/^x,area,rho,/);
    const history = readCsv(out, 'history.csv');
    expect(history[0]).toMatchObject({ time: 0, steps: 0, min_rho: 0.125, max_p: 1 });
    expect(history.at(-1).time).toBe(2);
    expect(history.length).toBeGreaterThan(50);
    expect(history.length).toBeLessThan(160);
    expect(history.every((row, k) => k === 0 || row.time > history[k - 1].time)).toBe(true);
    for (const row of history) expect(row.total_rho).toBeCloseTo(0.5625, 13);
  });

  it.each(['cpu', 'gpu'])('hits each output time once on the %s, however close two are', async (backend) => {
    const times = [0.02, 0.02 + 1e-12, 0.06, 0.02, 0, 0.09];
    const { file, out } = writeCase({ ...WAVE, time: { end: 0.09 }, output: { every: 0.03, times, formats: ['vtk'] } });
    expect((await run(file, out, '--backend', backend)).status).toBe(0);
    expect(listedFrames(out).map(({ time }) => time)).toEqual([0, 0.02, 0.02 + 1e-12, 0.03, 0.06, 0.09]);
    expect(readSummary(out).backend).toBe(backend);
  });

  it('writes a case.yaml that has the defaults and the overrides, and runs after the mesh has gone', async () => {
    const { exact: _, ...values } = WAVE;
    const { file, folder, out } = writeCase({ ...values, mesh: { file: 'my mesh.msh' }, boundaries: 'wall' });
    writeFileSync(join(folder, 'my mesh.msh'), SQUARE_MESH);
    expect((await run(file, out, '--set', 'equation.gamma=5/3')).status).toBe(0);
    rmSync(join(folder, 'my mesh.msh'));
    const moved = join(folder, 'moved');
    renameSync(out, moved);
    expect(parse(readText(moved, 'case.yaml'))).toMatchObject({ equation: { gamma: 5 / 3 }, scheme: { order: 3 } });
    await run(join(moved, 'case.yaml'), out);
    expect(readText(out, 'cells.csv')).toBe(readText(moved, 'cells.csv'));
  });

  it('exits 1 when a run blows up, says where, and keeps the last good state', async () => {
    const { file, out } = writeCase({
      ...TUBE,
      initial: { rho: 1, u: 'x < 0.5 ? -6 : 6', p: 0.01 },
      scheme: { limiter: 'none' },
    });
    const { status, err } = await run(file, out);
    expect(status).toBe(1);
    expect(err).toMatch(/at step \d+, t = \S+.* (rho|p) = \S+ at x = 0\.[45]/);
    expect(readSummary(out)).toMatchObject({ status: 'failed', failure: expect.stringContaining('at step') });
    expect(readCsv(out, 'cells.csv').every(({ rho, p }) => rho > 0 && p > 0)).toBe(true);
    expect(listedFrames(out).at(-1).time).toBe(readSummary(out).time);
  });

  it('passes on the warnings of a case', async () => {
    const { file, out } = writeCase({ ...TUBE, output: { times: [5], formats: [] } });
    expect((await run(file, out)).err).toContain('warning: output.times has 5');
    expect(readSummary(out).warnings).toHaveLength(1);
  });

  it('says why auto takes the reference, and never takes it for gpu', async () => {
    const { file, out } = writeCase(TUBE);
    expect(await run(file, out, '--backend', 'gpu')).toMatchObject({
      status: 2,
      err: expect.stringContaining('f64 only'),
    });
    expect((await run(file, out, '--backend', 'auto')).err).toMatch(/reference: .*f64 only/);
  });

  it('refuses a grid that is larger than the memory', async () => {
    const { file, out } = writeCase({
      ...WAVE,
      equation: { type: 'advection', velocity: [1, 1] },
      initial: { q: 1 },
      exact: undefined,
    });
    const { status, err } = await run(file, out, '--set', 'mesh.cells=[32768,32768]');
    expect([status, err]).toEqual([2, expect.stringMatching(/needs [\d.]+ [GT]iB of memory/)]);
  });
});

describe('the folder of a run', () => {
  it('is not overwritten unasked, and loses only outputs when asked', async () => {
    const { file, out } = writeCase(TUBE);
    await run(file, out, '--set', 'output.every=0.02');
    writeFileSync(join(out, 'notes.txt'), 'mine');
    const before = snapshot(out);
    expect(await run(file, out)).toMatchObject({ status: 2, err: expect.stringMatching(/--resume.*--overwrite/) });
    expect((await run(file, out, '--resume', '--overwrite')).status).toBe(2);
    expect((await run(file, out, '--overwrite', '--set', 'initial.p=x==0 ? -1 : 1')).status).toBe(2);
    expect(snapshot(out)).toEqual(before);

    expect((await run(file, out, '--overwrite')).status).toBe(0);
    expect(readdirSync(out).filter((name) => name.startsWith('frame'))).toHaveLength(2);
    expect(readText(out, 'notes.txt')).toBe('mine');
  });

  it("never replaces the user's own case.yaml", async () => {
    const { file, folder } = writeCase(TUBE);
    renameSync(file, join(folder, 'case.yaml'));
    const before = snapshot(folder);
    expect((await run(join(folder, 'case.yaml'), folder, '--overwrite')).status).toBe(2);
    expect(snapshot(folder)).toEqual(before);
  });

  it('must be a folder', async () => {
    const { file } = writeCase(TUBE);
    expect(await run(file, join(file, 'out'))).toMatchObject({
      status: 2,
      err: expect.stringContaining('a file stands'),
    });
  });

  it('takes one run at a time', async () => {
    const out = scratchFolder();
    const waiting = new AbortController();
    const start = (end, signal) => runCase(caseOf(TUBE, { 'time.end': end }), { out, overwrite: true, signal });
    const first = start(1e5, waiting.signal).catch((reason) => reason);
    await expect(start(0.1)).rejects.toThrow(`in use by another run (process ${process.pid}`);
    waiting.abort('enough');
    expect(await first).toBe('enough');
    expect((await start(0.1)).status).toBe('done');
  });

  it('keeps its checkpoint when the next cannot be written', async () => {
    const { file, out } = writeCase(TUBE);
    await run(file, out);
    const before = snapshot(out)['checkpoint.afc'];
    const onProgress = () => mkdirSync(join(out, '.checkpoint.afc.partial'), { recursive: true });
    const resumed = runCase(loadCase(file, { 'time.end': 0.2 }), { out, resume: true, onProgress });
    await expect(resumed).rejects.toThrow(/checkpoint\.afc cannot be written/);
    expect(snapshot(out)['checkpoint.afc']).toBe(before);
  });
});
