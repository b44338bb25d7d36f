import { describe, expect, it } from 'vitest';
import { builtInCase, Simulation, solve } from '../../../../src/index.js';
import { BACKENDS, caseOf, on } from '../../../support.js';

/** The same case, with parts of its problem replaced. */
const altered = (checked, changes) => ({ ...checked, problem: { ...checked.problem, ...changes } });

function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Replaces every unknown by an independent random state. */
async function* randomised(records, equation, random) {
  for await (const { name, values } of records) {
    if (!name.startsWith('nodes')) continue;
    const states = new Float64Array(values.length);
    for (let at = 0; at < states.length; at += 4) {
      const primitive = [0.01 ** random(), 20 * random() - 10, 20 * random() - 10, 0.01 ** random()];
      equation.toConserved(states, at, Float64Array.from(primitive), 0);
    }
    yield { name, values: states };
  }
}

/** Euler with a flux that is NaN at a few corners, where only third-order formulas evaluate it. */
function poisoned(equation) {
  const isHit = (x, y) => Math.abs(Math.abs(x) - 1) < 0.01 && Math.abs(Math.abs(y) - 2) < 0.01;
  return {
    ...equation,
    alongAxes: undefined,
    gasPressures: undefined,
    flux(out, o, state, i, nx, ny, site) {
      equation.flux(out, o, state, i, nx, ny, site);
      if (isHit(site.x, site.y)) out.fill(site.x > 0 ? NaN : Infinity, o, o + 4);
    },
    wgsl: `${equation.wgsl.replace('fn flux(', 'fn cleanFlux(')}
fn flux(state: State, normal: vec2f, site: vec3f) -> State {
  let poison = bitcast<f32>(select(0x7f800000u, 0x7fc00000u, site.x > 0.0));
  return choose(cleanFlux(state, normal, site), State(poison), all(abs(abs(site.xy) - vec2f(1.0, 2.0)) < vec2f(0.01)));
}`,
  };
}

describe.each(BACKENDS)('on the %s', (backend) => {
  it.each(['mood', 'blend'])('%s keeps random fields positive without a veto', async (limiter) => {
    const overrides = { 'mesh.cells': [32, 32], scheme: { limiter, cfl: 0.2 } };
    const checked = builtInCase('isentropic-vortex', overrides);
    const simulation = await Simulation.create(checked, await on(backend));
    const start = simulation.state;
    for (let seed = 1; seed <= 8; seed++) {
      await simulation.restore(start, randomised(simulation.solver.save(), checked.problem.equation, seeded(seed)));
      await simulation.advance(1, { steps: 1 });
      const { min, vetoes, limitedFraction, steps } = await simulation.summary();
      expect({ steps, vetoes }).toEqual({ steps: 1, vetoes: 0 });
      expect(Math.min(min.rho, min.p)).toBeGreaterThan(0);
      expect(limitedFraction).toBeGreaterThan(0.1);
    }
    simulation.dispose();
  });

  it('MOOD heals planted NaN and infinities, and conserves', async () => {
    const checked = builtInCase('isentropic-vortex', { 'mesh.cells': [20, 20], 'time.end': 0.5 });
    const { summary } = await solve(
      altered(checked, { equation: poisoned(checked.problem.equation) }),
      await on(backend),
    );
    expect(summary.vetoes).toBe(0);
    expect(summary.limitedFraction).toBeGreaterThanOrEqual(16 / 400);
    expect(summary.errors.rho.l1).toBeLessThan(0.01);
    for (const name of ['rho', 'E']) expect(summary.drift[name]).toBeLessThan(backend === 'gpu' ? 1e-7 : 1e-14);
  });

  it('the Mach 2000 jet stays positive', async () => {
    const { summary } = await solve(
      builtInCase('jet-mach-2000', { 'mesh.cells': [30, 20], 'time.end': 4e-4 }),
      await on(backend),
    );
    expect(Math.min(summary.min.rho, summary.min.p)).toBeGreaterThan(0);
    expect(summary.max.rho).toBeGreaterThan(5);
  });

  it.each(['global', 'local'])('blend keeps a scalar within its %s bounds', async (bounds) => {
    const overrides = { 'mesh.cells': [20, 20], 'time.end': 0.3, scheme: { limiter: 'blend', bounds } };
    const { summary } = await solve(builtInCase('cone-and-square', overrides), await on(backend));
    expect(Math.max(-summary.min.q, summary.max.q - 1)).toBeLessThan(backend === 'gpu' ? 5e-7 : 1e-15);
    expect(summary.drift.q).toBeLessThan(backend === 'gpu' ? 1e-6 : 1e-13);
    // A regression figure.
    expect(summary.errors.q.l1).toBeLessThan(0.06);
  });

  it('blend keeps a magnetised blast positive', async () => {
    const overrides = { 'mesh.cells': [16, 16], 'time.end': 0.003, 'scheme.limiter': 'blend' };
    const { summary } = await solve(builtInCase('strong-blast', overrides), await on(backend));
    expect(summary.limitedFraction).toBeGreaterThan(0);
    expect(Math.min(summary.min.rho, summary.min.p)).toBeGreaterThan(0);
  });

  it('a dam breaks onto a film of water at the speed of its front', async () => {
    const overrides = { 'mesh.cells': [40, 40], 'initial.h': 'x < 100 ? 10 : 0.001', 'time.end': 3 };
    const { summary } = await solve(builtInCase('partial-dam-break', overrides), await on(backend));
    // The front on a dry bed moves at 2√(gh) = 19.8.
    expect(summary.steps).toBeLessThan((3 * 19.8 * 1.5) / (0.25 * 5));
    expect(summary.min.h).toBeGreaterThan(0);
  });

  it('an unlimited run that meets a strong shock says where, and keeps its last good state', async () => {
    const overrides = { 'initial.p': 'x < 0.5 ? 1000 : 0.001', 'mesh.cells': [20, 1], 'scheme.limiter': 'none' };
    const simulation = await Simulation.create(builtInCase('sod', overrides), await on(backend));
    await expect(simulation.advance()).rejects.toThrow(
      /at step \d+, t = .*(p|rhou?) = .* at x = 0\.[45].*scheme\.limiter to mood/,
    );
    expect((await simulation.diagnostics()).min.p).toBeGreaterThan(0);
  });
});

it('light gas beside heavy gas does not empty', async () => {
  const { summary } = await solve(builtInCase('shock-bubble', { 'mesh.cells': [40, 20], 'time.end': 0.5 }));
  expect(summary.min.rho).toBeGreaterThan(0.138);
});

it('a standing wave that passes through zero is not limited', async () => {
  expect((await solve(builtInCase('maxwell-te', { 'mesh.cells': [16, 16] }))).summary.limitedFraction).toBe(0);
});

it.each(BACKENDS)('a non-convex flux converges to the entropy solution on the %s', async (backend) => {
  const error = async (n) => {
    const mesh = { type: 'cartesian', x: [-1, 1], y: [0, 1], cells: [n, 1] };
    const slug = {
      initial: { q: 'x >= -0.5 && x <= 0' },
      exact: 'riemann',
      boundaries: 'periodic',
      time: { end: 0.4 },
    };
    return (await solve(caseOf({ equation: 'buckley-leverett', mesh, ...slug }), await on(backend))).summary.errors.q
      .l1;
  };
  expect(await error(200)).toBeLessThan(0.5 * (await error(48)));
});

it.for(['cartesian', 'triangles'])(
  'the summary counts the cells that the shock sensor acts on, on %s',
  async (type) => {
    const tube = (sound) =>
      caseOf({
        equation: 'euler',
        mesh: { type, x: [0, 1], y: [0, 0.05], cells: [40, 2] },
        initial: { rho: 1, u: sound ? '1e-3*sin(2*pi*x)' : 'x < 0.5 ? 1 : -1', p: 1 },
        boundaries: { left: 'outflow', right: 'outflow', default: 'wall' },
        time: { end: 0.1 },
      });
    const [cpu, gpu] = [await solve(tube(false)), await solve(tube(false), await on('gpu'))];
    // Two shocks, each felt in one to six of the 40 columns.
    expect(cpu.summary.sensorFraction).toBeGreaterThan(1 / 40);
    expect(cpu.summary.sensorFraction).toBeLessThan(12 / 40);
    expect(gpu.summary.sensorFraction / cpu.summary.sensorFraction).toBeCloseTo(1, 1);
    expect((await solve(tube(true))).summary.sensorFraction).toBe(0);
  },
);
