import { expect, it } from 'vitest';
import { countLanes } from '../../../src/gpu/adapter.js';
import { builtInCase, Simulation, solve } from '../../../src/index.js';
import { cellTable } from '../../../src/run/solve.js';
import { BACKENDS, on, testGpu } from '../../support.js';

/** The test device with some properties changed. */
const deviceWith = async (changes) => Object.assign(Object.create(await testGpu()), changes);
/** Nothing, on a device without subgroups. */
const withLanes = async () => countLanes((await testGpu()).device) > 0 && { kernelShape: 'lanes' };
const values = ({ x: _x, y: _y, area: _area, ...variables }) => variables;

const SHOCKS = builtInCase('double-mach', { 'mesh.cells': [15, 21], 'time.end': 0.02 });

it.each([
  ['double-mach', { 'time.end': 0.002 }],
  ['riemann-3', { 'time.end': 0.01, boundaries: 'periodic' }],
  ['forward-step', { 'time.end': 0.01, 'mesh.obstacles': [{ x: [0.6, 3], y: [0, 0.4] }] }],
])('many buffers give the bits of one: %s', async (name, overrides) => {
  const checked = builtInCase(name, { 'mesh.cells': [60, 75], ...overrides });
  const whole = await solve(checked, await on('gpu'));
  const gpu = await deviceWith({ maxBindingBytes: 64 * 66 * 42, ...(name === 'riemann-3' && (await withLanes())) });
  const simulation = await Simulation.create(checked, { gpu });
  expect(simulation.solver.field.parts().length).toBe(3);
  await simulation.advance();
  expect(values(await cellTable(simulation))).toEqual(values(whole.cells));
  simulation.dispose();
});

it.each([
  ['forward-step', { 'mesh.cells': [30, 10], 'mesh.refine': { levels: 1, patch: 10 } }],
  ['mhd-blast', { 'mesh.cells': [17, 29] }],
])('kernels of every shape give the same bits: %s', async (name, overrides) => {
  const inShape = async (kernelShape) => {
    const run = await Simulation.create(builtInCase(name, overrides), { gpu: await deviceWith({ kernelShape }) });
    await run.advance(undefined, { steps: 6 });
    const { limitedCellSteps, sensedCellSteps } = run.solver.progress;
    const [limited, sensed] = [limitedCellSteps, sensedCellSteps].map((count) => Math.round(3 * count));
    const outcome = { cells: await cellTable(run), limited, sensed };
    run.dispose();
    return outcome;
  };
  const columns = await inShape('columns');
  expect(columns.limited).toBeGreaterThan(0);
  expect(await inShape('tiles')).toEqual(columns);
  if (await withLanes()) expect(await inShape('lanes')).toEqual(columns);
});

it.each(BACKENDS)('a run restored on the %s goes on bit for bit', async (backend) => {
  const [first, second] = [
    await Simulation.create(SHOCKS, await on(backend)),
    await Simulation.create(SHOCKS, await on(backend)),
  ];
  await first.advance(0.02, { steps: 7 });
  expect(first.steps).toBe(7);
  await second.restore(first.state, first.solver.save());
  await first.advance();
  await second.advance();
  expect(await cellTable(second)).toEqual(await cellTable(first));
});

it('keeps changes that are too small for f32', async () => {
  const source = {
    'equation.source': { rho: 1e-6 },
    initial: { rho: 1, p: 1 },
    'mesh.cells': [4, 4],
    time: { end: 1, step: 0.01 },
  };
  const { summary } = await solve(builtInCase('isentropic-vortex', source), await on('gpu'));
  expect((summary.max.rho - 1) / 1e-6).toBeCloseTo(1, 0);
});

it('stays within its budget of dispatches and bytes', async () => {
  const simulation = await Simulation.create(
    builtInCase('isentropic-vortex', { 'mesh.cells': [256, 256] }),
    await on('gpu'),
  );
  const { solver } = simulation;
  expect(solver.passes().length).toBeLessThanOrEqual(12);
  expect(solver.passes().reduce((sum, pass) => sum + pass.bytes, 0) / solver.cells).toBeLessThanOrEqual(800);
  expect(solver.buffers.bytes / solver.cells).toBeLessThanOrEqual(280);
  simulation.dispose();
});
