import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pickAdapter } from '../../src/node/devices.js';
import { packageFile } from '../../src/node/package-file.js';
import { findLaunch } from '../../src/node/team/launcher.js';
import { usableCores, usualThreads } from '../../src/node/team/rank-count.js';
import { caseOf } from '../support.js';
import { checkpointStamp, checkpointTime, familyOf, start } from './processes.js';
import { eventually, startSlurm } from './slurm-cluster.js';
import { cli, readCsv, readSummary, readText, writeCase } from './support.js';

/** `npm run test:ranks` takes every case through every launcher, back end and number of ranks. */
const IS_THOROUGH = process.env.npm_lifecycle_event === 'test:ranks';

const LAUNCHERS = {
  MPICH: ['env', 'UCX_TLS=self,sm', 'mpirun.mpich', '-iface', 'lo'],
  'Open MPI':
    'mpirun.openmpi --allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo'.split(' '),
};
const programOf = (name) => LAUNCHERS[name].find((word) => word.startsWith('mpirun'));
const INSTALLED = Object.keys(LAUNCHERS).filter((name) => spawnSync('which', [programOf(name)]).status === 0);

function onRanks(context, count, words, name = INSTALLED[0]) {
  context.skip(!INSTALLED.includes(name), `${name ?? 'MPI'} is not installed (Debian: mpich, openmpi-bin)`);
  return start(['run', ...words], [...LAUNCHERS[name], '-n', `${count}`]);
}

const STORM = { rho: '1 + 0.5*sin(7*y + x)', u: 0.3, v: '2*sin(5*y)', p: 'sin(4*y + 3*x) > 0 ? 5 : 0.1' };
const MEASURED = { formats: ['csv', 'vtk'], probes: { low: [0.1, 2], high: [0.2, 3.3] }, integrals: { k: 'rho*u^2' } };
const TALL = { x: [0, 1], y: [0, 4] };
const MAGNETISED = {
  rho: 1,
  u: '-2*sin(2*pi*y)',
  v: '2*sin(2*pi*x)',
  Az: '0.15*cos(2*pi*y) + 0.07*cos(4*pi*x)',
  p: 'sin(pi*y) > 0.5 ? 3 : 0.05',
};
const CASES = {
  'Euler with obstacles': {
    equation: 'euler',
    mesh: {
      type: 'cartesian',
      ...TALL,
      cells: [10, 80],
      obstacles: [
        { x: [0.3, 0.6], y: [0.7, 1.35] },
        { x: [0.5, 0.8], y: [1.85, 2.5] },
      ],
    },
    initial: STORM,
    boundaries: { left: 'wall', bottom: 'wall', default: 'outflow' },
    time: { end: 0.05 },
    output: { ...MEASURED, forces: ['obstacles', 'left'] },
  },
  MHD: {
    equation: 'mhd',
    mesh: { type: 'cartesian', ...TALL, cells: [8, 60] },
    initial: MAGNETISED,
    boundaries: 'periodic',
    time: { end: 0.08 },
    output: MEASURED,
  },
  'viscous gas on triangles': {
    equation: { type: 'euler', viscosity: 1e-3 },
    mesh: { type: 'triangles', ...TALL, x: [0, 0.25], cells: [2, 72], jitter: 0.2 },
    initial: STORM,
    boundaries: { left: 'no-slip', right: 'wall', default: 'periodic' },
    time: { end: 0.015 },
    output: { ...MEASURED, forces: ['left'] },
  },
  'resistive MHD with dye and obstacles': {
    equation: { type: 'mhd', viscosity: 2e-3, resistivity: 2e-3, tracers: ['dye'], diffusivity: 1e-3 },
    mesh: { type: 'cartesian', ...TALL, cells: [10, 100], obstacles: [{ x: [0.3, 0.6], y: [1.2, 2.04] }] },
    initial: { ...MAGNETISED, dye: 'sin(3*y) > 0' },
    boundaries: { left: 'no-slip', right: 'wall', obstacles: 'no-slip', default: 'outflow' },
    time: { end: 0.03 },
    output: MEASURED,
  },
  'water over a bed': {
    equation: { type: 'shallow-water', bathymetry: '0.3*sin(5*y + x)' },
    mesh: { type: 'cartesian', ...TALL, cells: [8, 60] },
    initial: { h: '(sin(4*y) > 0 ? 3 : 0.6) - bathymetry' },
    boundaries: 'wall',
    time: { end: 0.05 },
    output: { ...MEASURED, integrals: { k: 'h*u^2' } },
  },
  'axisymmetric gas': {
    equation: 'euler',
    mesh: { type: 'cartesian', ...TALL, cells: [8, 60], axisymmetric: true },
    initial: STORM,
    boundaries: { bottom: 'axis', default: 'wall' },
    time: { end: 0.05 },
    output: { formats: ['csv'] },
  },
  'MHD on polygons': {
    equation: 'mhd',
    mesh: { type: 'polygons', ...TALL, cells: [2, 72], jitter: 0.2 },
    initial: MAGNETISED,
    boundaries: 'periodic',
    time: { end: 0.02 },
    output: MEASURED,
  },
};

async function succeeded({ ended }) {
  const { status, err } = await ended;
  expect(status, err).toBe(0);
}

const singles = new Map();

/** The files of a case on one rank. */
async function singleRun(name, backend) {
  const key = `${name} ${backend}`;
  if (singles.has(key)) return singles.get(key);
  const { file, out } = writeCase(CASES[name]);
  expect((await cli('run', file, '--out', out, '--backend', backend)).status).toBe(0);
  return singles.set(key, outputsOf(out)).get(key);
}

function outputsOf(out) {
  const names = readdirSync(out);
  const read = (pattern, reader) => names.filter((name) => pattern.test(name)).map((name) => reader(out, name));
  return {
    names,
    states: read(/^cells\.csv|\.vt[iu]$/, (...path) => readFileSync(join(...path), 'base64')),
    series: read(/^(probes|forces|surface-.*)\.csv/, readCsv).flat(),
    summary: readSummary(out),
  };
}

/** Sums over cells and faces are taken in another order, so they agree only to rounding. */
function expectSameOutputs(out, single) {
  const { names, states, series, summary } = outputsOf(out);
  expect(names).toEqual(single.names);
  expect(states.map((state, k) => state === single.states[k])).toEqual(states.map(() => true));
  const near = (values) =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, summary.backend === 'gpu' ? 3 : 10)]),
    );
  expect(series).toEqual(single.series.map(near));
  const { cells, steps, limitedFraction, sensorFraction, integrals, totals, measures } = single.summary;
  expect(limitedFraction).toBeGreaterThan(0);
  expect(summary).toMatchObject({
    cells,
    steps,
    totals,
    measures,
    ...near({ limitedFraction, sensorFraction }),
    integrals: near(integrals),
  });
}

describe('a split run gives the outputs of a single one', () => {
  it.for(Object.keys(CASES).slice(0, IS_THOROUGH ? undefined : 3))('%s, in two threads', async (name) => {
    const { file, out } = writeCase(CASES[name]);
    expect(await cli('run', file, '--out', out, '--threads', '2')).toMatchObject({
      status: 0,
      err: expect.stringContaining('in 2 threads'),
    });
    expectSameOutputs(out, await singleRun(name, 'cpu'));
  });

  const everything = Object.keys(CASES).flatMap((name, k) =>
    ['cpu', 'gpu'].flatMap((backend) =>
      k < 3
        ? Object.keys(LAUNCHERS).flatMap((mpi) => [2, 3, 5].map((count) => [name, backend, count, mpi]))
        : [[name, backend, 3, INSTALLED[0]]],
    ),
  );
  it.for(IS_THOROUGH ? everything : [['Euler with obstacles', 'gpu', 2, INSTALLED[0]]])(
    '%s, %s, on %i ranks of %s',
    async ([name, backend, count, mpi], context) => {
      const single = await singleRun(name, backend);
      const { file, out } = writeCase(CASES[name]);
      await succeeded(onRanks(context, count, [file, '--out', out, '--mpi', '--backend', backend], mpi));
      expectSameOutputs(out, single);
    },
  );

  it.runIf(IS_THOROUGH)('through srun', async (context) => {
    const slurm = await startSlurm(context);
    const { file, out, folder } = writeCase(CASES.MHD);
    writeFileSync(join(folder, 'job.sh'), '#!/bin/bash\nUCX_TLS=self,sm srun --mpi=pmi2 --kill-on-bad-exit "$@"\n');
    const words = [process.execPath, packageFile('bin/activeflux.js'), 'run', file, '--out', out, '--mpi'];
    slurm('sbatch', '--wait', '--ntasks=2', `--chdir=${folder}`, '--output=job.log', join(folder, 'job.sh'), ...words);
    expect(readText(folder, 'job.log')).toContain('on 2 ranks');
    expectSameOutputs(out, await singleRun('MHD', 'cpu'));
  });
});

describe('a checkpoint', () => {
  it('resumes on another number of ranks', async () => {
    const name = 'viscous gas on triangles';
    const values = { ...CASES[name], output: { ...CASES[name].output, every: 0.005 } };
    const [split, whole] = [writeCase(values), writeCase(values)];
    await cli('run', split.file, '--out', split.out, '--set', 'time.end=0.005');
    await cli('run', split.file, '--out', split.out, '--resume', '--threads', '3', '--set', 'time.end=0.01');
    await cli('run', split.file, '--out', split.out, '--resume');
    await cli('run', whole.file, '--out', whole.out);
    expectSameOutputs(split.out, outputsOf(whole.out));
  });

  const ranksOf = (child) =>
    familyOf(child.pid).filter((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').startsWith(process.execPath));
  const endless = (name) => ({
    ...CASES[name],
    time: { end: 90 },
    output: { formats: ['csv'], every: 0.01, checkpointEvery: 0.015, probes: MEASURED.probes },
  });

  it('is taken on all ranks when one is told to stop', async (context) => {
    const { file, out } = writeCase({ ...CASES.MHD, time: { end: 90 }, output: { formats: ['vtk'], times: [0.01] } });
    const { child, ended } = onRanks(context, 2, [file, '--out', out, '--mpi']);
    await eventually(() => existsSync(out) && readdirSync(out).some((name) => name.startsWith('frame-0001')));
    process.kill(ranksOf(child).at(-1), 'SIGTERM');
    expect(await ended).toMatchObject({ status: 143, err: expect.stringContaining('--resume') });
    expect(await checkpointTime(out)).toBeGreaterThanOrEqual(0.01);
  });

  it.runIf(IS_THOROUGH).for([
    ['MHD', 'cpu', 3, 2],
    ['Euler with obstacles', 'gpu', 3, 2],
    ['MHD', 'gpu', 1, 1],
  ])(
    'outlives ten kills: %s, %s, on %i ranks and then %i',
    { timeout: 3e6 },
    async ([name, backend, killed, resumed], context) => {
      const { file, out } = writeCase(endless(name));
      const words = [file, '--resume', '--backend', backend];
      const run = (count, ...more) =>
        count > 1 ? onRanks(context, count, [...words, '--mpi', ...more]) : start(['run', ...words, ...more]);
      for (const [round, delay] of fc.sample(fc.integer({ min: 0, max: 150 }), { numRuns: 10, seed: 3 }).entries()) {
        const before = checkpointStamp(out);
        const { child, ended } = run(killed, '--out', out);
        await eventually(() => checkpointStamp(out) !== before);
        await sleep(delay);
        process.kill(ranksOf(child)[round % killed], 'SIGKILL');
        expect((await ended).status).not.toBe(0);
      }
      const end = `time.end=${(Math.ceil(100 * (await checkpointTime(out))) + 3) / 100}`;
      await succeeded(run(resumed, '--out', out, '--set', end));
      await succeeded(run(1, '--out', `${out} whole`, '--set', end));
      expect(readText(out, 'cells.csv') === readText(`${out} whole`, 'cells.csv')).toBe(true);
      const times = (folder) => readCsv(folder, 'probes.csv').map(({ time }) => time);
      expect(times(out)).toEqual(times(`${out} whole`));
    },
  );
});

describe('what cannot be split', () => {
  it.for([
    [/60 rows of cells can feed 5 at most/, [], '6'],
    [/cannot split an adaptive grid/, ['--set', 'mesh.cells=[16,64]', '--set', 'mesh.refine={levels: 1}'], '2'],
    [/cannot split .*order/, ['--set', 'scheme.order=4'], '2'],
    [/is for the reference/, ['--backend', 'gpu'], '2'],
    [/whole number/, [], 'many'],
  ])('is refused: %s', async ([message, words, count]) => {
    const { file, out } = writeCase({ ...CASES.MHD, output: {} });
    expect(await cli('run', file, '--out', out, '--threads', count, ...words)).toMatchObject({
      status: 2,
      err: expect.stringMatching(message),
    });
    expect(existsSync(out)).toBe(false);
  });

  it('names the place of a breakdown on another rank', async () => {
    const values = {
      ...CASES.MHD,
      equation: 'euler',
      initial: { rho: 1, p: 'abs(y - 3) < 0.2 ? 1e6 : 1e-6' },
      scheme: { limiter: 'none' },
    };
    const [split, whole] = [writeCase(values), writeCase(values)];
    const errorOf = async ({ file, out }, threads) =>
      (await cli('run', file, '--out', out, '--threads', threads)).err.match(/error: .*?\. The last/s)[0];
    expect(await errorOf(split, '2')).toBe(await errorOf(whole, '1'));
  });

  it.for([
    [/found no MPI library/g, ['env', 'ACTIVEFLUX_MPI=/nowhere/libmpi.so'], []],
    [/can feed 1 at most/g, [], ['--set', 'mesh.cells=[8,16]']],
  ])('is refused once under mpirun: %s', async ([message, prefix, words], context) => {
    context.skip(INSTALLED.length === 0, 'MPI is not installed');
    const { file, out } = writeCase(CASES.MHD);
    const launcher = [...prefix, ...LAUNCHERS[INSTALLED[0]], '-n', '2'];
    const { status, err } = await start(['run', file, '--out', out, '--mpi', ...words], launcher).ended;
    expect([status, err.match(message)?.length]).toEqual([2, 1]);
  });

  it('says that --mpi is missing', async () => {
    const { err } = await start(['run', 'no-such-case'], ['env', 'PMI_RANK=0', 'PMI_SIZE=4']).ended;
    expect(err).toMatch(/4 ranks were started without --mpi/);
    expect(findLaunch({ SLURM_PROCID: '0', SLURM_NTASKS: '4' })).toBeUndefined();
  });
});

it('threads are taken by default only where they gain, and only those of the job', () => {
  const threadsFor = (cells, cores) =>
    usualThreads(caseOf({ ...CASES.MHD, mesh: { ...CASES.MHD.mesh, cells }, time: { end: 1 } }), cores);
  expect([threadsFor([8, 60], 8), threadsFor([128, 128], 64), threadsFor([256, 512], 6)]).toEqual([1, 4, 6]);
  expect(usableCores({ SLURM_CPUS_PER_TASK: '1' })).toBe(1);
});

it('processes take turns over the cards, and are warned of those with one name', () => {
  const names = ['Radeon RX 6800', 'llvmpipe (LLVM 15)', 'GeForce RTX 3060'];
  expect([0, 1, 2].map((seat) => pickAdapter(names, { seat }))).toEqual([names[0], names[2], names[0]]);
  expect(['1', 'rtx', '6800'].map((device) => pickAdapter(names, { device }))).toEqual([names[1], names[2], names[0]]);
  expect(() => pickAdapter(names, { device: 'arc' })).toThrow(/2 is GeForce/);
  const notices = [];
  pickAdapter(['A100', 'A100'], { seat: 1, onNotice: (text) => notices.push(text) });
  expect(notices).toEqual([expect.stringMatching(/2 cards here are called A100/)]);
});
