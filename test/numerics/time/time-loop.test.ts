import { describe, expect, it } from 'vitest';
import { Simulation, solve } from '../../../src/index.js';
import { BACKENDS, caseOf, on } from '../../support.js';

const advected = (velocity, changes = {}) =>
  caseOf({
    equation: { type: 'advection', velocity },
    mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [16, 1] },
    initial: { q: 'sin(2*pi*x)' },
    boundaries: 'periodic',
    scheme: { limiter: 'none' },
    time: { end: 1 },
    ...changes,
  });

describe.each(BACKENDS)('on the %s', (backend) => {
  it('lands exactly on times that nearly coincide', async () => {
    const simulation = await Simulation.create(advected([1, 0]), await on(backend));
    for (const time of [0.1, 0.1 + 1e-9, 0.3]) {
      await simulation.advance(time);
      expect(simulation.time).toBe(time);
    }
  });

  it('counts time beyond the precision of one f32', async () => {
    const simulation = await Simulation.create(
      advected([1, 0], { time: { end: 2000, step: 2 ** -20 } }),
      await on(backend),
    );
    const { progress, ...rest } = simulation.state;
    const records = [];
    for await (const record of simulation.solver.save()) records.push(record);
    await simulation.restore({ ...rest, progress: { ...progress, time: 1024 } }, records);
    await simulation.advance(2000, { steps: 50 });
    expect(simulation.time).toBe(1024 + 50 * 2 ** -20);
  });

  it('vetoes a step that a flow starting from rest outruns', async () => {
    const { summary } = await solve(advected(['2*t', 0], { exact: { q: 'sin(2*pi*(x - t^2))' } }), await on(backend));
    expect(summary.vetoes).toBeGreaterThan(0);
    expect(summary.errors.q.l1).toBeLessThan(0.01);
  });

  it('reports a stall', async () => {
    const run = solve(advected([1, 0], { time: { end: 1e8 } }), await on(backend));
    await expect(run).rejects.toThrow(/stalled at step 1, t = 0/);
  });
});

it('a restored GPU solver takes its step from the restored state, though the initial one was faster', async () => {
  const slowing = caseOf({
    equation: 'burgers',
    mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [8, 8] },
    initial: { q: 'sin(2*pi*x)' },
    boundaries: 'periodic',
    time: { end: 4 },
  });
  const [first, second] = [
    await Simulation.create(slowing, await on('gpu')),
    await Simulation.create(slowing, await on('gpu')),
  ];
  await first.advance(2);
  await second.solver.restore(first.solver.progress, first.solver.save());
  for (const run of [first, second]) await run.advance(4, { steps: 1 });
  expect(second.time).toBe(first.time);
});
