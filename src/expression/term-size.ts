import { call, fold, type Formula } from './formula.js';

/** The value that each formula would have if none of its terms cancelled. Its rounding noise is a multiple of that. */
export function termSizes(formulas: readonly Formula[]): Formula[] {
  return fold<Formula>(formulas, (node, [a, b, c]) => {
    if (node.kind !== 'call') return call('abs', node);
    switch (node.operation) {
      case '+':
      case '-':
        return call('+', a, b);
      case '*':
        return call('*', a, b);
      case '/':
        return call('/', a, call('abs', node.operands[1]));
      case 'negate':
      case 'abs':
        return a;
      case '?:':
        return call('?:', node.operands[0], b, c);
      default:
        return call('abs', node);
    }
  });
}
