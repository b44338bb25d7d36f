import { describe, expect, it } from 'vitest';
import { builtInCase, Simulation, solve } from '../../../src/index.js';
import { cellTable } from '../../../src/run/solve.js';
import { largestSize, unknownsOf } from '../../../src/verify/line-runs.js';
import { caseOf } from '../../support.js';

const ORDERS = [3, 4, 5];

/** An artery in which the speed of sound is 1 at rest. */
const tube = (changes = {}, overrides = {}) =>
  caseOf(
    {
      equation: { type: 'blood-flow', rho: 1, stiffness: 2, restArea: 1 },
      mesh: { type: 'line', x: [0, 1], cells: 40 },
      initial: { A: 1 },
      boundaries: 'outflow',
      time: { end: 0.2 },
      ...changes,
    },
    overrides,
  );

async function drift(checked, steps) {
  const simulation = await Simulation.create(checked);
  const before = await cellTable(simulation);
  await simulation.advance(undefined, { steps });
  return largestSize((await cellTable(simulation)).A.map((area, i) => area / before.A[i] - 1));
}

describe.each(ORDERS)('blood flow of order %i', (order) => {
  const scheme = { 'scheme.order': order };

  it.each(['blood-rest-loaded', 'blood-aneurysm', 'blood-step', 'blood-artery', 'blood-vein'])(
    'keeps %s steady',
    async (name) => {
      expect(await drift(builtInCase(name, scheme), 150)).toBeLessThan(1e-13);
    },
  );

  it('drifts without its balance as in Table 5, and is not limited for that', async () => {
    const simulation = await Simulation.create(builtInCase('blood-aneurysm', { ...scheme, 'scheme.balanced': false }));
    const before = await cellTable(simulation);
    await simulation.advance(undefined, { steps: 400 });
    const largest = largestSize((await cellTable(simulation)).A.map((area, i) => area - before.A[i]));
    expect(largest / [2.52e-9, 2.04e-8, 7.86e-9][order - 3]).toBeCloseTo(1, 1);
    expect((await simulation.summary()).limitedFraction).toBe(0);
  });

  it('limits a shock on a varying wall without its balance too', async () => {
    // At rest under a pressure of 0.4 on the left and 0 on the right, while the vessel widens by half.
    const equation = { type: 'blood-flow', rho: 1, stiffness: 2, restArea: '1 + x/2' };
    const initial = { A: '(1 + x/2)*(x < 0.5 ? 1.44 : 1)' };
    const ripples = async (limiter) => {
      const { A, x } = (await solve(tube({ equation, initial, scheme: { order, limiter, balanced: false } }))).cells;
      return Math.max(...A.map((area, i) => 1 - area / (1 + x[i] / 2)));
    };
    expect(await ripples('mood')).toBeLessThan((await ripples('none')) / 3);
  });

  it('keeps a steady flow on uneven cells between an inflow and a far field', async () => {
    const changes = { ...scheme, 'mesh.widths': '1 + sin(7*i)/2', boundaries: { left: 'inflow', right: 'farfield' } };
    expect(await drift(builtInCase('blood-stenosis', changes), 150)).toBeLessThan(1e-13);
  });

  it('converges to the exact tourniquet solution', async () => {
    const errorOn = async (cells) =>
      (await solve(builtInCase('blood-tourniquet', { ...scheme, 'mesh.cells': cells }))).summary.errors.A.l1;
    expect(await errorOn(100)).toBeLessThan(0.7 * (await errorOn(50)));
  });

  it('leaves a smooth flow unlimited', async () => {
    expect((await solve(builtInCase('blood-smooth', scheme))).summary.limitedFraction).toBe(0);
  });

  it.each(['artery', 'vein'])('keeps a nearly collapsing %s open, and its blood between walls', async (tubeLaw) => {
    const initial = { A: 1, u: 'x < 0.5 ? -3.5 : 3.5' };
    const { summary } = await solve(
      tube({ initial, boundaries: 'wall' }, { ...scheme, 'equation.tubeLaw': tubeLaw, 'time.end': 0.1 }),
    );
    expect(summary.min.A).toBeGreaterThan(0);
    expect(summary.limitedFraction).toBeGreaterThan(0);
    expect(summary.drift.A).toBeLessThan(1e-13);
  });

  it('reflects and transmits a steep front at a jump by the admittances', async () => {
    // The admittances A/c are 1 and 1/4, so the pressure that passes is 2/(1 + 1/4) of the front's.
    const equation = { type: 'blood-flow', rho: 1, stiffness: 'x < 0.5 ? 2 : 8', restArea: 'x < 0.5 ? 1 : 0.5' };
    const initial = { A: 'x < 0.4 ? 1.01 : x < 0.5 ? 1 : 0.5', u: 'x < 0.4 ? 4*(1.01^0.25 - 1) : 0' };
    const { cells, summary } = await solve(
      tube({ equation, initial }, { ...scheme, 'mesh.cells': 100, 'time.end': 0.3 }),
    );
    expect(summary.limitedFraction).toBeGreaterThan(0);
    const passed = (8 * (Math.sqrt(cells.A[62] / 0.5) - 1)) / (2 * (Math.sqrt(1.01) - 1));
    expect(passed).toBeCloseTo(1.6, 1);
  });
});

describe('blood flow', () => {
  it('lets a wave in at third order', async () => {
    const define = { wave: '1e-7*sin(2*pi*(t - x))' };
    const exact = { A: '1 + wave', u: 'wave' };
    const checked = (cells) =>
      tube(
        { define, initial: exact, exact, boundaries: { left: 'inflow', right: 'farfield' } },
        { 'mesh.cells': cells, 'time.end': 1 },
      );
    const [coarse, fine] = [(await solve(checked(40))).summary, (await solve(checked(80))).summary];
    expect(Math.log2(coarse.errors.u.l1 / fine.errors.u.l1)).toBeGreaterThan(2.8);
  });

  it('slows down under friction', async () => {
    const changes = { initial: { A: 1, u: 0.5 }, exact: { A: 1, u: '0.5*exp(-3*t)' }, boundaries: 'periodic' };
    const { summary } = await solve(tube(changes, { 'equation.source': { Q: '-3*u' } }));
    expect(summary.errors.u.linf).toBeLessThan(1e-6);
    expect(summary.limitedFraction).toBe(0);
  });

  it('resumes to the same bits', async () => {
    const checked = builtInCase('blood-tourniquet', { 'scheme.order': 5 });
    const [whole, resumed] = [await Simulation.create(checked), await Simulation.create(checked)];
    await whole.advance(undefined, { steps: 30 });
    await resumed.restore(whole.state, whole.solver.save());
    for (const simulation of [whole, resumed]) await simulation.advance();
    expect(await unknownsOf(resumed)).toEqual(await unknownsOf(whole));
  });

  it.each([
    [{ 'initial.A': 'x - 0.5' }, /initial\.A.*collapsed vessel/],
    [{ 'equation.restArea': 0 }, /equation\.restArea.*collapsed vessel/],
    [{ 'equation.stiffness': '0.5 - x' }, /equation\.stiffness.*not positive/],
    [{ 'equation.externalPressure': 't' }, /externalPressure.*not with t/],
    [{ 'equation.steady': { discharge: 5, energy: 1 } }, /equation\.steady.*choke/],
    [{ 'equation.tubeLaw': 'capillary' }, /artery, vein/],
    [{ 'scheme.type': 'ader' }, /wall of a vessel.*semi-discrete \(order 3, 4, 5\)/],
  ])('refuses %j', (overrides, message) => {
    expect(() => tube({}, overrides)).toThrow(message);
  });

  it('warns of a CFL number beyond the limit', () => {
    expect(tube({ scheme: { order: 4, cfl: 0.3 } }).warnings).toEqual([expect.stringContaining('0.209')]);
  });
});
