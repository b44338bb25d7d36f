import { describe, expect, it } from 'vitest';
import { Simulation } from '../../src/index.js';
import { solve } from '../../src/run/solve.js';
import { largestSize } from '../../src/verify/line-runs.js';
import { BACKENDS, on } from '../support.js';
import { read } from './support.js';

const SLOW = { timeout: 120_000 };
const MESHES = BACKENDS.flatMap((backend) => ['triangles', 'polygons'].map((type) => [type, backend]));

it.for(MESHES)('a lake over a sloping bed stays at rest on %s (%s)', SLOW, async ([type, backend]) => {
  const { cells } = await solve(read('bed-on-gpu', { 'mesh.type': type }), await on(backend));
  const surface = cells.h.map((h, cell) => h + 0.01 * cells.x[cell] - 1);
  expect(largestSize([...surface, ...cells.u, ...cells.v])).toBeLessThan(backend === 'gpu' ? 1e-5 : 1e-13);
});

const RIVER_SPEED = Math.sqrt(0.001) / 0.035;
const ALONG_X = {
  equation: { type: 'shallow-water', bathymetry: '-0.001*x', source: { hu: '-g*0.035^2*u*abs(u)/h^(1/3)' } },
  mesh: { type: 'line', x: [0, 40], cells: 8 },
  initial: { h: 1, u: RIVER_SPEED },
  boundaries: { left: { type: 'inflow', h: 1, u: RIVER_SPEED }, right: 'outflow' },
};
const riverError = ({ h }, speeds) =>
  largestSize([...h.map((depth) => depth - 1), ...speeds.map((speed) => speed / RIVER_SPEED - 1)]);

describe('an outflow over a sloping bed', SLOW, () => {
  it.for(MESHES)('lets a uniform river through on %s (%s)', async ([type, backend]) => {
    const river = { 'mesh.type': type, 'mesh.cells': [2, 4], 'time.end': backend === 'gpu' ? 30 : 300 };
    const { cells } = await solve(read('sloping-river', river), await on(backend));
    expect(riverError(cells, cells.v)).toBeLessThan(backend === 'gpu' ? 1e-4 : 1e-12);
  });

  it.for(MESHES)('keeps a lake at rest on %s (%s)', async ([type, backend]) => {
    const lake = {
      'mesh.type': type,
      'mesh.cells': [2, 4],
      initial: { h: '1 + 0.001*y' },
      'boundaries.bottom': 'wall',
      'time.end': 15,
    };
    const { cells } = await solve(read('sloping-river', lake), await on(backend));
    expect(largestSize([...cells.u, ...cells.v])).toBeLessThan(backend === 'gpu' ? 1e-4 : 1e-12);
  });

  it('does both on a line', async () => {
    const river = (await solve(read('sloping-river', ALONG_X))).cells;
    expect(riverError(river, river.u)).toBeLessThan(1e-12);
    const lake = { ...ALONG_X, initial: { h: '1 + 0.001*x' }, boundaries: 'outflow' };
    expect(largestSize((await solve(read('sloping-river', lake))).cells.u)).toBeLessThan(1e-12);
  });

  it('lets a river that starts at rest reach its normal depth', async () => {
    const { cells } = await solve(read('sloping-river', { ...ALONG_X, initial: { h: 1 }, 'time.end': 800 }));
    expect(riverError(cells, cells.u)).toBeLessThan(0.005);
  });
});

describe('a shore that falls dry', SLOW, () => {
  const strip = (type, cells) => ({ mesh: { type, x: [-2, 2], y: [0, 0.2], cells } });
  const grid = (type) => ({ ...strip('cartesian', [40, 2]), scheme: { type } });
  const RIPA = { 'equation.type': 'ripa', 'initial.theta': 1 };

  it.for([
    ['a line', 'cpu', {}],
    ['a line with blend', 'cpu', { scheme: { limiter: 'blend' } }],
    ...BACKENDS.flatMap((backend) => [
      ['triangles', backend, strip('triangles', [20, 1])],
      ['polygons, with a temperature', backend, { ...strip('polygons', [20, 1]), ...RIPA }],
      ['global flux', backend, grid('global-flux')],
      ['finite volumes', backend, grid('finite-volume')],
    ]),
  ])('soon stops a run on %s (%s)', async ([, backend, overrides]) => {
    const simulation = await Simulation.create(read('drying-shore', overrides), await on(backend));
    await expect(simulation.advance(2, { steps: 300 })).rejects.toThrow(
      /t = 0\.\d+.* h = \S+ at x = -?[12]\b.*dry land is not supported/,
    );
    simulation.dispose();
  });

  // Ritter's solution has 4/9 of the depth at the dam. The bed slopes only where the water is deep and still.
  it.for(['mood', 'blend'])('does not stop a dam break onto a film, with %s', async (limiter) => {
    const { cells } = await solve(
      read('drying-shore', {
        equation: { type: 'shallow-water', g: 1, bathymetry: 'min(0, 0.1*(x + 1.5))' },
        initial: { h: 'x < 0 ? 1 - min(0, 0.1*(x + 1.5)) : 1e-8' },
        scheme: { limiter },
        'time.end': 0.8,
      }),
    );
    expect((cells.h[49] + cells.h[50]) / 2).toBeCloseTo(4 / 9, 1.6);
  });
});
