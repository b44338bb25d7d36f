import type { Overrides } from '../../case/source.js';
import type { Summary } from '../../run/simulation.js';
import type { CellTable } from '../../run/solve.js';
import { atLeast, atMost, finding, type CheckContext, type Finding } from '../method.js';

/** What the checks of constrained transport share on every mesh. */

const NORMAL_FIELD = 5 / Math.sqrt(4 * Math.PI);
const LOOP_FIELD = 1e-3;

/** For `orszag-tang`. Without its symmetry, nothing but the scheme keeps the momentum. */
export const LOPSIDED: Overrides = {
  'initial.rho': '25/(36*pi) * (1 + 0.3*sin(2*pi*(x + y)))',
  'initial.u': '0.3 - sin(2*pi*y)',
  'time.end': 1,
};

/** A uniform magnetised gas with noise of 1e-5. */
export function noisyGas(pressure: number, [u, v]: readonly number[] = [0, 0]): Overrides {
  const noisy = (value: number, seed: number): string => `${value} + 1e-5*(random(${seed}) - 0.5)`;
  const initial = {
    rho: noisy(1, 1),
    p: `${pressure}*(${noisy(1, 2)})`,
    u: noisy(u, 3),
    v: noisy(v, 4),
    Bx: 1,
    By: 0.5,
  };
  return { initial, 'time.end': 1e5 };
}

export const largestSpread = ({ min, max }: Summary): number =>
  Math.max(...Object.keys(min).map((name) => max[name] - min[name]));

/** Of `oblique-mhd-tube`, away from where its periodic copies meet. */
export function normalFieldError({ x, y, Bx, By }: CellTable): number {
  const cells = [...x.keys()].filter((k) => Math.abs(((x[k] + 2 * y[k]) % 1) - 0.5) < 0.3);
  return (
    cells.reduce((sum, k) => sum + Math.abs((Bx[k] + 2 * By[k]) / Math.sqrt(5) / NORMAL_FIELD - 1), 0) / cells.length
  );
}

export function conservation({ drift, measures, backend }: Summary): Finding[] {
  const [mostDrift, mostFlux] = backend === 'gpu' ? [1e-5, 2e-5] : [1e-12, 1e-12];
  return [
    finding(
      `largest drift of a total, ${backend}`,
      Math.max(...Object.values(drift)),
      atMost(mostDrift),
      'exact solution',
    ),
    finding(`largest flux of B out of a cell, ${backend}`, measures.divergence, atMost(mostFlux), 'exact solution'),
  ];
}

const fieldEnergy = ({ area, Bx, By }: CellTable): number =>
  area.reduce((sum, size, k) => sum + size * (Bx[k] ** 2 + By[k] ** 2), 0);

/** The energy is that of the cell averages, which at the start already lack a few per cent of the exact loop's. */
export async function fieldLoop({ solve }: CheckContext, overrides: Overrides): Promise<Finding[]> {
  const start = await solve('field-loop', overrides, 'cpu', 0);
  const { summary, cells } = await solve('field-loop', overrides, 'gpu');
  const kept = fieldEnergy(cells) / fieldEnergy(start.cells);
  return [
    finding('share of its energy kept', kept, atLeast(0.9), 'exact solution'),
    finding('the same', kept, atMost(1), 'exact solution'),
    finding(
      'Bz over its field',
      Math.max(summary.max.Bz, -summary.min.Bz) / LOOP_FIELD,
      atMost(1e-3),
      'exact solution',
    ),
  ];
}
