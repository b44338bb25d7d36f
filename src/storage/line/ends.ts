import type { Equation } from '../../equations/equation.js';
import { fieldFunction, scalarFunction, type FieldFunction } from '../../expression/evaluate.js';
import { dependsOn } from '../../expression/formula.js';
import type { LineMesh } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';

/** The boundary at one end of a line. */
export class LineEnd {
  readonly x: number;
  /** The outward normal, −1 or 1. */
  readonly normal: number;
  private readonly equation: Equation;
  private readonly rules: readonly {
    kind: string;
    holds?: (x: number, y: number, t: number) => number;
    primitive?: FieldFunction;
    isLevel: boolean;
  }[];

  constructor({ boundaries, equation, mesh }: Problem<LineMesh>, side: 'left' | 'right') {
    this.equation = equation;
    this.normal = side === 'left' ? -1 : 1;
    this.x = mesh.edges.at(side === 'left' ? 0 : -1)!;
    this.rules = boundaries.get(side)!.map(({ kind, where, state }) => ({
      kind,
      holds: where && scalarFunction(where),
      primitive: state && fieldFunction(state),
      isLevel: kind === 'inflow' && !dependsOn(state ?? [], 'x'),
    }));
  }

  kind(time: number): string {
    return this.rule(time).kind;
  }

  /** Whether an inflow gives one state for all ghosts, and so says nothing of the solution's slope. */
  isLevelInflow(time: number): boolean {
    return this.rule(time).isLevel;
  }

  /** Writes the conserved state that an inflow or a far field prescribes at x. */
  given(out: Float64Array, at: number, x: number, time: number): void {
    this.rule(time).primitive!(out, at, x, 0, time);
    this.equation.toConserved(out, at, out, at);
  }

  private rule(time: number): LineEnd['rules'][number] {
    const { rules } = this;
    let k = 0;
    while (k < rules.length - 1 && rules[k].holds?.(this.x, 0, time) === 0) k++;
    return rules[k];
  }
}
