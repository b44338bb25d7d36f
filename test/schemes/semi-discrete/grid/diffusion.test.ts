import { describe, expect, it } from 'vitest';
import { builtInCase } from '../../../../src/case/catalogue.js';
import { compare } from '../../../../src/run/compare.js';
import { solve } from '../../../../src/run/solve.js';
import { describeStepLimits, stepLimits } from '../../../../src/run/step-limits.js';
import { caseOf, testGpu } from '../../../support.js';

const grid = (nx, ny, more = {}) => ({ type: 'cartesian', x: [0, 1], y: [0, 1], cells: [nx, ny], ...more });
const wave = (mean, shift) => `${mean} + 0.2*sin(2*pi*(x + y) + ${shift})`;
const GAS = { rho: wave(1, 0), u: wave(0.3, 1), v: wave(0.2, 2.5), p: wave(1, 4) };
const BLOCK = { x: [0.25, 0.5], y: [0.25, 0.5] };
const HEAT = {
  equation: { type: 'advection', velocity: [0, 0], diffusivity: 1 },
  mesh: grid(8, 8),
  initial: { q: 'x + 0.3*y < 0.6' },
  boundaries: 'periodic',
  time: { end: 0.003 },
};

describe('diffusion on grids', () => {
  it('keeps a jump within its bounds', async () => {
    const { summary } = await solve(caseOf(HEAT));
    expect(Math.max(-summary.min.q, summary.max.q - 1, summary.drift.q)).toBeLessThan(1e-6);
  });

  it('refuses a fixed step beyond its limit, though no wave moves', async () => {
    await expect(solve(caseOf(HEAT, { 'time.step': 0.002, 'time.end': 1 }))).rejects.toThrow(/too long/);
  });

  it.each(['cartesian', 'triangles'])('tells when it rules the step: %s', async (type) => {
    const described = (diffusivity) =>
      describeStepLimits(
        stepLimits(
          caseOf(HEAT, { 'mesh.type': type, 'equation.velocity': [1, 0], 'equation.diffusivity': diffusivity }),
        ),
      );
    expect(described(1)).toMatch(/limited by diffusion/);
    expect(described(1e-4)).toMatch(/limited by the waves/);
  });

  it('keeps the energy of a box with no-slip walls and an obstacle, across levels', async () => {
    const refine = { levels: 1, patch: 8, criterion: 'x < 0.1' };
    const mesh = grid(32, 8, { obstacles: [BLOCK], refine });
    const values = { equation: { type: 'euler', viscosity: 0.02 }, mesh, initial: GAS, boundaries: 'no-slip' };
    const { summary } = await solve(caseOf({ ...values, time: { end: 0.002 } }));
    expect(Math.max(summary.drift.rho, summary.drift.E)).toBeLessThan(1e-14);
  });

  it('leaves a gas at rest beside a hot wall whose layer is far thinner than a cell', async () => {
    const boundaries = { default: 'periodic', bottom: { type: 'no-slip', T: 3 }, top: 'no-slip' };
    const values = { equation: { type: 'euler', viscosity: 1e-6 }, mesh: grid(2, 8), initial: { rho: 1, p: 1 } };
    const { summary } = await solve(caseOf({ ...values, boundaries, time: { end: 0.5 } }));
    expect(Math.max(summary.max.v, -summary.min.v)).toBeLessThan(1e-3);
  });

  it('keeps its step where points empty at a strong jump', async () => {
    const mesh = { 'mesh.x': [0.46875, 0.5625], 'mesh.y': [0, 0.03125], 'mesh.cells': [12, 4] };
    const { summary } = await solve(builtInCase('viscous-shock-tube', { ...mesh, 'time.end': 0.01 }));
    expect(summary.steps).toBeLessThan(40);
  });

  it('gives the same flow in cgs units', async () => {
    const run = async (length, speed, density) => {
      const unit = (text, factor) => `${factor}*(${text.replace(/\b[xy]\b/g, `($&/${length})`)})`;
      const gasConstant = 8.3e7;
      const temperature = speed ** 2 / gasConstant;
      const { cells } = await solve(
        caseOf({
          equation: {
            type: 'mhd',
            gasConstant,
            viscosity: `${0.02 * density * speed * length}*sqrt(T/${temperature})`,
            conductivity: 0.05 * density * speed * length * gasConstant,
            resistivity: 0.02 * speed * length,
          },
          mesh: grid(4, 4, { x: [0, length], y: [0, length] }),
          initial: {
            rho: unit(GAS.rho, density),
            u: unit(GAS.u, speed),
            Bz: unit(GAS.v, Math.sqrt(density) * speed),
            p: unit(GAS.p, density * speed ** 2),
          },
          boundaries: { default: 'periodic', bottom: 'no-slip', top: { type: 'no-slip', u: speed, T: temperature } },
          scheme: { limiter: 'none' },
          time: { end: (0.1 * length) / speed },
        }),
      );
      return cells.p.map((p) => p / (density * speed ** 2));
    };
    const [plain, cgs] = [await run(1, 1, 1), await run(3e18, 2e6, 1e-24)];
    expect(Math.max(...plain.map((p, cell) => Math.abs(p - cgs[cell])))).toBeLessThan(1e-11);
  });

  it('warns of obstacles that a viscous gas slips along', () => {
    const values = { ...HEAT, equation: { type: 'euler', viscosity: 1 }, initial: GAS };
    expect(caseOf({ ...values, mesh: grid(8, 8, { obstacles: [BLOCK] }) }).warnings.join()).toMatch(
      /obstacles: no-slip/,
    );
  });

  it('agrees with the GPU beside walls', async () => {
    const checked = caseOf({
      equation: { type: 'euler', viscosity: '0.02*sqrt(T)' },
      mesh: grid(8, 8, { obstacles: [BLOCK] }),
      initial: GAS,
      boundaries: { top: { type: 'no-slip', u: 0.5 }, left: 'wall', default: { type: 'no-slip', T: 1 } },
      time: { end: 0.05 },
    });
    expect((await compare(checked, await testGpu())).largest).toBeLessThan(2e-6);
  });
});
