import { makeState } from '../../shaders/equations/state.wgsl.js';
import { Evaluator, SITE_NAMES } from '../expression/evaluate.js';
import { call, dependsOn, fold, type Formula } from '../expression/formula.js';
import type { Equation, Site } from './equation.js';
import { emitOfState } from './state-formulas.js';
import { Stiffness } from './stiffness.js';

/** A tracer that has run out can be negative by rounding, and the order of a reaction need not be whole. */
function withSafeRoots(formulas: readonly Formula[], names: readonly string[]): Formula[] {
  return fold<Formula>(formulas, (node, operands) => {
    if (node.kind !== 'call' || !dependsOn([node], ...names)) return node;
    const [base, exponent] = operands;
    const isFractional = node.operation === 'pow' && exponent.kind === 'number' && !Number.isInteger(exponent.value);
    const isRoot = isFractional || node.operation === 'sqrt';
    return call(node.operation, ...(isRoot ? operands.with(0, call('max', base, 0)) : operands));
  });
}

/** A source term S(U, x, y, t), one formula per conserved variable, written in the primitive variables. */
export class Source {
  readonly formulas: readonly Formula[];
  /** Absent where the source cannot act back on itself. */
  readonly stiffness?: Stiffness;
  private readonly evaluator: Evaluator;

  constructor(
    private readonly equation: Equation,
    formulas: readonly Formula[],
    mayBeStiff = true,
  ) {
    this.formulas = equation.tracers ? withSafeRoots(formulas, equation.tracers.names) : formulas;
    this.evaluator = new Evaluator(this.formulas, [...SITE_NAMES, ...equation.primitives]);
    if (mayBeStiff && dependsOn(formulas, ...equation.primitives))
      this.stiffness = new Stiffness(equation, this.formulas);
  }

  evaluate(out: Float64Array, o: number, state: Float64Array, i: number, site: Site): void {
    const { inputs } = this.evaluator;
    inputs[0] = site.x;
    inputs[1] = site.y;
    inputs[2] = site.t;
    this.equation.toPrimitive(inputs, 3, state, i);
    this.evaluator.evaluate(out, o);
  }

  /** Defines `source(state, site) -> State`. */
  get wgsl(): string {
    const { statements, results } = emitOfState(this.formulas, this.equation);
    return `
fn source(state: State, site: vec3f) -> State {
  let primitive = toPrimitive(state);
  ${statements}
  return ${makeState(results)};
}`;
  }
}
