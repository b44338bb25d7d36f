import { component, makeState } from '../../shaders/equations/state.wgsl.js';
import { emitWgsl, SITE_INPUTS } from '../expression/emit-wgsl.js';
import { Evaluator, SITE_NAMES } from '../expression/evaluate.js';
import type { Formula } from '../expression/formula.js';
import type { Equation, Site } from './equation.js';

/** A source term S(U, x, y, t), one formula per conserved variable, written in the primitive variables. */
export class Source {
  private readonly evaluator: Evaluator;

  constructor(
    private readonly equation: Equation,
    readonly formulas: readonly Formula[],
  ) {
    this.evaluator = new Evaluator(formulas, [...SITE_NAMES, ...equation.primitives]);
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
    const { primitives, size } = this.equation;
    const variables = primitives.map((name, k): [string, string] => [name, component(size, 'primitive', k)]);
    const { statements, results } = emitWgsl(this.formulas, new Map([...SITE_INPUTS, ...variables]));
    return `
fn source(state: State, site: vec3f) -> State {
  let primitive = toPrimitive(state);
  ${statements}
  return ${makeState(results)};
}`;
  }
}
