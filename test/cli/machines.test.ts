import { readdirSync } from 'node:fs';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { describeAdapter } from '../../src/gpu/adapter.js';
import { cli, readCsv, readSummary, TUBE, WAVE, writeCase } from './support.js';

const faults = vi.hoisted(() => ({ left: {}, code: 'EPERM', onDevice() {} }));

/** Each named call fails as often as `faults.left` says, as it does while a virus scanner holds the file. */
const { holding } = vi.hoisted(() => ({
  holding: (module, names) => {
    const held =
      (name) =>
      (...parameters) => {
        if (!(faults.left[name]-- > 0)) return module[name](...parameters);
        throw Object.assign(new Error(faults.code), { code: faults.code, syscall: name });
      };
    return { ...module, ...Object.fromEntries(names.map((name) => [name, held(name)])) };
  },
}));
vi.mock('node:fs', async (original) => holding(await original(), ['appendFileSync', 'rmSync']));
vi.mock('node:fs/promises', async (original) => holding(await original(), ['rename']));
vi.mock('../../src/node/dawn.js', async (original) => {
  const dawn = await original();
  async function openGpu() {
    const gpu = await dawn.openGpu();
    faults.onDevice(gpu.device);
    return gpu;
  }
  return { ...dawn, openGpu };
});

afterEach(() => {
  Object.assign(faults, { left: {}, onDevice() {} });
  vi.restoreAllMocks();
});

describe('a file that another program holds', () => {
  it.each(['EPERM', 'EBUSY', 'EACCES'])(
    'delays a run on Windows, where it gives %s, and loses nothing',
    async (code) => {
      const { file, out } = writeCase(TUBE);
      await cli('run', file, '--out', out);
      const [names, history] = [readdirSync(out), readCsv(out, 'history.csv')];
      vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
      Object.assign(faults, { code, left: { rename: 4, appendFileSync: 4, rmSync: 4 } });
      expect(await cli('run', file, '--out', out, '--overwrite')).toMatchObject({ status: 0 });
      expect(Math.max(...Object.values(faults.left))).toBeLessThan(0);
      expect(readdirSync(out)).toEqual(names);
      expect(readCsv(out, 'history.csv').slice(0, 5)).toEqual(history.slice(0, 5));
    },
  );

  it('ends the run with a message if it is never let go', async () => {
    const { file, out } = writeCase(TUBE);
    Object.assign(faults, { code: 'EBUSY', left: { rename: Infinity } });
    const { status, err } = await cli('run', file, '--out', out);
    expect(status).toBe(1);
    expect(err).toMatch(/case\.yaml cannot be written: another program holds it open\.$/);
  });
});

describe('a failing GPU', () => {
  const change = (device, method, alter) => {
    const original = device[method].bind(device);
    device[method] = (descriptor) => original(alter(descriptor));
  };

  it.each([
    [
      /kernel \S+ does not compile on .*unresolved value 'nothing'/,
      (device) => change(device, 'createShaderModule', (it) => ({ ...it, code: `${it.code} const a = nothing;` })),
    ],
    [
      /kernel \S+ does not compile on .*other/,
      (device) =>
        change(device, 'createComputePipelineAsync', (it) => ({
          ...it,
          compute: { ...it.compute, entryPoint: 'other' },
        })),
    ],
    [/The GPU reported: /, (device) => change(device, 'createBindGroup', (it) => ({ ...it, entries: [] }))],
    [/The GPU device was lost: /, (device) => device.destroy()],
  ])('gets one line with a remedy: %s', async (cause, onDevice) => {
    faults.onDevice = onDevice;
    const { file, out } = writeCase({ ...WAVE, scheme: { type: 'finite-volume' } });
    const { status, err } = await cli('run', file, '--out', out, '--backend', 'gpu');
    expect(status).toBe(1);
    expect(err.split('\n').at(-1)).toMatch(new RegExp(`^error: .*${cause.source}.*cpu back end`));
  });

  it('is not blamed on the driver when Dawn does not load', async () => {
    const words = "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.30' not found";
    vi.doMock('webgpu', () => Promise.reject(new Error(words)));
    onTestFinished(() => vi.doUnmock('webgpu'));
    const { file, out } = writeCase(WAVE);
    const { status, err } = await cli('run', file, '--out', out, '--backend', 'gpu');
    expect(status).toBe(1);
    expect(err).toMatch(/Dawn, .* does not load here .* Add --browser/);
    expect(err).not.toContain('driver');
  });
});

it('an adapter without a name gets one', () => {
  const info = { vendor: '', architecture: '', device: '', description: '' };
  expect(describeAdapter(info)).toEqual({ name: 'an unnamed GPU', isSoftware: false });
  expect(describeAdapter({ ...info, vendor: 'amd' }).name).toBe('amd');
});

describe('a fixed step that is too long', () => {
  const drift = (velocity, step) => ({
    equation: { type: 'advection', velocity: [velocity] },
    mesh: { type: 'line', x: [0, 1], cells: 16 },
    initial: { q: 'sin(2*pi*x)' },
    boundaries: 'periodic',
    scheme: { limiter: 'none' },
    time: { end: 5, step },
    output: { formats: [] },
  });

  it.each(['check', 'run'])('is refused by %s', async (command) => {
    const { file, out } = writeCase(drift(1, 0.3125));
    const { status, err } = await cli(command, file, ...(command === 'run' ? ['--out', out] : []));
    expect(status).toBe(2);
    // 0.4096/16 = 0.0256.
    expect(err).toMatch(/time\.step: 0\.3125 is too long\. The longest stable step at the start is 0\.025[0-5]?,/);
  });

  it('ends a run that has outgrown it, with the last good state', async () => {
    const { file, out } = writeCase(drift('1 + t', 0.0125));
    expect(await cli('run', file, '--out', out)).toMatchObject({ status: 1, err: expect.stringContaining('too long') });
    const { status, time, max } = readSummary(out);
    expect(status).toBe('failed');
    expect(time).toBeGreaterThan(1);
    expect(max.q).toBeLessThan(1);
  });
});
