import { stateStride } from '../../../../shaders/equations/state.wgsl.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { ButcherTable } from '../../../numerics/time/runge-kutta.js';
import type { GridPiece } from '../../../solver/piece.js';
import type { Problem } from '../../../solver/problem.js';
import type { Backend } from '../../../solver/solver.js';
import type { Layout, Place } from './layout.js';

/** A slot that holds a state, as an average or a point value does and a higher moment does not. */
export interface StateSlot extends Place {
  readonly slot: number;
}

/** What both back ends know of a scheme that advances a uniform grid by a Runge-Kutta method. */
export interface GridScheme {
  readonly problem: Problem<CartesianMesh>;
  readonly layout: Layout;
  readonly integrator: ButcherTable;
  readonly cfl: number;
  /** The slots that must stay admissible, and whose speeds set the step. */
  readonly stateSlots: readonly StateSlot[];
  /** Writes row j of the initial state into an array whose first row is `firstRow`. */
  initialRow(rows: Float64Array, firstRow: number, j: number): void;
  /** Writes the value at the upper right corner of cell (i, j), from an array whose first row is `firstRow`. */
  corner(out: Float64Array, o: number, rows: Float64Array, firstRow: number, i: number, j: number): void;
  /** What the user should know about a piece of the solution at a time, if anything. */
  warningFor?(piece: GridPiece, time: number): string | undefined;
}

/** The bytes of the states and the slopes that a solver holds. */
export function gridMemory({ layout, integrator }: GridScheme, backend: Backend): number {
  const stateBytes = backend === 'gpu' ? 4 * stateStride(layout.size) : 8 * layout.size;
  return (layout.length / layout.size) * stateBytes * (integrator.b.length + (backend === 'gpu' ? 3 : 2));
}
