import { create, globals } from 'webgpu';
import { describe, expect, it, vi } from 'vitest';
import { coefficient } from '../../shaders/template.js';
import { builtInCase } from '../../src/case/catalogue.js';
import { Buffers } from '../../src/gpu/buffers.js';
import { Gpu } from '../../src/gpu/device.js';
import { Kernel, submitPasses } from '../../src/gpu/kernel.js';
import { coarsen } from '../../src/verify/coarsen.js';
import { testGpu } from '../support.js';

describe('coefficients', () => {
  it('reach a shader that is compiled once, also through constants', async () => {
    const gpu = await testGpu();
    const compile = vi.spyOn(gpu.device, 'createComputePipelineAsync');
    const kernelFor = (a, b) =>
      Kernel.compile(
        gpu,
        'test',
        { out: ['read_write', 'array<f32>'] },
        `const SUM = A + 1.0; const A = ${coefficient(a)}; const AB = 3.0;
        @compute @workgroup_size(1) fn main() { out[0] = SUM * AB; out[1] = 1.0/${coefficient(b)}; out[2] = -A; }`,
      );
    const kernels = await Promise.all([kernelFor(2, -4), kernelFor(-1e30, 2 ** -70)]);
    expect(compile).toHaveBeenCalledTimes(1);
    compile.mockRestore();
    const results = [];
    for (const kernel of kernels) {
      const out = new Buffers(gpu, 'test').create('out', 12);
      submitPasses(gpu, [kernel.pass({ out }, [1])]);
      results.push([...new Float32Array(await gpu.read(out, 0, 12))]);
    }
    expect(results).toEqual([
      [9, -0.25, -2],
      [Math.fround(-3 * Math.fround(1e30)), 2 ** 70, Math.fround(1e30)],
    ]);
  });

  let host;
  it.each([
    ['rayleigh-taylor', { 'equation.gamma': 1.45, 'equation.gravity': [0, 1.1] }],
    ['orszag-tang', { 'equation.gamma': 1.6 }],
  ])('of %s change without a compilation: %j', async (name, changes) => {
    Object.assign(globalThis, globals);
    // The null back end checks shaders and runs none.
    const gpu = await Gpu.request((host ??= create(['backend=null'])));
    const compile = vi.spyOn(gpu.device, 'createComputePipelineAsync');
    const counts = [];
    for (const overrides of [{}, changes]) {
      const { scheme, problem, description } = coarsen(builtInCase(name, overrides), 8);
      (await scheme.gpu(gpu, problem, description.scheme)).dispose();
      counts.push(compile.mock.calls.length);
    }
    gpu.destroy();
    expect(counts[0]).toBeGreaterThan(2);
    expect(counts[1]).toBe(counts[0]);
  });
});
