import { complex, modulus, plus, scaled, times, type Complex } from '../../math/complex.js';
import { eigenvalues } from '../../math/eigenvalues.js';
import { tabulate } from '../../math/matrix.js';
import { stabilityPolynomial, type ButcherTable } from '../../numerics/time/runge-kutta.js';
import { ReferencePatches } from '../../storage/grid/reference-patches.js';
import { initialise } from '../method-of-lines/grid-scheme.js';
import type { HighOrder } from './discretisation.js';
import { HighOrderOperator } from './operator.js';

const NEIGHBOURS = [-1, 0, 1].flatMap((dj) => [-1, 0, 1].map((di) => [di, dj]));

/**
 * The eigenvalues of the f64 operator, linearised about a uniform initial state, on a periodic grid of modes × modes
 * cells. The scheme's own grid must be periodic, with 3 × 3 cells. They are divided by the rate that sets the step, so
 * that Δt·λ is the CFL number times them. A linear equation can take a `nudge` of one, which spares rounding.
 */
export function spectrum(scheme: HighOrder, modes: number, nudge = 2 ** -17): Complex[] {
  const { layout } = scheme;
  const operator = new HighOrderOperator(scheme);
  const patches = new ReferencePatches(scheme.problem, [layout.block], 1);
  initialise(patches, scheme);
  // Only the middle cell gets nudged, and no ghost copies that.
  patches.fillGhosts(0, 0);
  const [[uniform]] = patches.states;
  const rate = operator.rate(uniform, layout.at(1, 1), { x: 0, y: 0, t: 0 });
  const count = scheme.element.slots * layout.size;
  const at = (di: number, dj: number, k: number): number =>
    layout.at(1 + di, 1 + dj, Math.floor(k / layout.size)) + (k % layout.size);

  const responses = Array.from({ length: count }, (_, k) => {
    const [up, down] = [nudge, -nudge].map((change) => {
      const [state, slope] = [uniform.slice(), new Float64Array(layout.length)];
      state[at(0, 0, k)] += change;
      operator.slope(slope, state, { stage: 0, time: 0, stepStart: 0, dt: 1 });
      return slope;
    });
    return up.map((value, index) => (value - down[index]) / (2 * nudge * rate));
  });

  // Opposite wave vectors have conjugate eigenvalues, so half of them tell all.
  const waves = tabulate(Math.floor(modes / 2) + 1, modes, (_, n) => n).flatMap((row, m) => row.map((n) => [m, n]));
  return waves.flatMap(([m, n]) => {
    const symbol = (part: (angle: number) => number): number[][] => {
      const phases = NEIGHBOURS.map(([di, dj]) => part((2 * Math.PI * (m * di + n * dj)) / modes));
      return tabulate(count, count, (row, column) =>
        NEIGHBOURS.reduce((sum, [di, dj], k) => sum + phases[k] * responses[column][at(di, dj, row)], 0),
      );
    };
    return eigenvalues(symbol(Math.cos), symbol(Math.sin));
  });
}

/** The CFL number up to which no mode grows by more than `tolerance` in a step. */
export function cflLimit(values: readonly Complex[], integrator: ButcherTable, tolerance = 1e-6): number {
  const coefficients = stabilityPolynomial(integrator);
  const growth = (z: Complex): number =>
    modulus(coefficients.reduceRight((sum, coefficient) => plus(times(sum, z), complex(coefficient)), complex(0)));
  let limit = 0;
  for (const step of [1e-2, 1e-3, 1e-4]) {
    while (values.every((value) => growth(scaled(value, limit + step)) <= 1 + tolerance)) limit += step;
  }
  return limit;
}
