import type { Overrides } from '../../../case/source.js';
import { applyMatrix } from '../../../math/matrix.js';
import { lagrangeValues } from '../../../math/polynomial.js';
import { gauss } from '../../../math/quadrature.js';
import type { Simulation } from '../../../run/simulation.js';
import { between } from '../../line-checks.js';
import { finish, largestSize, pointErrors, sumOfSizes, unknownsOf } from '../../line-runs.js';
import { atLeast, atMost, finding, near, orderBetween } from '../../method.js';
import type { Check, CheckContext, Finding } from '../../method.js';
import { TABLE_2_1, TABLE_2_2, TABLE_2_3, TABLE_3_1 } from './published.js';

type Profile = (x: number) => number;
type Table = readonly (readonly number[])[];

/**
 * The dissertation does not say where it samples the errors of Tables 2.2 and 2.3. Ours are Δx·Σ|e| over 7 Gauss nodes a
 * cell; 5 or 6 nodes, evenly spaced or Lobatto's, move an entry by up to a third.
 */
const UNKNOWN_NORM = 0.3;

/** The first variable of an unlimited ADER-DG solution on [0, 1]. */
async function profileOf(simulation: Simulation): Promise<Profile> {
  const { cells } = simulation.solver;
  const { problem, description } = simulation.checked;
  const { nodes } = gauss(description.scheme.order);
  const unknowns = await unknownsOf(simulation);
  return (x) => {
    const cell = Math.floor(x * cells);
    const values = nodes.map((_, node) => unknowns[(cell * nodes.length + node) * problem.equation.size]);
    return applyMatrix([lagrangeValues(nodes, x * cells - cell)], values)[0];
  };
}

function exactProfile({ solver, checked }: Simulation): Profile {
  const state = new Float64Array(checked.problem.equation.size);
  return (x) => {
    checked.problem.exact!.evaluate(state, 0, x, 0, solver.progress.time);
    return state[0];
  };
}

async function nodalErrors(
  simulation: Simulation,
  count: number,
  expected = exactProfile(simulation),
): Promise<number[]> {
  const { cells } = simulation.solver;
  const solved = await profileOf(simulation);
  const places = gauss(count).nodes.flatMap((node) =>
    Array.from({ length: cells }, (_, cell) => (cell + node) / cells),
  );
  return places.map((x) => solved(x) - expected(x));
}

/** A row gives L1 as a finding of its own; one more finding holds the worst miss in L2 and L∞. */
async function sineTable(
  rows: Table,
  tolerance: number,
  errorsOn: (cells: number) => Promise<number[]>,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const misses: number[] = [];
  for (const [, cells, l1, l2, largest] of rows) {
    const errors = await errorsOn(cells);
    findings.push(finding(`L1, ${cells} cells`, sumOfSizes(errors) / cells, near(l1, tolerance), 'paper'));
    misses.push(Math.hypot(...errors) / Math.sqrt(cells) / l2 - 1, largestSize(errors) / largest - 1);
  }
  return [...findings, finding('L2 and L∞, worst relative miss', largestSize(misses), atMost(tolerance), 'paper')];
}

const ofDegree = (table: Table, degree: number): Table => table.filter(([n]) => n === degree);

const table21 = (degree: number): Check => ({
  name: `Table 2.1, N = ${degree}`,
  run: () =>
    sineTable(ofDegree(TABLE_2_1, degree), degree < 5 ? 1e-4 : 0.023, async (cells) => {
      const overrides = {
        'mesh.cells': cells,
        'scheme.order': degree + 1,
        ...(degree === 5 && { 'scheme.cfl': 0.038 }),
      };
      return nodalErrors(await finish('ader-dg-sine', overrides), degree + 1);
    }),
});

const table31 = (degree: number): Check => ({
  name: `Table 3.1, N = ${degree}`,
  run: () =>
    sineTable(ofDegree(TABLE_3_1, degree), degree < 4 ? 2e-4 : 0.024, async (cells) =>
      pointErrors(await finish('ader-sine', { 'mesh.cells': cells, 'scheme.order': degree + 3 })),
    ),
});

async function nonlinearTable(name: string, table: Table, expected?: Profile): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (let degree = 1; degree <= 5; degree++) {
    const errors: number[] = [];
    for (const [, cells, published] of ofDegree(table, degree)) {
      const simulation = await finish(name, { 'mesh.cells': cells, 'scheme.order': degree + 1 });
      errors.push(sumOfSizes(await nodalErrors(simulation, 7, expected)) / cells);
      // The last entry of Table 2.2 falls at the rate 5.35, not 6, so it holds the error of its reference solution too.
      const isPolluted = published === TABLE_2_2.at(-1)![2];
      const least = (TABLE_2_2.at(-2)![2] / 2 ** 6) * (1 - UNKNOWN_NORM);
      const band = isPolluted ? between(least, published) : near(published, UNKNOWN_NORM);
      findings.push(finding(`N = ${degree}, ${cells} cells, L1`, errors.at(-1)!, band, 'paper'));
    }
    findings.push(
      finding(`N = ${degree}, order`, orderBetween(errors.at(-3)!, errors.at(-1)!, 4), atLeast(degree + 0.7), 'paper'),
    );
  }
  return findings;
}

const waterReference = async (cells: number): Promise<Profile> =>
  profileOf(await finish('ader-water-smooth', { 'mesh.cells': cells, 'scheme.order': 7 }));

async function nonlinearOrders({ solve }: CheckContext, pointUpdate: string): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const order of [3, 4, 5, 6]) {
    const scheme = { type: 'ader', order, pointUpdate, limiter: 'none' };
    const errorOn = async (cells: number): Promise<number> => {
      const overrides: Overrides = { 'mesh.cells': cells, scheme };
      return (await solve('ader-burgers-smooth', overrides)).summary.errors!.q.l1;
    };
    findings.push(
      finding(`order ${order}`, orderBetween(await errorOn(64), await errorOn(256), 4), atLeast(order - 0.4), 'paper'),
    );
  }
  return findings;
}

export const ACCURACY_CHECKS: readonly Check[] = [
  ...[1, 2, 3, 4, 5].map(table21),
  { name: 'Table 2.2', run: () => nonlinearTable('ader-burgers-smooth', TABLE_2_2) },
  {
    name: 'Table 2.3',
    run: async ({ full }) => nonlinearTable('ader-water-smooth', TABLE_2_3, await waterReference(full ? 256 : 64)),
  },
  ...[0, 1, 2, 3, 4].map(table31),
  ...['slopes', 'riemann'].map((pointUpdate): Check => ({
    name: `Active Flux for Burgers' equation, points by ${pointUpdate}`,
    run: (context) => nonlinearOrders(context, pointUpdate),
  })),
];
