import { expect, it } from 'vitest';
import { CARDS, roofline } from '../../bench/registers/cards.js';
import { compileFor, radvObjection } from '../../bench/registers/radv.js';
import { unroll } from '../../shaders/template.js';
import { openIdleGpu } from '../../src/node/dawn.js';

/** It holds so many vec4f at once, since it may write only after it has read them all. */
const reversal = (count) => `
  @group(0) @binding(0) var<storage, read_write> data: array<vec4f>;
  @group(0) @binding(1) var texels: texture_storage_2d<rgba32float, read>;
  @compute @workgroup_size(8, 4) fn main(@builtin(global_invocation_id) id: vec3u) {
    ${unroll(count, (k) => `let value${k} = data[id.x + ${1000 * k}] * textureLoad(texels, id.xy);`)}
    ${unroll(count, (k) => `data[id.y + ${1000 * k}] = value${count - 1 - k};`)}
  }`;

it('counts the registers and spills of a kernel', (context) => {
  const objection = radvObjection();
  context.skip(!!objection, objection);
  const [small, large] = compileFor('navi21', [reversal(10), reversal(80)]);
  expect(small).toMatchObject({ spilled: 0, memoryInstructions: 21, workgroupSize: 32 });
  expect(small.registers).toBeGreaterThanOrEqual(40);
  expect(small.registers).toBeLessThanOrEqual(64);
  expect(large.registers).toBe(256);
  expect(large.spilled).toBeGreaterThanOrEqual(320 - 256);
});

it("models a card by its maker's 512 GB/s and 16.17 TFLOPS, of two operations to an instruction", () => {
  const { memory, arithmetic } = roofline(CARDS.navi21, 1024e9, 16.17e12);
  expect(memory).toBe(2);
  expect(arithmetic).toBeCloseTo(2, 2);
});

it('asks for the kernels of hardware', async () => {
  const gpu = await openIdleGpu();
  gpu.destroy();
  expect(gpu.isSoftware).toBe(false);
});
