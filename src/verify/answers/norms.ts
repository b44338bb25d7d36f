import { extent, sum } from 'd3-array';
import type { CellTable } from '../../run/solve.js';
import type { Backend } from '../../solver/solver.js';
import type { Run } from '../method.js';

/**
 * By primitive variable: its mean, its spread (the mean distance from that mean), its standard deviation, and its
 * products with each of `WAVES`. The last see where things are, which totals and extremes do not.
 */
export type FieldNorms = Record<string, readonly number[]>;

/** Periods along x and y of the domain, and a phase. None is whole, so that no symmetry of a flow cancels a product. */
const WAVES = [
  [0.55, 0.1, 0.6],
  [-0.15, 0.6, 2.1],
  [1.3, 0.8, 0.2],
  [-0.9, 1.7, 1.2],
  [2.6, -0.4, 2.7],
  [4.3, 3.2, 1.7],
];

/** The least spread that counts, in solver units. Below it, a per cent of a field is rounding noise. */
const LEAST_SPREAD: Record<Backend, number> = { cpu: 1e-7, gpu: 1e-3 };

function wavesOn({ x, y }: CellTable): number[][] {
  const [across, up] = [x, y].map((places) => {
    const [low, high] = extent(places) as [number, number];
    return places.map((place) => (place - low) / (high - low) || 0);
  });
  return WAVES.map(([kx, ky, phase]) =>
    across.map((s, cell) => Math.cos(2 * Math.PI * (kx * s + ky * up[cell]) + phase)),
  );
}

export function measureNorms({ cells, checked }: Run): FieldNorms {
  const domain = sum(cells.area);
  const average = (of: (cell: number) => number): number =>
    cells.area.reduce((total, area, cell) => total + area * of(cell), 0) / domain;
  const waves = wavesOn(cells);
  const normsOf = (values: readonly number[]): number[] => {
    const mean = average((cell) => values[cell]);
    return [
      mean,
      average((cell) => Math.abs(values[cell] - mean)),
      Math.sqrt(average((cell) => (values[cell] - mean) ** 2)),
      ...waves.map((wave) => average((cell) => (values[cell] - mean) * wave[cell])),
    ];
  };
  return Object.fromEntries(checked.problem.equation.primitives.map((name) => [name, normsOf(cells[name])]));
}

function unitOf({ checked: { problem } }: Run, variable: string): number {
  return problem.units.primitive[problem.equation.primitives.indexOf(variable)];
}

/** What a change of a variable is measured against: its spread, or the largest among the components of its vector. */
function scaleOf(run: Run, norms: FieldNorms, variable: string): number {
  const vectors = Object.values(run.checked.problem.equation.vectors);
  const siblings = vectors.find((parts) => parts.includes(variable)) ?? [variable];
  const least = LEAST_SPREAD[run.summary.backend] * unitOf(run, variable);
  return Math.max(least, ...siblings.map((name) => norms[name]?.[1] ?? 0));
}

/** Without the digits that lie below 1e-4 of each variable's scale. */
export function roundNorms(run: Run, norms: FieldNorms): FieldNorms {
  const rounded = Object.entries(norms).map(([variable, values]) => {
    const power = Math.floor(Math.log10(scaleOf(run, norms, variable))) - 4;
    return [variable, values.map((value) => Number(`${Math.round(value / 10 ** power)}e${power}`))];
  });
  return Object.fromEntries(rounded);
}

/** The largest change of any norm over the scale of its variable. A standard deviation is its own scale. */
export function changeOfNorms(run: Run, norms: FieldNorms, recorded: FieldNorms): number {
  const changes = Object.entries(norms).flatMap(([variable, values]) => {
    const before = recorded[variable] ?? [];
    const scale = scaleOf(run, recorded, variable);
    return values.map((value, k) => Math.abs(value - before[k]) / (k === 2 ? Math.max(scale, before[k]) : scale));
  });
  return Math.max(...changes);
}

/**
 * The L1 error over the spread of the result, both summed over the variables in solver units. A result that has nothing
 * to do with the exact solution gives 1 or more.
 */
export function relativeError(run: Run, norms: FieldNorms): number | undefined {
  const { errors, backend } = run.summary;
  if (!errors) return undefined;
  const total = (of: (variable: string) => number): number =>
    Object.keys(errors).reduce((sofar, variable) => sofar + of(variable) / unitOf(run, variable), 0);
  const spread = total((variable) => norms[variable][1]);
  return total((variable) => errors[variable].l1) / Math.max(spread, LEAST_SPREAD[backend]);
}
