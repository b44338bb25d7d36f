import jsep from 'jsep';
import { InputError, suggest, type KeyPath } from '../errors.js';
import { call, constant, type Formula, type Operation } from './formula.js';

/** The names that a formula may use, each with its meaning. */
export type Scope = ReadonlyMap<string, Formula>;

export const MAX_FORMULA_LENGTH = 10_000;
export const MAX_FORMULA_DEPTH = 200;

const ONE_OPERAND = 'sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs floor sign'.split(' ');
const TWO_OPERANDS = ['atan2', 'mod', 'pow'];
const TWO_OR_MORE = ['min', 'max', 'hypot'];
export const FUNCTION_NAMES: readonly string[] = [...ONE_OPERAND, ...TWO_OPERANDS, ...TWO_OR_MORE];

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];
const BINARY_OPERATORS = new Set(['+', '-', '*', '/', '&&', '||', ...COMPARISONS]);

/** jsep binds a sign more tightly than any binary operator, so powers are read as a suffix of their base instead. */
function readPower(this: jsep.HookScope, found: { node?: jsep.Expression }): void {
  this.gobbleSpaces();
  const length = this.char === '^' ? 1 : this.expr.startsWith('**', this.index) ? 2 : 0;
  if (length === 0 || !found.node) return;
  this.index += length;
  const exponent = this.gobbleToken() || this.throwError('Expected an exponent');
  found.node = {
    type: 'CallExpression',
    callee: { type: 'Identifier', name: 'pow' },
    arguments: [found.node, exponent],
  };
}

/** Marks what stood in parentheses, to tell `(a < b) < c` from the mistake `a < b < c`. */
function readGroup(this: jsep.HookScope, found: { node?: jsep.Expression }): void {
  if (this.char !== '(') return;
  const inner = this.gobbleGroup() || this.throwError('Expected a formula in the parentheses');
  found.node = { type: 'UnaryExpression', operator: '+', argument: inner, prefix: true };
}

/** jsep runs no suffix hook after a number that it has read itself. */
function readNumber(this: jsep.HookScope, found: { node?: jsep.Expression }): void {
  if (/[\d.]/.test(this.char)) found.node = this.gobbleNumericLiteral() || undefined;
}

jsep.hooks.add('gobble-token', readGroup);
jsep.hooks.add('gobble-token', readNumber);
jsep.hooks.add('after-token', readPower);

/** Reads a formula against the names of a scope. `path` says where it stands, for errors. */
export function parseFormula(source: string | number | boolean, scope: Scope, path: KeyPath = []): Formula {
  if (typeof source !== 'string') return constant(Number(source));
  if (source.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`a formula may have ${MAX_FORMULA_LENGTH} characters. Name its parts under define.`, path);
  }
  const refuse = (problem: string): never => {
    const shown = source.length > 80 ? `${source.slice(0, 77)}...` : source;
    throw new InputError(`in "${shown.trim()}": ${problem}`, path);
  };
  const tooDeep = `it is nested more than ${MAX_FORMULA_DEPTH} deep. Name its parts under define.`;

  const convertCall = (node: jsep.CallExpression, depth: number): Formula => {
    if (node.callee.type !== 'Identifier') refuse('an operator is missing. Write a*(b + c), not a(b + c).');
    const name = node.callee.name as string;
    if (scope.has(name) && !FUNCTION_NAMES.includes(name)) refuse(`${name} is no function. Write ${name}*(...).`);
    if (!FUNCTION_NAMES.includes(name)) refuse(`unknown function "${name}". ${suggest(name, FUNCTION_NAMES)}`);
    const operands = node.arguments.map((argument) => convert(argument, depth + 1));
    if (TWO_OR_MORE.includes(name)) {
      if (operands.length < 2) refuse(`${name} takes two or more values.`);
      return operands.reduce((a, b) => call(name as Operation, a, b));
    }
    const count = ONE_OPERAND.includes(name) ? 1 : 2;
    if (operands.length !== count) refuse(`${name} takes ${count === 1 ? 'one value' : 'two values'}.`);
    return call(name as Operation, ...operands);
  };

  const convertBinary = ({ operator, left, right }: jsep.BinaryExpression, depth: number): Formula => {
    if (!BINARY_OPERATORS.has(operator)) refuse(`there is no operator ${operator}. Use && || for logic, mod(a, b).`);
    if (COMPARISONS.includes(operator) && COMPARISONS.includes(left.operator as string)) {
      refuse('comparisons do not chain. Write a < x && x < b.');
    }
    return call(operator as Operation, convert(left, depth + 1), convert(right, depth + 1));
  };

  const convert = (expression: jsep.Expression, depth: number): Formula => {
    if (depth > MAX_FORMULA_DEPTH) refuse(tooDeep);
    const node = expression as jsep.CoreExpression;
    switch (node.type) {
      case 'Literal':
        if (typeof node.value === 'string' || node.value === null) refuse(`${node.raw} is not a number.`);
        return constant(Number(node.value));
      case 'Identifier':
        return scope.get(node.name) ?? refuse(`unknown name "${node.name}". ${suggest(node.name, [...scope.keys()])}`);
      case 'UnaryExpression': {
        if (node.operator === '~') refuse('there is no operator ~. Use ! for "not".');
        const operand = convert(node.argument, depth + 1);
        return node.operator === '+' ? operand : call(node.operator === '-' ? 'negate' : '!', operand);
      }
      case 'BinaryExpression':
        return convertBinary(node, depth);
      case 'ConditionalExpression':
        return call('?:', ...[node.test, node.consequent, node.alternate].map((part) => convert(part, depth + 1)));
      case 'CallExpression':
        return convertCall(node, depth);
      case 'Compound':
      case 'SequenceExpression':
        if (source.trim() === '') refuse('the formula is empty.');
        return refuse(/\d,\d/.test(source) ? 'write decimals with a point, not a comma.' : 'an operator is missing.');
      default:
        return refuse('a formula holds only numbers, names, operators and functions.');
    }
  };

  const spaced = /\b([A-Za-z]\w*)\s*\([^()]*[\w.)]\s+[\w.]/.exec(source);
  if (spaced) refuse(`an operator or a comma is missing in ${spaced[1]}(...).`);
  let tree: jsep.Expression;
  try {
    tree = jsep(source);
  } catch (error) {
    return refuse(error instanceof RangeError ? tooDeep : `${(error as Error).message}.`);
  }
  return convert(tree, 0);
}
