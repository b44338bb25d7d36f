import { describe, expect, it } from 'vitest';
import { Kernel, submitPasses } from '../../../src/gpu/kernel.js';
import { prelude } from '../../../src/numerics/prelude.js';
import { differences } from '../../../src/run/compare.js';
import { Simulation } from '../../../src/run/simulation.js';
import { cellTable, solve } from '../../../src/run/solve.js';
import { caseOf, testGpu } from '../../support.js';

const flow = (scheme, boundaries, q = 'sin(2*pi*x) + cos(2*pi*(x + y))') =>
  caseOf({
    equation: { type: 'advection', velocity: [0.7, -1] },
    mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [30, 25] },
    initial: { q },
    boundaries,
    scheme,
    time: { end: 0.1 },
  });

const gap = (a, b) => differences(a, b, ['q']).q.largest;

async function inStrips(checked, bindingBytes) {
  const gpu = await testGpu();
  const usual = gpu.maxBindingBytes;
  gpu.maxBindingBytes = bindingBytes;
  const simulation = await Simulation.create(checked, { gpu }).finally(() => (gpu.maxBindingBytes = usual));
  expect(simulation.solver.field.parts().length).toBeGreaterThan(2);
  return simulation;
}

const openInX = { left: 'inflow', right: 'outflow', default: 'periodic' };
const openInY = { top: 'inflow', bottom: 'outflow', default: 'periodic' };

describe.each([
  [{ order: 4 }, openInX, 40_000],
  [{ order: 4 }, openInY, 40_000],
  ['global-flux', openInX, 2700],
  ['finite-volume', openInY, 3400],
])('%o in strips', (scheme, boundaries, bytes) => {
  it('goes on from an f64 checkpoint, and f64 from theirs, as if nothing had happened', async () => {
    const checked = flow(scheme, boundaries);
    const [first, second, third] = [
      await Simulation.create(checked),
      await inStrips(checked, bytes),
      await Simulation.create(checked),
    ];
    await first.advance(undefined, { steps: 2 });
    await second.restore(first.state, first.solver.save());
    await second.advance(undefined, { steps: 3 });
    await third.restore(second.state, second.solver.save());
    await third.advance();
    await second.advance();
    const { cells } = await solve(checked);
    expect(gap(await cellTable(second), cells)).toBeLessThan(5e-6);
    expect(gap(await cellTable(third), cells)).toBeLessThan(5e-6);
    second.dispose();
  }, 60_000);
});

it('refuses the checkpoint of another order', async () => {
  const [from, to] = await Promise.all([4, 5].map((order) => Simulation.create(flow({ order }, 'periodic'))));
  await expect(to.restore(from.state, from.solver.save())).rejects.toThrow(/another grid, order or element/);
});

it('gives the view the polynomial of each cell, in every strip', async () => {
  const checked = flow({ order: 4 }, openInY, 'sin(2*pi*x) + y^3');
  const simulation = await inStrips(checked, 40_000);
  const { gpu, field, buffers } = simulation.solver;
  const code = `${prelude(checked.problem.equation)}${field.wgsl}
    fn nodes(index: u32) -> State { return stored[index]; }
    fn patchWords(index: u32) -> vec4u { return described[index]; }
    @compute @workgroup_size(1) fn main() { result = cellValue(0u, vec2i(0, 0), vec2f(0.3, 0.6)); }`;
  const kernel = await Kernel.compile(
    gpu,
    'probe',
    { stored: ['read', 'array<State>'], described: ['read', 'array<vec4u>'], result: ['read_write', 'State'] },
    code,
  );
  const result = buffers.create('result', 4);
  for (const part of field.parts()) {
    submitPasses(gpu, [
      kernel.pass({ stored: part.buffers[0].buffer, described: part.buffers[2].buffer, result }, [1]),
    ]);
    const [value] = new Float32Array(await gpu.read(result));
    expect(value).toBeCloseTo(Math.sin((2 * Math.PI * 0.3) / 30) + (part.tiles[0].y[0] + 0.6 / 25) ** 3, 5);
  }
  simulation.dispose();
}, 60_000);
