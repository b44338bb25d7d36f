import { solve } from '../../src/run/solve.js';
import { caseOf } from '../support.js';

export const FAMILIES = ['semi-discrete', 'mixed-variables', 'pampa', 'one-step'];

export const line = (cells, more = {}) => ({ type: 'line', x: [0, 1], cells, ...more });

/** A jump at x = ½. `sides` maps each variable to its left and right value. */
export const tube = (equation, sides, end, more = {}) => ({
  equation,
  mesh: line(100),
  initial: Object.fromEntries(Object.entries(sides).map(([name, [a, b]]) => [name, `x < 0.5 ? ${a} : ${b}`])),
  exact: 'riemann',
  boundaries: 'outflow',
  time: { end },
  ...more,
});

export const sod = (more) => tube('euler', { rho: [1, 0.125], p: [1, 0.1] }, 0.2, more);

export const run = (values, overrides) => solve(caseOf(values, overrides));

/** The L1 error of the first variable. */
export const errorOf = async (values, overrides) => Object.values((await run(values, overrides)).summary.errors)[0].l1;

export async function orderOf(values, cells, doublings = 1) {
  const coarse = await errorOf(values, { 'mesh.cells': cells });
  return Math.log2(coarse / (await errorOf(values, { 'mesh.cells': cells * 2 ** doublings }))) / doublings;
}
