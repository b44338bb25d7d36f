import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkpointStamp, checkpointTime, familyOf, start } from './processes.js';
import { eventually, startSlurm } from './slurm-cluster.js';
import { cli, listedFrames, readCsv, readSummary, readText, snapshot, TUBE, WAVE, writeCase } from './support.js';

/** The tests that need the built program in a process of its own. */

const hasFrame = (out, number) => existsSync(join(out, `frame-${`${number}`.padStart(4, '0')}.vtu`));

/** Dense with frames and checkpoints, so that a signal is likely to find one half written. */
const LONG = { ...TUBE, time: { end: 90 }, output: { every: 0.01, checkpointEvery: 0.015, formats: ['vtk', 'csv'] } };

async function undisturbed(values) {
  const { file, out } = writeCase(values);
  await cli('run', file, '--out', out);
  return out;
}

describe('a process', () => {
  it('ends with the same results after twenty kills', async () => {
    const { file, out } = writeCase(LONG);
    const delays = fc.sample(fc.integer({ min: 0, max: 12 }), { numRuns: 20, seed: 6 });
    for (const [round, delay] of delays.entries()) {
      const { child, ended } = start(['run', file, '--out', out, '--resume']);
      const before = checkpointStamp(out);
      // The first round is killed before it has a checkpoint, and the others once they have a new one.
      await eventually(() => (round === 0 ? existsSync(out) : checkpointStamp(out) !== before));
      await sleep(delay);
      child.kill('SIGKILL');
      expect((await ended).signal).toBe('SIGKILL');
    }
    // How far the killed runs have come depends on the machine, so the end is chosen now, at the time of a frame.
    const intervals = Math.ceil(100 * (await checkpointTime(out))) + 10;
    const end = intervals / 100;
    expect((await start(['run', file, '--out', out, '--resume', '--set', `time.end=${end}`]).ended).status).toBe(0);

    const whole = await undisturbed({ ...LONG, time: { end } });
    expect(readText(out, 'cells.csv')).toBe(readText(whole, 'cells.csv'));
    expect(listedFrames(out)).toHaveLength(intervals + 1);
    expect(listedFrames(out)).toEqual(listedFrames(whole));
    expect(readdirSync(out)).toEqual(readdirSync(whole));
    expect(readCsv(out, 'history.csv').every((row, k, rows) => k === 0 || row.time > rows[k - 1].time)).toBe(true);
  });

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('takes a checkpoint on %s, and locks others out until then', async (signal, expected) => {
    const { file, out } = writeCase({ ...TUBE, time: { end: 1000 }, output: { times: [0.05], formats: ['vtk'] } });
    const { child, ended } = start(['run', file, '--out', out]);
    await eventually(() => hasFrame(out, 1));
    expect((await cli('run', file, '--out', out, '--overwrite')).err).toContain(`process ${child.pid}`);
    child.kill(signal);
    expect(await ended).toMatchObject({ status: expected, err: expect.stringContaining('--resume') });
    expect(await checkpointTime(out)).toBeGreaterThanOrEqual(0.05);
  });

  it('stops with its checkpoint intact when the disk takes no more', async (context) => {
    context.skip(process.platform === 'win32', 'it limits the size of files with ulimit');
    const { file, out } = writeCase({
      ...TUBE,
      mesh: { ...TUBE.mesh, cells: 600 },
      time: { end: 0.001 },
      output: { formats: [] },
    });
    await cli('run', file, '--out', out);
    const before = snapshot(out);
    expect(statSync(join(out, 'checkpoint.afc')).size).toBeGreaterThan(20 * 1024);
    const limited = ['bash', '-c', 'ulimit -f 20; exec "$@"', 'bash'];
    const { status, err } = await start(['run', file, '--out', out, '--resume', '--set', 'time.end=0.002'], limited)
      .ended;
    expect(status).toBe(1);
    expect(err).toMatch(/checkpoint\.afc cannot be written: .*\.\n$/);
    expect(snapshot(out)['checkpoint.afc']).toBe(before['checkpoint.afc']);
    expect(Object.keys(snapshot(out))).toEqual(Object.keys(before));
  });

  it('solves in Chrome with the same outputs, and resumes there', async () => {
    const { file, out } = writeCase({ ...WAVE, output: { ...WAVE.output, every: 0.05 } });
    await cli('run', file, '--out', out, '--backend', 'cpu', '--set', 'time.end=0.05');
    const {
      status,
      out: printed,
      err,
    } = await start(['run', file, '--out', out, '--resume', '--browser', '--json']).ended;
    expect(status, err).toBe(0);
    expect(err).toContain('in Chrome');
    expect(JSON.parse(printed)).toMatchObject({ backend: 'gpu', time: 0.1 });

    const reference = `${out} on the reference`;
    await cli('run', file, '--out', reference, '--backend', 'cpu');
    expect(readdirSync(out)).toEqual(readdirSync(reference));
    const expected = readCsv(reference, 'cells.csv');
    readCsv(out, 'cells.csv').forEach(({ rho }, cell) => expect(rho).toBeCloseTo(expected[cell].rho, 5));
    expect(
      (await cli('run', file, '--out', out, '--resume', '--backend', 'cpu', '--set', 'time.end=0.11')).status,
    ).toBe(0);
  });

  it.for([
    ['its process group', (pid) => [-pid]],
    ['every process of it, the browser first', (pid) => familyOf(pid).toReversed()],
  ])('keeps a checkpoint of a job in Chrome when SIGTERM reaches %s', async ([, targets], context) => {
    context.skip(process.platform === 'win32', 'Windows has no SIGTERM');
    const { file, out } = writeCase({ ...WAVE, time: { end: 1e5 }, output: { formats: [] } });
    const { child, ended } = start(['run', file, '--out', out, '--browser'], [], { detached: true });
    await eventually(() => checkpointStamp(out) !== undefined);
    const first = checkpointStamp(out);
    await eventually(() => checkpointStamp(out) !== first);
    for (const pid of targets(child.pid)) {
      try {
        process.kill(pid, 'SIGTERM');
      } catch {
        // It has ended with another.
      }
    }
    expect(await ended).toMatchObject({ status: 143, err: expect.stringContaining('--resume') });
    const time = await checkpointTime(out);
    expect(time).toBeGreaterThan(0);
    const resumed = await cli('run', file, '--out', out, '--resume', '--set', `time.end=${time + 0.1}`);
    expect(resumed).toMatchObject({ status: 0, err: expect.stringContaining(`Resuming at t = ${time}`) });
  });

  it('lists the devices', async () => {
    const { devices } = JSON.parse((await start(['devices', '--json']).ended).out);
    expect(devices.map(({ host }) => host)).toEqual(['dawn', 'chrome', 'reference']);
  });
});

describe('a sweep on Slurm', () => {
  it('finishes, with one job cancelled and resumed, and one requeued at its time limit', async (context) => {
    const slurm = await startSlurm(context);
    const values = {
      ...TUBE,
      mesh: { ...TUBE.mesh, cells: 360 },
      time: { end: 3 },
      output: { ...TUBE.output, every: 0.1 },
    };
    const { file, out } = writeCase(values);
    const sweep = (...words) =>
      cli('sweep', file, '--out', out, '--vary', 'mesh.cells=360,361,20', '--slurm', '--json', ...words);

    const submitted = await sweep('--no-wait', '--', '--job-name=mine');
    const [cancelled, requeued] = JSON.parse(submitted.out).map(({ name }) => join(out, name));
    const [, job] = /job array (\d+)/.exec(submitted.err);
    expect(slurm('squeue', '-h', '-r', '-o', '%j')).toBe('mine\nmine\nmine');
    expect((await sweep('--no-wait')).err).not.toContain('Submitted');
    await Promise.all([
      eventually(() => hasFrame(cancelled, 1)).then(() => slurm('scancel', `${job}_0`)),
      eventually(() => hasFrame(requeued, 1)).then(() => slurm('scancel', '--batch', '--signal=USR1', `${job}_1`)),
    ]);
    await eventually(() =>
      slurm('squeue', '-h', '-r', '-o', '%K')
        .split('\n')
        .every((task) => task !== '0'),
    );
    expect(existsSync(join(cancelled, 'summary.json'))).toBe(false);
    expect(await checkpointTime(cancelled)).toBeGreaterThanOrEqual(0.1);

    const second = await sweep();
    expect(second.err).toContain('Submitted 1 run ');
    expect(second.status).toBe(0);
    expect(readText(out, `slurm-${job}_1.log`)).toMatch(/Stopped by SIGTERM.*Resuming at t = /s);
    expect(readCsv(out, 'results.csv').map(({ time }) => time)).toEqual([3, 3, 3]);
    const whole = await undisturbed(values);
    expect(readText(cancelled, 'cells.csv')).toBe(readText(whole, 'cells.csv'));
    expect(readSummary(cancelled).steps).toBe(readSummary(whole).steps);
  });
});
