import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/index.js';
import { writeCheckpoint } from '../../src/io/checkpoint/checkpoint.js';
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

describe.each(Object.keys(MESHES))('a checkpoint on %s', (source) => {
  test('keeps its totals on every mesh', async () => {
    const { files, before } = await saved({ ...BLAST, mesh: MESHES[source] }, 0.1);
    for (const mesh of Object.values(MESHES)) {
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
  await expect(start({ equation: 'mhd' })).rejects.toThrow('free of divergence');
  await expect(start({}, files, { p: 1 })).rejects.toThrow('only tracers may stand beside it');
  await expect(start({}, { 'old.afc': files['old.afc'].subarray(0, -9) })).rejects.toThrow(
    'old.afc: this checkpoint is damaged',
  );
});
