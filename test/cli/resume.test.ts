import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCase } from '../../src/node/index.js';
import { caseOf } from '../support.js';
import { cli, listedFrames, readCsv, readSummary, readText, scratchFolder, snapshot } from './support.js';
import { SQUARE_MESH, TUBE, WAVE, writeCase } from './support.js';

const run = (file, out, ...words) => cli('run', file, '--out', out, '--backend', 'cpu', ...words);

/** Runs a case, stopping it once it has taken some steps. */
async function stopMidway(checked, options) {
  const stopper = new AbortController();
  const onProgress = ({ steps }) => steps >= 5 && stopper.abort('stopped');
  await expect(runCase(checked, { ...options, signal: stopper.signal, onProgress })).rejects.toBe('stopped');
}

const REFINE = { levels: 1, patch: 8, every: 2, criterion: 'x < 20*t && x > 20*t - 0.2' };
const ADAPTIVE = { ...WAVE, mesh: { ...WAVE.mesh, cells: [16, 8], refine: REFINE }, time: { end: 0.05 } };
const TRIANGLES = { ...WAVE, mesh: { ...WAVE.mesh, type: 'triangles', cells: [4, 3], jitter: 0.2 } };

describe('--resume', () => {
  it.each([
    ['a line', 'cpu', TUBE],
    ['a grid', 'cpu', WAVE],
    ['a grid', 'gpu', WAVE],
    ['an adaptive grid', 'cpu', ADAPTIVE],
    ['triangles', 'cpu', TRIANGLES],
    ['triangles', 'gpu', TRIANGLES],
  ])('continues %s on the %s bit for bit', async (_, backend, values) => {
    const checked = caseOf(values, { 'output.every': 0.04 });
    const [whole, broken] = [scratchFolder(), scratchFolder()];
    const { steps } = await runCase(checked, { out: whole, backend });
    await stopMidway(checked, { out: broken, backend });
    expect(readdirSync(broken)).not.toContain('summary.json');
    expect((await runCase(checked, { out: broken, backend, resume: true })).steps).toBe(steps);
    const results = (out) => Object.entries(snapshot(out)).filter(([name]) => /^(frame|cells|solution)/.test(name));
    expect(results(broken)).toEqual(results(whole));
  });

  it.each([
    ['gpu', 'cpu'],
    ['cpu', 'gpu'],
  ])('goes from the %s to the %s', async (from, to) => {
    const [whole, broken] = [scratchFolder(), scratchFolder()];
    await runCase(caseOf(WAVE), { out: whole, backend: 'cpu' });
    await stopMidway(caseOf(WAVE), { out: broken, backend: from });
    expect((await runCase(caseOf(WAVE), { out: broken, backend: to, resume: true })).backend).toBe(to);
    const expected = readCsv(whole, 'cells.csv');
    readCsv(broken, 'cells.csv').forEach(({ rho }, cell) => expect(rho).toBeCloseTo(expected[cell].rho, 5));
  });

  it('takes a later end and another interval, and goes on numbering', async () => {
    const { file, out } = writeCase(TUBE);
    await run(file, out, '--set', 'output.every=0.05');
    const first = snapshot(out);
    expect((await run(file, out, '--resume', '--set', 'time.end=0.2', '--set', 'output.every=0.08')).status).toBe(0);
    expect(listedFrames(out)).toEqual(
      [0, 0.05, 0.1, 0.16, 0.2].map((time, k) => ({ time, file: `frame-000${k}.vtu` })),
    );
    expect(snapshot(out)['frame-0002.vtu']).toBe(first['frame-0002.vtu']);
    expect(readText(out, 'history.csv').startsWith(atob(first['history.csv']))).toBe(true);
    expect(readSummary(out).drift.rho).toBeLessThan(1e-14);
  });

  it('drops the frames and rows that came after the checkpoint', async () => {
    const { file, out } = writeCase(TUBE);
    await run(file, out);
    const early = readFileSync(join(out, 'checkpoint.afc'));
    await run(file, out, '--resume', '--set', 'time.end=0.2', '--set', 'output.every=0.02');
    writeFileSync(join(out, 'checkpoint.afc'), early);
    await run(file, out, '--resume', '--set', 'time.end=0.15');
    expect(listedFrames(out).map(({ time }) => time)).toEqual([0, 0.1, 0.15]);
    expect(readdirSync(out).filter((name) => name.startsWith('frame'))).toHaveLength(3);
    expect(Math.max(...readCsv(out, 'history.csv').map(({ time }) => time))).toBe(0.15);
  });

  it('goes on from a checkpoint that was carried to another folder', async () => {
    const { file, out } = writeCase(TUBE);
    const other = scratchFolder();
    await run(file, out);
    writeFileSync(join(other, 'checkpoint.afc'), readFileSync(join(out, 'checkpoint.afc')));
    await run(file, other, '--resume', '--set', 'time.end=0.2');
    expect(listedFrames(other)).toEqual([{ time: 0.2, file: 'frame-0002.vtu' }]);
  });

  it('leaves a finished run as it is', async () => {
    const { file, out } = writeCase(TUBE);
    await run(file, out);
    const [cells, history] = ['cells.csv', 'history.csv'].map((name) => readText(out, name));
    expect((await run(file, out, '--resume')).status).toBe(0);
    expect([readText(out, 'cells.csv'), readText(out, 'history.csv')]).toEqual([cells, history]);
    expect(listedFrames(out)).toHaveLength(2);
  });

  it.each([
    ['equation.gamma=1.5', 'equation.gamma was 1.4 and is now 1.5'],
    ['mesh.cells=41', 'mesh.cells was 40 and is now 41'],
    ['initial.u=0.1', 'initial.u was not given'],
    ['boundaries=outflow', 'boundaries was "wall"'],
    ['scheme.limiter=blend', 'scheme.limiter was "mood"'],
    ['time.end=0.05', 'after the end'],
  ])('refuses to go on with %s, and touches nothing', async (change, reason) => {
    const { file, out } = writeCase(TUBE);
    await run(file, out);
    const before = snapshot(out);
    const { status, err } = await run(file, out, '--resume', '--set', change);
    expect(status).toBe(2);
    expect(err).toContain(join(out, 'checkpoint.afc'));
    expect(err).toContain(reason);
    expect(snapshot(out)).toEqual(before);
  });

  it('knows a mesh file by its cells, not by its name', async () => {
    const { file, folder, out } = writeCase({ ...TUBE, mesh: { file: 'a.msh' }, time: { end: 0.01 } });
    for (const name of ['a.msh', 'b.msh']) writeFileSync(join(folder, name), SQUARE_MESH);
    await run(file, out);
    expect((await run(file, out, '--resume', '--set', 'mesh.file=b.msh')).status).toBe(0);
    writeFileSync(join(folder, 'a.msh'), SQUARE_MESH.replace('3 1 1 0', '3 0.9 1 0'));
    expect(await run(file, out, '--resume')).toMatchObject({
      status: 2,
      err: expect.stringContaining('mesh.file was'),
    });
  });

  it('refuses a damaged or missing checkpoint, and touches nothing', async () => {
    const { file, out } = writeCase(TUBE);
    await run(file, out);
    const path = join(out, 'checkpoint.afc');
    for (const [harm, reason] of [
      [() => writeFileSync(path, readFileSync(path).subarray(0, -100)), 'checkpoint.afc: this checkpoint is damaged'],
      [() => rmSync(path), 'has no checkpoint.afc'],
    ]) {
      harm();
      const before = snapshot(out);
      expect(await run(file, out, '--resume')).toMatchObject({ status: 2, err: expect.stringContaining(reason) });
      expect(snapshot(out)).toEqual(before);
    }
  });
});
