import { describe, expect, it } from 'vitest';
import { solve } from '../../../../src/run/solve.js';
import { caseOf } from '../../../support.js';

const LAKE = {
  equation: { type: 'shallow-water', bathymetry: '0.2*x + 0.1*y + (hypot(x - 0.4, y - 0.5) < 0.3 ? 0.7 : 0)' },
  mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [8, 8] },
  initial: { h: '1 - bathymetry' },
  boundaries: 'wall',
  time: { end: 0.03 },
};

describe('a bed on a grid', () => {
  it.each([
    ['an obstacle', { 'mesh.obstacles': [{ x: [0.25, 0.5], y: [0, 0.5] }] }],
    [
      'open sides',
      { boundaries: { left: 'outflow', right: 'farfield', top: 'inflow', bottom: { type: 'level', surface: 1 } } },
    ],
    [
      'refinement',
      { 'mesh.cells': [16, 8], 'mesh.refine': { levels: 1, patch: 8, criterion: 'x < 0.1' }, 'time.end': 0.01 },
    ],
  ])('holds a lake at rest with %s', async (_, overrides) => {
    const { min, max } = (await solve(caseOf(LAKE, overrides))).summary;
    expect(Math.max(-min.u, max.u, -min.v, max.v)).toBeLessThan(1e-13);
  });

  it('lets a river leave at its normal depth, and stays out of the results', async () => {
    const { summary } = await solve(
      caseOf({
        ...LAKE,
        equation: {
          type: 'shallow-water',
          g: 10,
          bathymetry: '-0.05*x',
          source: { hu: '-0.5*u*abs(u)' },
          tracers: 'salt',
        },
        initial: { h: 1, u: 1, salt: 0.25 },
        boundaries: { left: 'inflow', right: 'outflow', default: 'wall' },
        output: { probes: { a: [0.5, 0.5], b: [0.99, 0.5] } },
      }),
    );
    const uniform = { h: 1, u: 1, v: 0, salt: 0.25 };
    for (const found of [summary.min, summary.max, summary.probes.b]) {
      expect(Object.keys(found)).toEqual(Object.keys(uniform));
      for (const [name, value] of Object.entries(uniform)) expect(found[name]).toBeCloseTo(value, 12);
    }
  });

  it('is refused where it cannot be balanced', () => {
    expect(() => caseOf(LAKE, { 'scheme.splitting': 'jacobian' })).toThrow(/only llf balances a bed/);
    expect(() => caseOf(LAKE, { 'equation.type': 'ripa', 'initial.theta': 1 })).toThrow(/other meshes: triangles/);
  });
});
