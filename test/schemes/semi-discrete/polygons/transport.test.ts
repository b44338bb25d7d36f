import { expect, it } from 'vitest';
import { builtInCase } from '../../../../src/index.js';
import { differences } from '../../../../src/run/compare.js';
import { Simulation } from '../../../../src/run/simulation.js';
import { cellTable } from '../../../../src/run/solve.js';
import { largestSpread, LOPSIDED, noisyGas } from '../../../../src/verify/checks/mhd-measures.js';
import { irregular } from '../../../../src/verify/mesh-runs.js';
import { testGpu } from '../../../support.js';

async function after(steps, overrides, name = 'orszag-tang') {
  const simulation = await Simulation.create(builtInCase(name, overrides));
  await simulation.advance(undefined, { steps });
  return simulation.summary();
}

it.for([
  ['triangles', 'mood'],
  ['polygons', 'blend'],
])('conserves on %s with %s, and lets no field out of a cell', async ([type, limiter]) => {
  const summary = await after(40, { ...irregular(type, 6), ...LOPSIDED, 'scheme.limiter': limiter });
  expect(summary.limitedFraction).toBeGreaterThan(0);
  expect(Math.max(...Object.values(summary.drift))).toBeLessThan(1e-12);
  expect(summary.measures.divergence).toBeLessThan(1e-12);
});

it('keeps the source where it is asked for, or where the field cannot be transported', async () => {
  const mesh = irregular('triangles', 6);
  const { measures } = await after(10, { ...mesh, ...LOPSIDED, 'scheme.divergence': 'powell' });
  expect(measures.divergence).toBeGreaterThan(0.01);
  for (const reason of [{ 'scheme.localSteps': true }, { 'equation.source': [0, 0, 0, 0, 'y', 0, 0, 0] }]) {
    expect(builtInCase('orszag-tang', { ...mesh, ...reason }).description.scheme.divergence).toBe('powell');
    const both = { ...mesh, ...reason, 'scheme.divergence': 'constrained-transport' };
    expect(() => builtInCase('orszag-tang', both)).toThrow(/Use powell/);
  }
});

it('leaves the entropy of an Alfvén wave nearly as quiet as the source does', async () => {
  const run = (divergence) =>
    after(12, { ...irregular('triangles', 32, 16), 'scheme.divergence': divergence }, 'alfven-wave');
  const [transported, sourced] = [await run('constrained-transport'), await run('powell')];
  expect(transported.limitedFraction).toBe(0);
  expect(transported.errors.rho.l1).toBeLessThan(3 * sourced.errors.rho.l1);
  expect(transported.errors.Bx.l1).toBeLessThan(1.5 * sourced.errors.Bx.l1);
});

it.for([
  ['a flow over polygons', 'polygons', 'periodic', [2, 1]],
  ['a flow that enters triangles through an outflow', 'triangles', 'outflow', [4, 1]],
  ['the same on polygons', 'polygons', 'outflow', [4, 1]],
])('noise dies in %s', async ([, type, boundaries, flow]) => {
  const summary = await after(250, { ...irregular(type, 4), ...noisyGas(1, flow), boundaries });
  expect(largestSpread(summary)).toBeLessThan(1e-5);
});

it.for(['constrained-transport', 'powell'])(
  'a field through a curved wall moves nothing, with %s',
  async (divergence) => {
    const initial = { rho: 1, p: 1, Bx: 1, By: 0.5 };
    const overrides = { equation: 'mhd', initial, boundaries: 'wall', scheme: { divergence } };
    expect(largestSpread(await after(1, overrides, 'cylinder'))).toBeLessThan(1e-12);
  },
);

it(
  'the GPU follows the reference between walls and outflows, and resumes bit for bit',
  { timeout: 240_000 },
  async () => {
    const boundaries = { left: 'wall', bottom: 'mirror', default: 'outflow' };
    const initial = { rho: 1, p: 'hypot(x - 0.4, y + 0.3) < 0.3 ? 10 : 0.01', Az: '(y + 0.5)*(1 + 0.2*x)' };
    const checked = builtInCase('mhd-blast', { ...irregular('triangles', 6), initial, boundaries });
    const gpu = await testGpu();
    const [first, resumed, reference] = await Promise.all(
      [{ gpu }, { gpu }, {}].map((on) => Simulation.create(checked, on)),
    );
    await first.advance(undefined, { steps: 3 });
    await resumed.restore(first.state, first.solver.save());
    for (const simulation of [first, resumed, reference])
      await simulation.advance(undefined, { steps: 8 - simulation.steps });
    const [a, b, c] = await Promise.all([first, resumed, reference].map(cellTable));
    expect(b).toEqual(a);
    for (const { largest } of Object.values(differences(a, c, checked.problem.equation.primitives)))
      expect(largest).toBeLessThan(2e-5);
    const [added, expected] = [first, reference].map(({ state }) => state.progress.addedEnergy[0]);
    expect(added / expected).toBeCloseTo(1, 2);
    expect((await first.summary()).measures.divergence).toBeLessThan(2e-6);
  },
);

it('a weak rough field that drifts over polygons does not grow', async () => {
  const drifting = {
    ...irregular('polygons', 6),
    'mesh.y': [-1, 1],
    'mesh.seed': 2,
    'initial.u': 1,
    'initial.v': 0,
    'initial.p': 0.01,
    'initial.Az': '1e-8 * (sin(pi*x) * sin(pi*y))^2 * sin(97*x*y + 31*x)',
    'time.end': 100,
  };
  const [first, last] = [await after(1, drifting, 'field-loop'), await after(300, drifting, 'field-loop')];
  expect(last.max.Bx - last.min.Bx).toBeLessThan(first.max.Bx - first.min.Bx);
});
