import { fieldsOf } from '../case/fields.js';
import type { Simulation } from '../run/simulation.js';
import type { Piece } from '../solver/piece.js';
import { cellValues } from './picture/cell-values.js';

/** A piece in the case's units, with the value of each of `output.fields` in its cells. */
export type FramePiece = Piece & { readonly fields: readonly (readonly [name: string, values: Float64Array])[] };

export async function* framePieces(simulation: Simulation): AsyncIterable<FramePiece> {
  const { solver, checked } = simulation;
  const own = fieldsOf(checked.problem).filter(({ name }) =>
    checked.problem.ownFields?.some((field) => field.name === name),
  );
  for await (const piece of solver.pieces()) {
    const fields = own.map(
      (field) => [field.name, cellValues(piece, checked.problem, field, solver.progress.time)] as const,
    );
    yield { ...simulation.inCaseUnits(piece), fields };
  }
}
