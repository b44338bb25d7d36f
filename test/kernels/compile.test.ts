import { execFile } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { create, globals } from 'webgpu';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { BUILT_IN_NAMES, builtInCase } from '../../src/case/catalogue.js';
import { Gpu } from '../../src/gpu/device.js';
import { findSwiftShader } from '../../src/node/browser.js';
import { packageFile } from '../../src/node/package-file.js';
import { gpuObjection } from '../../src/run/simulation.js';
import { coarsen } from '../../src/verify/coarsen.js';
import { scratchFolder } from '../cli/support.js';
import { pairwiseCases } from './option-pairs.js';

/** Every distinct shader, with the first case that made it. */
const shaders = new Map();
const failures = [];
let host;

/** Dawn's null back end checks shaders, pipelines and bindings as any other does, and spends no time on a driver. */
async function openCheckingGpu(labelOfCase) {
  const gpu = await Gpu.request(host);
  const { device } = gpu;
  const once = (method, keyOf) => {
    const [make, made] = [device[method].bind(device), new Map()];
    device[method] = (wanted) => made.get(keyOf(wanted)) ?? made.set(keyOf(wanted), make(wanted)).get(keyOf(wanted));
  };
  once('createShaderModule', ({ code, label }) => {
    if (!shaders.has(code)) shaders.set(code, `${label} of ${labelOfCase()}`);
    return code;
  });
  once('createComputePipelineAsync', ({ compute }) => compute.module);
  return gpu;
}

function canvasOn(device) {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [4, 4], format: host.getPreferredCanvasFormat(), usage });
  const context = { configure() {}, unconfigure() {}, getCurrentTexture: () => texture };
  return { width: 4, height: 4, style: {}, getContext: () => context };
}

async function build(gpu, checked, fields) {
  const { FieldView } = await import('../../src/view/index.js');
  const solver = await checked.scheme.gpu(gpu, checked.problem, checked.description.scheme);
  try {
    solver.passes(0);
    const view = fields.length > 0 && (await FieldView.create(canvasOn(gpu.device), { solver, checked }));
    for (const field of fields) {
      view.settings = { field };
      await view.draw();
      await view.probe(0.7, 1);
    }
    if (view) await view.totals().finally(() => view.dispose());
    await solver.clock.read();
  } finally {
    solver.dispose();
  }
}

function* builtInCases() {
  for (const label of BUILT_IN_NAMES) {
    const checked = builtInCase(label);
    if (!gpuObjection(checked)) yield { label, checked: coarsen(checked, 8), fields: [] };
  }
}

beforeAll(async () => {
  Object.assign(globalThis, globals);
  host = create(['backend=null']);
  vi.stubGlobal('navigator', { gpu: host, userAgent: '' });
  vi.stubGlobal('self', {
    requestAnimationFrame() {},
    cancelAnimationFrame() {},
    scheduler: { yield: async () => {} },
  });
  let current;
  // three.js only logs a pipeline that fails.
  vi.spyOn(console, 'error').mockImplementation((...words) => failures.push(`${current}: ${words.join(' ')}`));
  let gpu = await openCheckingGpu(() => current);
  for (const cases of [builtInCases(), pairwiseCases()]) {
    for (const { label, checked, fields } of cases) {
      current = label;
      await build(gpu, checked, fields).catch(async (error) => {
        failures.push(`${label}: ${error.message}`);
        gpu.destroy();
        gpu = await openCheckingGpu(() => current);
      });
    }
  }
  gpu.destroy();
}, 900_000);

afterAll(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

it('Dawn takes the shaders of every built-in case and of all pairs of options', () => {
  expect(failures).toEqual([]);
  const labels = [...shaders.values()].join('\n');
  for (const part of [/^FieldView\.sample/m, /^fragment/m, /triangles, shallow-water with bathymetry/, /an obstacle/]) {
    expect(labels).toMatch(part);
  }
});

/** The one that .ci/run installs, or else one on the path. */
function findDeno() {
  const installed = packageFile('node_modules/.cache/deno/node_modules/@deno');
  const folders = existsSync(installed) ? readdirSync(installed).map((name) => join(installed, name)) : [];
  return [...folders, ...(process.env.PATH ?? '').split(delimiter)]
    .map((folder) => join(folder, process.platform === 'win32' ? 'deno.exe' : 'deno'))
    .find((path) => existsSync(path));
}

it('naga takes them too', async (context) => {
  const deno = findDeno();
  context.skip(!deno && process.env.CI !== 'true', 'Deno is not on the path');
  expect(deno, 'Deno, which .ci/run installs').toBeDefined();
  const file = join(scratchFolder(), 'shaders.json');
  writeFileSync(file, JSON.stringify([...shaders.keys(), 'const wrong: f32 = vec2f();']));
  const manifest = process.platform === 'linux' && (await findSwiftShader());
  const driver = manifest && {
    VK_ICD_FILENAMES: manifest,
    VK_DRIVER_FILES: manifest,
    LD_LIBRARY_PATH: dirname(manifest),
  };
  const words = ['run', '--unstable-webgpu', '--no-config', '--allow-read', packageFile('test/kernels/naga.js'), file];
  const { stdout } = await promisify(execFile)(deno, words, {
    env: { ...process.env, ...driver, DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1' },
    maxBuffer: 2 ** 28,
  });
  const verdicts = JSON.parse(stdout);
  expect(verdicts.pop(), 'the verdict on a wrong shader').toEqual(expect.any(String));
  const refusals = [...shaders.values()].flatMap((label, k) =>
    verdicts[k] === null ? [] : `${label}: ${verdicts[k]}`,
  );
  expect(refusals.slice(0, 5), `the first of ${refusals.length} refusals`).toEqual([]);
});
