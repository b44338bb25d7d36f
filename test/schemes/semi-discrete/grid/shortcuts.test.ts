import { expect, it } from 'vitest';
import { builtInCase, Simulation } from '../../../../src/index.js';
import { cellTable } from '../../../../src/run/solve.js';

async function after(steps, checked) {
  const simulation = await Simulation.create(checked);
  await simulation.advance(undefined, { steps });
  const { rho, p } = await cellTable(simulation);
  return { values: [...rho, ...p], ...simulation.solver.progress };
}

it.each([
  ['riemann-3', [20, 20]],
  ['shock-bubble', [40, 10]],
  ['forward-step', [30, 10]],
  ['jet-mach-2000', [24, 12]],
  ['rotor', [16, 16]],
  ['strong-blast', [16, 16]],
])('the rows of a gas give what its cells give one by one: %s', async (name, cells) => {
  const checked = builtInCase(name, { 'mesh.cells': cells });
  const equation = { ...checked.problem.equation, alongAxes: undefined, gasPressures: undefined };
  const [rows, plain] = [
    await after(15, checked),
    await after(15, { ...checked, problem: { ...checked.problem, equation } }),
  ];
  expect(plain.limitedCellSteps).toBeGreaterThan(0);
  expect([rows.limitedCellSteps, rows.sensedCellSteps]).toEqual([plain.limitedCellSteps, plain.sensedCellSteps]);
  expect(Math.max(...rows.values.map((value, k) => Math.abs(value / plain.values[k] - 1)))).toBeLessThan(1e-9);
});
