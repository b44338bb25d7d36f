import { fold, functionOf, type Formula } from './formula.js';

const INLINED = ['+', '-', '*', '/', '?:', '<', 'sqrt'];

/** Evaluates formulas in f64 without allocating: set `inputs`, then call `evaluate`. */
export class Evaluator {
  /** The values of the names, in the order given to the constructor. */
  readonly inputs: Float64Array;
  private readonly registers: Float64Array;
  private readonly results: Int32Array;
  /** Five numbers per instruction: its code, its target, and three operands. */
  private readonly tape: Int32Array;
  private readonly functions: ((a: number, b: number) => number)[] = [];

  constructor(formulas: readonly Formula[], names: readonly string[]) {
    const initial = names.map(() => 0);
    const tape: number[] = [];
    const results = fold<number>(formulas, (node, operands) => {
      if (node.kind === 'name') {
        if (!names.includes(node.name)) throw new Error(`The formula needs a value for ${node.name}.`);
        return names.indexOf(node.name);
      }
      const target = initial.push(node.kind === 'number' ? node.value : 0) - 1;
      if (node.kind === 'call') {
        const inlined = INLINED.indexOf(node.operation);
        const operation = functionOf(node);
        const code = inlined >= 0 ? inlined : INLINED.length + this.functions.push(operation) - 1;
        tape.push(code, target, operands[0], operands[1] ?? 0, operands[2] ?? 0);
      }
      return target;
    });
    this.registers = Float64Array.from(initial);
    this.inputs = this.registers.subarray(0, names.length);
    this.results = Int32Array.from(results);
    this.tape = Int32Array.from(tape);
  }

  evaluate(out: Float64Array, at = 0): void {
    const { tape, registers, results } = this;
    for (let k = 0; k < tape.length; k += 5) {
      const a = registers[tape[k + 2]];
      const b = registers[tape[k + 3]];
      let value: number;
      // prettier-ignore
      switch (tape[k]) {
        case 0: value = a + b; break;
        case 1: value = a - b; break;
        case 2: value = a * b; break;
        case 3: value = a / b; break;
        case 4: value = a !== 0 ? b : registers[tape[k + 4]]; break;
        case 5: value = a < b ? 1 : 0; break;
        case 6: value = Math.sqrt(a); break;
        default: value = this.functions[tape[k] - INLINED.length](a, b);
      }
      registers[tape[k + 1]] = value;
    }
    for (let k = 0; k < results.length; k++) out[at + k] = registers[results[k]];
  }
}

/** The names of place and time, which every formula of a field may use. */
export const SITE_NAMES: readonly string[] = ['x', 'y', 't'];

/** Writes one value per formula, starting at `out[at]`. */
export type FieldFunction = (out: Float64Array, at: number, x: number, y: number, t: number) => void;

export function fieldFunction(formulas: readonly Formula[]): FieldFunction {
  const evaluator = new Evaluator(formulas, SITE_NAMES);
  const { inputs } = evaluator;
  return (out, at, x, y, t) => {
    inputs[0] = x;
    inputs[1] = y;
    inputs[2] = t;
    evaluator.evaluate(out, at);
  };
}

export function scalarFunction(formula: Formula): (x: number, y: number, t: number) => number {
  const field = fieldFunction([formula]);
  const result = new Float64Array(1);
  return (x, y, t) => {
    field(result, 0, x, y, t);
    return result[0];
  };
}
