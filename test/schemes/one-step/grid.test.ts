import { describe, expect, it } from 'vitest';
import { builtInCase } from '../../../src/case/catalogue.js';
import { compare, differences } from '../../../src/run/compare.js';
import { Simulation } from '../../../src/run/simulation.js';
import { cellTable, solve } from '../../../src/run/solve.js';
import { soundTerms } from '../../../src/schemes/one-step/grid/sound-terms.js';
import { steadyStateChange } from '../../../src/verify/checks/steady-vorticity.js';
import { caseOf, on, testGpu } from '../../support.js';

const grid = (nx, ny = nx) => ({ type: 'cartesian', x: [0, 1], y: [0, 1], cells: [nx, ny] });
const small = (name, n, overrides = {}) => builtInCase(name, { 'mesh.cells': [n, n], output: {}, ...overrides });
const noise = { p: 'sin(913*x + 377*y^2)', u: 'sin(713*y + 177*x^2)', v: 'cos(513*x*y)' };

describe('sound', () => {
  it('has the weights of the spherical means', () => {
    const weight = (target, source, partX, partY) =>
      soundTerms(true, 0, 1).find(
        (term) => term.target === target && term.source === source && term.partX === partX && term.partY === partY,
      ).weight;
    expect(weight(0, 0, 1, 1)).toBeCloseTo(2 / Math.PI, 14);
    expect(weight(0, 1, 4, 1)).toBeCloseTo(-4 / (3 * Math.PI), 14);
    expect(weight(1, 2, 4, 4)).toBeCloseTo(2 / (3 * Math.PI), 14);
  });

  it('keeps the steady states of Theorem 7 with the exact operator alone', async () => {
    expect(await steadyStateChange('exact')).toBeLessThan(1e-14);
    expect(await steadyStateChange('exact', await testGpu())).toBeLessThan(2e-6);
    expect(await steadyStateChange('eymann-roe')).toBeGreaterThan(0.1);
  }, 120_000);

  it('has the standing-wave error of an independent prototype', async () => {
    const { errors } = (await solve(small('acoustic-standing-wave', 32, { 'scheme.evolution': 'exact' }))).summary;
    expect(errors.p.l1 / 1.97e-3).toBeCloseTo(1, 1);
  }, 60_000);

  it.each(['wall', 'outflow', 'farfield'])(
    'does not amplify noise between %s boundaries',
    async (boundaries) => {
      const values = { equation: 'acoustics', mesh: grid(8), initial: noise, scheme: 'one-step', time: { end: 60 } };
      const { min, max } = (await solve(caseOf({ ...values, boundaries }))).summary;
      expect(Math.max(max.p, max.u, -min.p, -min.u)).toBeLessThan(4);
    },
    60_000,
  );
});

describe('scalars', () => {
  const advection = (velocity, q, n, more = {}) =>
    caseOf({
      equation: { type: 'advection', velocity },
      mesh: grid(n, n + 3),
      initial: { q },
      exact: { q },
      boundaries: 'inflow',
      scheme: 'one-step',
      time: { end: 0.5 },
      ...more,
    });

  it('carries quadratic data exactly, also through an inflow', async () => {
    const { errors } = (await solve(advection([1, -0.7], '(x - t)^2 + (x - t)*(y + 0.7*t)', 6))).summary;
    expect(errors.q.linf).toBeLessThan(1e-14);
  });

  it('is third order in a flow that expands', async () => {
    const error = async (n) => (await solve(advection(['x', 0.3], 'exp(-t)*sin(6*x*exp(-t))', n))).summary.errors.q.l1;
    expect((await error(12)) / (await error(24))).toBeGreaterThan(7);
  }, 60_000);

  it('keeps a constant in a swirl with the constant-preserving flux', async () => {
    const error = async (scheme) => {
      const overrides = {
        'mesh.cells': [12, 7],
        initial: { q: 1 },
        exact: { q: 1 },
        'time.end': 0.3,
        scheme: { type: 'one-step', ...scheme },
      };
      return (await solve(small('swirl', 12, overrides))).summary.errors.q.linf;
    };
    expect(await error({ flux: 'constant-preserving' })).toBeLessThan(1e-14);
    expect(await error({})).toBeGreaterThan(1e-9);
  });

  it('keeps its step while an unsteady flow passes through rest', async () => {
    expect((await solve(small('swirl', 12))).summary.steps).toBeGreaterThanOrEqual(0.95 * (12 / 0.6));
  });

  it('needs the entropy fix where the wave speed changes sign', async () => {
    // A point on the jump would start inside the fan, so the jump is moved off the points.
    const beside = { 'define.X': 'x - 0.500001', 'define.Y': 'y - 0.500001' };
    const error = async (evolution) =>
      (await solve(small('burgers-four-quadrants', 24, { ...beside, 'scheme.evolution': evolution }))).summary.errors.q
        .l1;
    expect(await error('entropy-fix')).toBeLessThan(0.5 / 24);
    expect(await error('fixed-point')).toBeGreaterThan(1 / 24);
  }, 60_000);

  it.each(['cpu', 'gpu'])(
    'keeps a step within its bounds, and conserves it, on the %s',
    async (backend) => {
      const { summary } = await solve(small('step-swirl', 16, { 'time.end': 0.5 }), await on(backend));
      const rounding = backend === 'gpu' ? 1e-6 : 1e-14;
      expect(summary.min.q).toBeGreaterThan(-rounding);
      expect(summary.max.q).toBeLessThan(1 + rounding);
      expect(summary.drift.q).toBeLessThan(rounding);
      expect(summary.limitedFraction).toBeGreaterThan(0);
    },
    120_000,
  );
});

describe('a gas', () => {
  it('has the vortex errors of an independent prototype, with and without the correction', async () => {
    for (const [correction, expected] of [
      [false, 3.65e-4],
      [true, 4.19e-4],
    ]) {
      const checked = small('transported-vortex', 32, { 'scheme.cfl': 0.8, 'scheme.correction': correction });
      expect((await solve(checked)).summary.errors.rho.l1 / expected).toBeCloseTo(1, 2);
    }
  }, 60_000);

  it.each(['cpu', 'gpu'])(
    'warns once of transonic flow, and not of slow flow, on the %s',
    async (backend) => {
      const warnings = async (name) => {
        const simulation = await Simulation.create(small(name, 12), await on(backend));
        const found = [];
        for (let k = 0; k < 2; k++) {
          await simulation.advance(undefined, { steps: 1 });
          found.push(...simulation.solver.takeWarnings());
        }
        simulation.dispose();
        return found;
      };
      expect(await warnings('transported-vortex')).toEqual([expect.stringMatching(/transonic/)]);
      expect(await warnings('transported-shear-layer')).toEqual([]);
    },
    120_000,
  );
});

describe('the GPU', () => {
  const open = { left: 'wall', bottom: 'farfield', default: 'outflow' };
  it.each([
    ['acoustic-radial-riemann', { boundaries: open, 'time.end': 0.6 }],
    ['transported-vortex', { 'time.end': 2 }],
    ['burgers-checkerboard', { 'time.end': 0.05, scheme: 'one-step' }],
  ])(
    'agrees with f64 on %s',
    async (name, overrides) => {
      expect((await compare(small(name, 16, overrides), await testGpu())).largest).toBeLessThan(2e-5);
    },
    120_000,
  );

  it('goes on in several strips from an f64 checkpoint', async () => {
    const checked = small('acoustic-oblique-waves', 24);
    const gpu = await testGpu();
    const usual = gpu.maxBindingBytes;
    gpu.maxBindingBytes = 28_000;
    const second = await Simulation.create(checked, { gpu }).finally(() => (gpu.maxBindingBytes = usual));
    const first = await Simulation.create(checked);
    await first.advance(undefined, { steps: 2 });
    await second.restore(first.state, first.solver.save());
    await Promise.all([first.advance(), second.advance()]);
    expect(second.solver.field.parts().length).toBeGreaterThan(1);
    expect(differences(await cellTable(first), await cellTable(second), ['p']).p.largest).toBeLessThan(1e-6);
    second.dispose();
  }, 120_000);
});

describe('bad input', () => {
  it.each([
    ['acoustic-vortex', { 'scheme.evolution': 'transported' }, /scheme.evolution.*Choices: exact, eymann-roe/],
    ['acoustic-vortex', { 'scheme.limiter': 'blend' }, /scheme.limiter.*scalar laws only/],
    ['advected-disc', { 'scheme.flux': 'constant-preserving' }, /scheme.flux.*streamFunction/],
    ['transported-vortex', { 'scheme.evolution': 'additive', 'scheme.correction': true }, /scheme.correction/],
    ['orszag-tang', { scheme: 'one-step' }, /one-step cannot solve this mhd case/],
  ])('refuses %s with %o', (name, overrides, message) => {
    expect(() => builtInCase(name, overrides)).toThrow(message);
  });

  it('warns of a step beyond the stable one', () => {
    expect(builtInCase('acoustic-vortex').warnings).toEqual([]);
    expect(builtInCase('acoustic-vortex', { 'scheme.cfl': 0.55 }).warnings.join()).toMatch(/Lower scheme.cfl/);
    expect(builtInCase('acoustic-vortex', { 'time.step': 0.03 }).warnings.join()).toMatch(/Lower time.step/);
  });
});
