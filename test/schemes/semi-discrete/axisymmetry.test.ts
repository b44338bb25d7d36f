import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/run/solve.js';
import { caseOf } from '../../support.js';

const BOX = { x: [0, 1], y: [0, 1], axisymmetric: true };
const REFINE = { levels: 1, patch: 8, criterion: false, regions: [{ x: [0.2, 0.3], y: [0, 0.2] }] };
const MESHES = {
  grid: { type: 'cartesian', ...BOX, cells: [8, 8] },
  adaptive: { type: 'cartesian', ...BOX, cells: [16, 16], refine: REFINE },
  triangles: { type: 'triangles', ...BOX, cells: [6, 6], jitter: 0.2 },
};
const AT_REST = { equation: 'euler', initial: { rho: 2, p: 1 }, boundaries: 'wall', time: { end: 0.02 } };

// A ball of gas that expands in proportion to the radius.
const CLOUD = { rho: 'exp(-r2/a^2)/a^3', u: '2*s*(x - 0.5)/a^2', v: '2*s*y/a^2', p: 'exp(-r2/a^2)/a^5' };

describe.each(Object.keys(MESHES))('axisymmetric flow: %s', (name) => {
  const mesh = MESHES[name];

  it('stays at rest, and has the mass of a cylinder', async () => {
    const { summary } = await solve(caseOf({ ...AT_REST, mesh }));
    expect(Math.max(summary.max.v, -summary.min.v)).toBeLessThan(1e-14);
    expect(summary.totals.rho).toBeCloseTo(2 * Math.PI, 13);
  });

  it('follows a spherical flow, also on the axis', async () => {
    const define = { s: 't + 0.5', a: 'sqrt(1 + 2*s^2)', r2: '(x - 0.5)^2 + y^2' };
    const equation = { type: 'euler', gamma: 5 / 3 };
    const { summary } = await solve(
      caseOf({ equation, mesh, define, initial: CLOUD, exact: CLOUD, boundaries: 'inflow', time: { end: 0.04 } }),
    );
    expect(summary.errors.u.linf).toBeLessThan(name === 'triangles' ? 3e-4 : 3e-5);
  });

  it('conserves', async () => {
    const initial = { rho: 1, p: 'hypot(x - 0.5, y) < 0.3 ? 30 : 1' };
    const { summary } = await solve(caseOf({ ...AT_REST, mesh, initial, time: { end: 0.005 } }));
    expect(Math.max(summary.drift.rho, summary.drift.E)).toBeLessThan(1e-14);
  });
});

it.each([
  [{ 'mesh.y': [-1, 1] }, /reaches down to y = -1/],
  [{ equation: 'mhd' }, /only euler can be axisymmetric/],
  [{ 'mesh.axisymmetric': false, boundaries: 'axis' }, /axis needs mesh.axisymmetric/],
  [{ boundaries: 'axis' }, /the axis is y = 0, and left/],
  [{ boundaries: { bottom: 'outflow', default: 'wall' } }, /lies on the axis/],
  [{ 'mesh.y': [1, 2], boundaries: 'periodic' }, /periodic along its radius/],
  [{ 'scheme.order': 5 }, /in the plane only.*semi-discrete \(order 3\)/],
])('refuses %j', (overrides, message) => {
  expect(() => caseOf({ ...AT_REST, mesh: MESHES.grid }, overrides)).toThrow(message);
});
