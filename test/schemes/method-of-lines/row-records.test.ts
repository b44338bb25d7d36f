import { expect, it } from 'vitest';
import { Simulation } from '../../../src/run/simulation.js';
import { cellTable } from '../../../src/run/solve.js';
import { caseOf } from '../../support.js';

const [NX, NY] = [4, 3];

const start = (scheme) =>
  Simulation.create(
    caseOf({
      equation: { type: 'advection', velocity: [1, 1] },
      mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [NX, NY] },
      initial: { q: 0 },
      boundaries: 'outflow',
      scheme,
      time: { end: 1 },
    }),
  );

const label = (kind, i, j) => 100 * kind + 10 * j + i;

/** Rows as version 0.1.0 wrote them, in two records. */
async function* rowRecords(kinds, margin) {
  for (const rows of [
    [-1, 0],
    [1, 2],
  ]) {
    const values = [];
    for (const j of rows) {
      for (let kind = 0; kind < kinds; kind++)
        for (let i = -margin; i < NX + margin; i++) values.push(label(kind, i, j));
    }
    yield { name: `rows ${rows[0]}`, values: Float32Array.from(values) };
  }
}

it.each([
  ['global-flux', 1, 1],
  ['finite-volume', 1, 2],
  [{ order: 4 }, 6, 1],
])('opens the rows of %o', async (scheme, kinds, margin) => {
  const simulation = await start(scheme);
  await simulation.restore(simulation.state, rowRecords(kinds, margin));
  const averages = Array.from({ length: NX * NY }, (_, k) => label(0, k % NX, Math.floor(k / NX)));
  expect([...(await cellTable(simulation)).q]).toEqual(averages);
});

it('keeps the points on the lower boundaries', async () => {
  const simulation = await start({ order: 4 });
  await simulation.restore(simulation.state, rowRecords(6, 1));
  const corners = Array.from({ length: 20 }, (_, k) => label(1, (k % 5) - 1, Math.floor(k / 5) - 1));
  const found = [];
  for await (const { points } of simulation.solver.pieces()) found.push(...points);
  expect(found).toEqual(corners);
});

it('refuses the rows of another order', async () => {
  const simulation = await start({ order: 5 });
  await expect(simulation.restore(simulation.state, rowRecords(6, 1))).rejects.toThrow(/another grid, order/);
});
