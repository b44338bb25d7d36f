import type { Case } from '../case/check.js';
import { RunError } from '../errors.js';
import type { Gpu } from '../gpu/device.js';
import { solve, type CellTable } from './solve.js';
import type { Summary } from './simulation.js';
import type { ByVariable } from './statistics.js';

export interface Difference {
  /** Of the cell averages, in the variable's own unit. */
  readonly largest: number;
  readonly mean: number;
  /** Where the largest is. */
  readonly x: number;
  readonly y: number;
}

export interface Comparison {
  readonly gpu: Summary;
  readonly cpu: Summary;
  readonly differences: ByVariable<Difference>;
  /** The largest difference of any variable. */
  readonly largest: number;
}

/** The differences between two solutions on the same cells. */
export function differences(a: CellTable, b: CellTable, variables: readonly string[]): ByVariable<Difference> {
  if (a.x.length !== b.x.length) {
    throw new RunError(`The two runs ended on different meshes, of ${a.x.length} and ${b.x.length} cells.`);
  }
  const domain = a.area.reduce((sum, area) => sum + area, 0);
  const difference = (name: string): Difference => {
    const gaps = a[name].map((value, cell) => Math.abs(value - b[name][cell]));
    const worst = gaps.reduce((best, gap, cell) => (gap > gaps[best] ? cell : best), 0);
    const mean = gaps.reduce((sum, gap, cell) => sum + gap * a.area[cell], 0) / domain;
    return { largest: gaps[worst], mean, x: a.x[worst], y: a.y[worst] };
  };
  return Object.fromEntries(variables.map((name) => [name, difference(name)]));
}

/** Runs a case on the GPU and on the f64 reference. */
export async function compare(checked: Case, gpu: Gpu): Promise<Comparison> {
  const onGpu = await solve(checked, { gpu });
  const onCpu = await solve(checked);
  const found = differences(onGpu.cells, onCpu.cells, checked.problem.equation.primitives);
  const largest = Math.max(...Object.values(found).map((difference) => difference.largest));
  return { gpu: onGpu.summary, cpu: onCpu.summary, differences: found, largest };
}
