import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/index.js';
import { writeCheckpoint } from '../../src/io/checkpoint/checkpoint.js';
import { edgeDivergence } from '../../src/run/potential.js';
import { cellTable } from '../../src/run/solve.js';
import { caseWith, largestGap } from './support.js';

const BOX = { x: [0, 3000], y: [0, 2000] };
const MESHES = {
  grid: { type: 'cartesian', ...BOX, cells: [7, 5] },
  'adaptive grid': { type: 'cartesian', ...BOX, cells: [16, 8], refine: { levels: 1, patch: 8, criterion: 'x < 100' } },
  triangles: { type: 'triangles', ...BOX, cells: [5, 4], jitter: 0.3 },
  polygons: { type: 'triangles', ...BOX, cells: [4, 5], jitter: 0.3, dual: true },
};
const BLAST = {
  equation: { type: 'euler', tracers: ['dye'] },
  initial: { rho: '1 + x/3000', u: 30, p: 'x + y < 1900 ? 1e7 : 1e3', dye: 'y > 900' },
  boundaries: 'wall',
  time: { end: 0.1 },
};

async function saved(values, time) {
  const simulation = await Simulation.create(caseWith(values));
  await simulation.advance(time);
  const parts = [];
  for await (const part of writeCheckpoint(simulation)) parts.push(part);
  return { files: { 'old.afc': Buffer.concat(parts) }, before: await simulation.diagnostics() };
}
const seeded = (values, files, more = {}) =>
  Simulation.create(caseWith({ ...values, initial: { from: 'old.afc', ...more } }, files));

describe.each([
  ['grid', ['adaptive grid', 'polygons']],
  ['adaptive grid', ['triangles']],
  ['triangles', ['grid']],
  ['polygons', ['polygons', 'grid']],
])('a checkpoint on %s', (source, targets) => {
  test(`keeps its totals on ${targets.join(' and ')}`, async () => {
    const { files, before } = await saved({ ...BLAST, mesh: MESHES[source] }, 0.02);
    for (const mesh of targets.map((name) => MESHES[name])) {
      const { totals, min, max } = await (await seeded({ ...BLAST, mesh }, files)).diagnostics();
      for (const [name, total] of Object.entries(before.totals)) expect(totals[name] / total, name).toBeCloseTo(1, 12);
      expect(min.p).toBeGreaterThan(0);
      expect(max.dye).toBeLessThan(1 + 1e-9);
    }
  });
});

test.each([{}, { order: 4 }, { type: 'finite-volume' }])(
  'a linear state arrives exactly in the scheme %j',
  async (scheme) => {
    const values = {
      ...BLAST,
      equation: 'euler',
      initial: { rho: '1 + x/3000 - y/4000', p: 1e5 },
      boundaries: 'outflow',
    };
    const { files } = await saved({ ...values, mesh: MESHES.triangles }, 0);
    const cells = await cellTable(await seeded({ ...values, mesh: MESHES.grid, scheme }, files));
    expect(largestGap(cells.rho, (k) => 1 + cells.x[k] / 3000 - cells.y[k] / 4000)).toBeLessThan(1e-12);
  },
);

test('rings keep their totals', async () => {
  const [old, own] = [MESHES.triangles, MESHES.grid].map((mesh) => ({
    ...BLAST,
    mesh: { ...mesh, axisymmetric: true },
    boundaries: { bottom: 'axis', default: 'wall' },
  }));
  const { files, before } = await saved(old, 0);
  const { totals } = await (await seeded(own, files)).diagnostics();
  for (const name of ['rho', 'E', 'rhodye']) expect(totals[name] / before.totals[name], name).toBeCloseTo(1, 12);
});

describe('a magnetic field', () => {
  const VORTEX = {
    equation: 'mhd',
    define: { a: '2*pi*x/3000', b: '2*pi*y/2000' },
    initial: { rho: 1, u: 'sin(b)', p: 1, Az: '0.3*y + 100*cos(a) + 100*cos(b)' },
    boundaries: 'periodic',
    time: { end: 10 },
  };

  test.each([
    ['grid', 'triangles'],
    ['triangles', 'adaptive grid'],
  ])('goes from %s to %s without divergence', async (source, target) => {
    const { files, before } = await saved({ ...VORTEX, mesh: { ...MESHES[source], cells: [8, 8] } }, 10);
    const simulation = await seeded({ ...VORTEX, mesh: MESHES[target] }, files);
    const { equation } = simulation.checked.problem;
    for await (const piece of simulation.pieces())
      expect(largestGap(edgeDivergence(piece, equation), () => 0)).toBeLessThan(1e-15);
    const { x, y, Bx, By } = await cellTable(simulation);
    expect(largestGap(Bx, (k) => 0.3 - 0.1 * Math.PI * Math.sin((Math.PI * y[k]) / 1000))).toBeLessThan(0.04);
    expect(largestGap(By, (k) => (Math.PI / 15) * Math.sin((Math.PI * x[k]) / 1500))).toBeLessThan(0.04);
    expect((await simulation.diagnostics()).totals.rho / before.totals.rho).toBeCloseTo(1, 12);
  });

  test('that has had no constrained transport is refused', async () => {
    const values = { ...VORTEX, mesh: MESHES.grid, scheme: { divergence: 'powell' } };
    const { files } = await saved(values, 0);
    expect(() => seeded(values, files)).toThrow('it ran without constrained transport');
  });
});

test('a lake stays at rest on a finer mesh, and takes a new tracer', async () => {
  const equation = { type: 'shallow-water', bathymetry: 'sin(x/300)*cos(y/400)' };
  const lake = { equation, initial: { h: '3 - bathymetry' }, boundaries: 'wall', time: { end: 50 } };
  const { files } = await saved({ ...lake, mesh: MESHES.triangles }, 50);
  const finer = { ...lake, equation: { ...equation, tracers: ['dye'] }, mesh: { ...MESHES.triangles, cells: [7, 6] } };
  const simulation = await seeded(finer, files, { dye: 0.5 });
  await simulation.advance();
  const { u, dye } = await cellTable(simulation);
  expect(largestGap(u, () => 0)).toBeLessThan(1e-11);
  expect(largestGap(dye, () => 0.5)).toBeLessThan(1e-12);
});

test('what cannot be moved is refused', async () => {
  const values = { ...BLAST, mesh: MESHES.grid };
  const holed = { ...MESHES.grid, cells: [9, 6], obstacles: ['abs(x - 1500) < 900 and y < 1500'] };
  const { files } = await saved({ ...values, mesh: holed }, 0);
  const start = async (changes, own = files, more) => seeded({ ...values, ...changes }, own, more);
  await expect(start({})).rejects.toThrow(/initial.from: its domain has no fluid at x = /);
  await expect(start({ mesh: { ...MESHES.grid, x: [0, 4000] } })).rejects.toThrow('its domain has x from 0 to 3000');
  await expect(start({ equation: 'shallow-water' })).rejects.toThrow('it is of euler');
  await expect(start({ mesh: { ...MESHES.grid, axisymmetric: true } })).rejects.toThrow('both be axisymmetric');
  await expect(start({}, files, { p: 1 })).rejects.toThrow('only tracers may stand beside it');
  await expect(start({}, { 'old.afc': files['old.afc'].subarray(0, -9) })).rejects.toThrow(
    'old.afc: this checkpoint is damaged',
  );
});
