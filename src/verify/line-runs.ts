import { builtInCase } from '../case/catalogue.js';
import type { Overrides } from '../case/source.js';
import { Simulation } from '../run/simulation.js';
import { spectrum, type Spectrum } from '../spectrum/spectrum.js';

/** For checks on a line that need more than the cell averages at the end. */

export const start = (name: string, overrides?: Overrides): Promise<Simulation> =>
  Simulation.create(builtInCase(name, overrides));

export async function finish(name: string, overrides?: Overrides): Promise<Simulation> {
  const simulation = await start(name, overrides);
  await simulation.advance();
  return simulation;
}

export const spectrumOf = (name: string, overrides?: Overrides): Promise<Spectrum> =>
  spectrum(builtInCase(name, overrides));

/** The solver's own unknowns, cell by cell. */
export async function unknownsOf({ solver }: Simulation): Promise<number[]> {
  const parts: number[][] = [];
  for await (const { values } of solver.save()) parts.push([...values]);
  return parts.flat();
}

/** The first variable at each point but the last, less the exact solution, in solver units. */
export async function pointErrors({ solver, checked: { problem } }: Simulation): Promise<number[]> {
  const { size } = problem.equation;
  const expected = new Float64Array(size);
  const errors: number[] = [];
  for await (const piece of solver.pieces()) {
    if (piece.kind !== 'line') continue;
    for (let k = 0; k < piece.edges.length - 1; k++) {
      problem.exact!.evaluate(expected, 0, piece.edges[k], 0, solver.progress.time);
      errors.push(piece.points[k * size] - expected[0]);
    }
  }
  return errors;
}

export const sumOfSizes = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + Math.abs(value), 0);
export const largestSize = (values: readonly number[]): number =>
  values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
