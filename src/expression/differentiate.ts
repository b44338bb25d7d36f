import { call, constant, fold, isConstant, samplesOf, type Formula } from './formula.js';

type Call = Extract<Formula, { kind: 'call' }>;

const square = (a: Formula): Formula => call('*', a, a);
const times = (a: Formula | number, b: Formula | number): Formula => call('*', a, b);

function chainRule(node: Call, [da, db, dc]: Formula[]): Formula {
  const [a, b] = node.operands;
  switch (node.operation) {
    case '+':
    case '-':
      return call(node.operation, da, db);
    case 'negate':
      return call('negate', da);
    case '*':
      return call('+', times(da, b), times(a, db));
    case '/':
      return call('/', call('-', da, times(node, db)), b);
    case '?:':
      return call('?:', a, db, dc);
    case 'sin':
      return times(call('cos', a), da);
    case 'cos':
      return call('negate', times(call('sin', a), da));
    case 'tan':
      return times(call('+', 1, square(node)), da);
    case 'asin':
    case 'acos':
      return call('/', times(node.operation === 'asin' ? 1 : -1, da), call('sqrt', call('-', 1, square(a))));
    case 'atan':
      return call('/', da, call('+', 1, square(a)));
    case 'atan2':
      return call('/', call('-', times(b, da), times(a, db)), call('+', square(a), square(b)));
    case 'sinh':
      return times(call('cosh', a), da);
    case 'cosh':
      return times(call('sinh', a), da);
    case 'tanh':
      return times(call('-', 1, square(node)), da);
    case 'exp':
      return times(node, da);
    case 'log':
      return call('/', da, a);
    case 'log2':
    case 'log10':
      return call('/', da, times(a, node.operation === 'log2' ? Math.LN2 : Math.LN10));
    case 'sech':
      return call('negate', times(times(node, call('tanh', a)), da));
    case 'asinh':
      return call('/', da, call('hypot', a, 1));
    case 'acosh':
      return call('/', da, call('sinh', node));
    case 'atanh':
      return call('/', da, call('-', 1, square(a)));
    case 'erf':
    case 'erfc': {
      const peak = (node.operation === 'erf' ? 2 : -2) / Math.sqrt(Math.PI);
      return times(times(peak, call('exp', call('negate', square(a)))), da);
    }
    case 'sqrt':
      return call('/', da, times(2, node));
    case 'abs':
      return times(call('sign', a), da);
    case 'min':
    case 'max':
      return call('?:', call(node.operation === 'min' ? '<' : '>', a, b), da, db);
    case 'mod':
      return call('-', da, times(db, call('floor', call('/', a, b))));
    case 'pow':
      return call('+', times(times(b, call('pow', a, call('-', b, 1))), da), times(times(node, call('log', a)), db));
    case 'hypot':
      return call('?:', node, call('/', call('+', times(a, da), times(b, db)), node), 0);
    case 'sample': {
      const { step } = samplesOf(node)!;
      const moved = (k: number, by: number): Formula =>
        call('sample', ...node.operands.with(k, call('+', node.operands[k], by)));
      const slope = (k: number): Formula => call('/', call('-', moved(k, step), moved(k, -step)), 2 * step);
      return call('+', times(slope(0), da), times(slope(1), db));
    }
    default:
      return constant(0);
  }
}

/** The derivatives of formulas when each name in `rates` changes at its rate and all others stay. */
export function differentiate(formulas: readonly Formula[], rates: ReadonlyMap<string, Formula>): Formula[] {
  return fold<Formula>(formulas, (node, slopes) => {
    if (node.kind === 'name') return rates.get(node.name) ?? constant(0);
    if (node.kind === 'number' || slopes.every((slope) => isConstant(slope, 0))) return constant(0);
    return chainRule(node, slopes);
  });
}

export function partialDerivative(formula: Formula, name: string): Formula {
  return differentiate([formula], new Map([[name, constant(1)]]))[0];
}
