import { describe, expect, it, vi } from 'vitest';
import { builtInCase } from '../../../src/case/catalogue.js';
import { InputError } from '../../../src/errors.js';
import { compare, differences } from '../../../src/run/compare.js';
import { Simulation } from '../../../src/run/simulation.js';
import { cellTable, solve } from '../../../src/run/solve.js';
import { distanceFromUniform } from '../../../src/verify/adaptive-runs.js';
import { BACKENDS, caseOf, on, testGpu } from '../../support.js';

const square = (cells, refine, others = {}) => ({
  type: 'cartesian',
  x: [0, 1],
  y: [0, 1],
  cells: [cells, cells],
  refine,
  ...others,
});

/** Fine patches that wander whatever the solution does, and so keep splitting and merging. */
const wandering = (levels, speed = 2) => ({
  levels,
  patch: 8,
  every: 2,
  criterion: `hypot(x - 0.2 - ${speed} * t, y - 0.2) < 0.08`,
});

const QUADRATIC = '1 + (x - t) - 2 * (x - t)^2 + 3 * (x - t) * (y + t / 2) + (y + t / 2)^2';

const advection = (q, boundaries, scheme, end = 0.25) =>
  caseOf({
    equation: { type: 'advection', velocity: [1, -0.5] },
    mesh: square(16, wandering(2)),
    initial: { q },
    exact: { q },
    boundaries,
    scheme,
    time: { end },
  });

/** A blast in a closed box, with an obstacle. */
const blast = (refine, end = 0.012) =>
  caseOf({
    equation: 'euler',
    mesh: square(16, refine, { obstacles: [{ x: [0.375, 0.625], y: [0, 0.25] }] }),
    initial: { rho: 1, p: 'hypot(x - 0.25, y - 0.35) < 0.15 ? 100 : 0.01' },
    boundaries: 'wall',
    time: { end },
  });

const largestGap = (a, b, names) => Math.max(...Object.values(differences(a, b, names)).map(({ largest }) => largest));

describe.each(BACKENDS)('on the %s', (backend) => {
  const rounding = backend === 'cpu' ? 1e-13 : 4e-6;

  it('keeps quadratic data exact through subcycled steps and regrids', async () => {
    const { summary } = await solve(advection(QUADRATIC, 'inflow', 'one-step'), await on(backend));
    expect(summary.measures.finestLevel).toBe(2);
    expect(summary.errors.q.linf).toBeLessThan(rounding);
  });

  it('conserves a limited blast between walls, and resumes it bit for bit', async () => {
    const checked = blast(wandering(1, 50));
    const options = await on(backend);
    const [first, second] = [await Simulation.create(checked, options), await Simulation.create(checked, options)];
    const sizes = new Set();
    for (let step = 0; step < 11; step++) {
      await first.advance(undefined, { steps: 1 });
      sizes.add(first.solver.cells);
    }
    await second.restore(first.state, first.solver.save());
    await first.advance();
    await second.advance();
    expect(sizes.size).toBeGreaterThan(1);
    expect(first.steps).toBeGreaterThan(14);
    expect(await cellTable(second)).toEqual(await cellTable(first));
    const { drift, min, limitedFraction } = await first.summary();
    expect(limitedFraction).toBeGreaterThan(0);
    expect(Math.min(min.rho, min.p)).toBeGreaterThan(0);
    expect(Math.max(drift.rho, drift.E)).toBeLessThan(rounding / 10);
    first.dispose();
    second.dispose();
  });
});

describe('the reference', () => {
  it.each([
    { type: 'one-step', subcycling: false },
    { type: 'one-step', limiter: 'blend' },
    { limiter: 'mood' },
    { limiter: 'none' },
  ])('conserves a step with %j', async (scheme) => {
    const { summary } = await solve(advection('1 + (abs(x - 0.4) + abs(y - 0.3) < 0.2)', 'periodic', scheme, 0.06));
    expect(summary.drift.q).toBeLessThan(1e-14);
  });

  it('gives the uniform result when everything is refined', async () => {
    const end = { 'time.end': 0.04 };
    const adaptive = await solve(
      builtInCase('forward-step', { ...end, 'mesh.cells': [30, 10], 'mesh.refine': { levels: 1, regions: [{}] } }),
    );
    const uniform = await solve(builtInCase('forward-step', { ...end, 'mesh.cells': [60, 20] }));
    expect(adaptive.summary.cells).toBe(uniform.summary.cells);
    expect(largestGap(adaptive.cells, uniform.cells, ['rho', 'u', 'v', 'p'])).toBeLessThan(1e-11);
  });

  it('follows a shock with the default criterion, and leaves the rest coarse', async () => {
    const tube = (cells, refine) =>
      caseOf({
        equation: 'euler',
        mesh: { type: 'cartesian', x: [0, 8], y: [0, 1], cells, refine },
        initial: { rho: 'x < 2.9 ? 1 : 0.125', p: 'x < 2.9 ? 1 : 0.1' },
        boundaries: 'outflow',
        time: { end: 0.25 },
      });
    const [adaptive, uniform] = [await solve(tube([64, 8], { levels: 1 })), await solve(tube([128, 16]))];
    expect(adaptive.summary.cells).toBeLessThan(0.6 * uniform.summary.cells);
    expect(distanceFromUniform(adaptive.cells, uniform.cells, 'rho')).toBeLessThan(1e-3);
  });

  it('finds a blast that is smaller than a coarse cell', async () => {
    const checked = builtInCase('sedov', { 'mesh.cells': [16, 16], 'mesh.refine': { levels: 4, patch: 8 } });
    const { totals, measures } = await (await Simulation.create(checked)).diagnostics();
    expect(measures.finestLevel).toBe(4);
    expect(totals.E).toBeCloseTo(0.979264, 9);
  });

  it("reads a criterion in the case's units", async () => {
    const tree = async (density, length) => {
      const checked = caseOf({
        equation: 'euler',
        mesh: {
          type: 'cartesian',
          x: [0, length],
          y: [0, length],
          cells: [32, 32],
          refine: { levels: 1, patch: 8, criterion: `jump_rho > ${density / 2} && y < ${length / 8}` },
        },
        initial: { rho: `x < ${0.38 * length} ? ${density} : ${4 * density}`, p: density },
        boundaries: 'outflow',
        time: { end: length },
      });
      return (await Simulation.create(checked)).solver.cells;
    };
    expect([await tree(1, 1), await tree(1e-24, 1e18)]).toEqual([1024 + 3 * 64, 1024 + 3 * 64]);
  });
});

describe('the GPU', () => {
  const wave = {
    'mesh.cells': [32, 32],
    'mesh.refine': { levels: 2, patch: 8, criterion: 'jump_p > 0.05 && hypot(x - t, y) < 0.2' },
    'time.end': 0.15,
  };
  const pulse = caseOf({
    equation: 'euler',
    mesh: square(24, { levels: 1, patch: 8, every: 2 }),
    initial: { rho: '1 + 0.2 * exp(-150 * ((x - 0.12)^2 + (y - 0.17)^2))', u: 3, v: 0.5, p: 1 },
    boundaries: 'periodic',
    scheme: { limiter: 'none' },
    time: { end: 0.02 },
  });

  it.each([
    ['sound with subcycling', builtInCase('adaptive-standing-wave', wave)],
    ['a smooth gas with the default criterion', pulse],
  ])('agrees with the reference on %s', async (_, checked) => {
    const { gpu, cpu, largest } = await compare(checked, await testGpu());
    expect(gpu.measures.finestLevel).toBe(checked.problem.mesh.refine.levels);
    expect(gpu.cells).toBe(cpu.cells);
    expect(largest).toBeLessThan(2e-5);
  });

  it('swaps checkpoints with the reference, and shows the present tiles', async () => {
    const checked = advection(QUADRATIC, 'inflow', 'one-step');
    const [first, third] = [await Simulation.create(checked), await Simulation.create(checked)];
    const second = await Simulation.create(checked, await on('gpu'));
    await first.advance(0.1);
    await second.restore(first.state, first.solver.save());
    await second.advance(0.2);
    const levels = [];
    for await (const { level } of second.pieces()) levels.push(level);
    expect(second.solver.field.parts()[0].tiles.map(({ level }) => level)).toEqual(levels);
    await third.restore(second.state, second.solver.save());
    await third.advance();
    expect((await third.summary()).errors.q.linf).toBeLessThan(4e-6);
    second.dispose();
  });

  describe('with a tree that keeps growing', () => {
    const growing = caseOf({
      equation: { type: 'advection', velocity: [1, -0.5] },
      mesh: square(16, { levels: 2, patch: 8, criterion: 'x + y < 0.1 + 10 * t' }),
      initial: { q: QUADRATIC },
      boundaries: 'periodic',
      scheme: 'one-step',
      time: { end: 0.25 },
    });

    async function expectShallowerEnd(simulation) {
      expect((await simulation.diagnostics()).measures.finestLevel).toBe(2);
      await simulation.advance();
      const { measures, drift } = await simulation.diagnostics();
      expect(measures).toEqual({ patches: 16, finestLevel: 1 });
      expect(drift.q).toBeLessThan(1e-6);
      expect(simulation.solver.takeWarnings()).toEqual([expect.stringMatching(/outgrows.*1 of 2 refinements/)]);
      simulation.dispose();
    }

    it('goes on at the depth that a buffer holds, and says so once', async () => {
      const gpu = await testGpu();
      const usual = gpu.maxBindingBytes;
      gpu.maxBindingBytes = 60 * 14 ** 2 * 16;
      await expectShallowerEnd(await Simulation.create(growing, { gpu }).finally(() => (gpu.maxBindingBytes = usual)));
    });

    it('does the same when the device runs out of memory', async () => {
      const simulation = await Simulation.create(growing, await on('gpu'));
      vi.spyOn(simulation.solver.buffers, 'reserve').mockImplementationOnce(async (allocate) => {
        allocate();
        throw new InputError('too little memory');
      });
      await expectShallowerEnd(simulation);
    });
  });
});
