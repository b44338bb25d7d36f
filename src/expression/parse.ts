import jsep from 'jsep';
import { InputError, type KeyPath } from '../errors.js';
import { call, constant, type Formula, type Operation } from './formula.js';
import { adviseOnFunction, findFunction, isReserved } from './functions.js';
import { adviseOnName, nameFor } from './names.js';
import { namesIn, NOT, withSigns } from './operators.js';
import { argumentCount, callKey, withArguments } from './samples.js';

/** The names that a formula may use, each with its meaning. */
export type Scope = ReadonlyMap<string, Formula>;

export const MAX_FORMULA_LENGTH = 10_000;
export const MAX_FORMULA_DEPTH = 200;

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];
const BINARY_OPERATORS = new Set(['+', '-', '*', '/', '&&', '||', ...COMPARISONS]);
const LIBRARY = /^(np|numpy|math)\./i;
const LIBRARY_CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);
const TOO_DEEP = `it is nested more than ${MAX_FORMULA_DEPTH} deep. Name its parts under define.`;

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

function refuse(problem: string): never {
  throw new InputError(problem);
}

/** A name such as np.sin, or nothing if the node is no name. */
function dottedName(expression: jsep.Expression, depth = 0): string | undefined {
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed || depth > 2) return undefined;
  const owner = dottedName(node.object, depth + 1);
  return owner && `${owner}.${node.property.name}`;
}

/** NumPy's & | ~ are logic between conditions. On other numbers they work on bits, which formulas do not. */
function asCondition(formula: Formula, operator: string): Formula {
  const isCondition =
    formula.kind === 'call'
      ? [...COMPARISONS, '&&', '||', '!'].includes(formula.operation)
      : formula.kind === 'number' && [0, 1].includes(formula.value);
  return isCondition ? formula : refuse(`${operator} takes conditions only. Use and, or, not.`);
}

function readTree(source: string, scope: Scope): jsep.Expression {
  const text = withSigns(source, (name) => scope.has(name));
  try {
    return jsep(text);
  } catch (error) {
    if (error instanceof RangeError) refuse(TOO_DEEP);
    const { message } = error as Error;
    return refuse(`${text === source ? message : message.replace(/ at character \d+/, '')}.`);
  }
}

function readText(source: string, scope: Scope): Formula {
  const convertName = (word: string): Formula => {
    if (scope.has(word)) return scope.get(word)!;
    if (scope.has(callKey(word))) refuse(`${word} is a table. Say where to read it, as in ${word}(t).`);
    const fixed = LIBRARY.test(word) && LIBRARY_CONSTANTS.get(word.replace(LIBRARY, '').toLowerCase());
    if (fixed) return constant(fixed);
    if (/^(true|false)$/i.test(word)) return constant(Number(/^t/i.test(word)));
    const name = nameFor(word, scope);
    // Whoever writes u - U means two things.
    if (name && !(name.toLowerCase() === word.toLowerCase() && namesIn(source).includes(name))) return scope.get(name)!;
    if (findFunction(word.replace(LIBRARY, ''))) refuse(`${word} is a function. Write ${word}(...).`);
    return refuse(`unknown name "${word}". ${adviseOnName(word, scope)}`);
  };

  const convertNot = ([operand]: jsep.Expression[], depth: number): Formula => {
    if (!operand) refuse('a condition must follow "not".');
    if (operand.type === 'BinaryExpression' && !COMPARISONS.includes(operand.operator as string)) {
      refuse('it is unclear how far "not" reaches. Write (not a)*b, or not (a*b).');
    }
    return call('!', convert(operand, depth + 1));
  };

  const convertCall = (node: jsep.CallExpression, depth: number): Formula => {
    const word = dottedName(node.callee) ?? refuse('an operator is missing. Write a*(b + c), not a(b + c).');
    if (word === NOT) return convertNot(node.arguments, depth);
    const data = scope.get(callKey(word));
    if (data) {
      const operands = node.arguments.map((argument) => convert(argument, depth + 1));
      const count = argumentCount(data);
      if (count > 0 && operands.length !== count)
        refuse(count === 1 ? `${word} takes one value, as in ${word}(t).` : `write ${word}, or ${word}(x, y).`);
      return withArguments(data, operands);
    }
    const name = word.replace(LIBRARY, '');
    const found = findFunction(name);
    if (scope.has(word) ? !isReserved(word) : !found && nameFor(word, scope)) {
      refuse(`${word} is no function${found ? ' in this case, which defines it' : ''}. Write ${word}*(...).`);
    }
    if (!found) refuse(`unknown function "${word}". ${adviseOnFunction(name)}`);
    const operands = node.arguments.map((argument) => convert(argument, depth + 1));
    if (operands.length < found.fewest || operands.length > found.most) refuse(`${name} takes ${found.takes}.`);
    return found.build(operands, scope);
  };

  const convertBinary = ({ operator, left, right }: jsep.BinaryExpression, depth: number): Formula => {
    const isBitwise = operator === '&' || operator === '|';
    if (!isBitwise && !BINARY_OPERATORS.has(operator)) {
      refuse(`there is no operator ${operator}.${operator === '%' ? ' Write mod(a, b).' : ''}`);
    }
    if (COMPARISONS.includes(operator) && COMPARISONS.includes(left.operator as string)) {
      refuse('comparisons do not chain. Write a < x and x < b.');
    }
    const operands = [convert(left, depth + 1), convert(right, depth + 1)];
    if (!isBitwise) return call(operator as Operation, ...operands);
    return call(operator === '&' ? '&&' : '||', ...operands.map((operand) => asCondition(operand, operator)));
  };

  const convert = (expression: jsep.Expression, depth: number): Formula => {
    if (depth > MAX_FORMULA_DEPTH) refuse(TOO_DEEP);
    const name = dottedName(expression);
    if (name) return convertName(name);
    const node = expression as jsep.CoreExpression;
    switch (node.type) {
      case 'Literal':
        if (typeof node.value === 'string' || node.value === null) refuse(`${node.raw} is not a number.`);
        return constant(Number(node.value));
      case 'UnaryExpression': {
        const operand = convert(node.argument, depth + 1);
        if (node.operator === '~') return call('!', asCondition(operand, '~'));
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
        if (/\d,\d/.test(source)) refuse('write decimals with a point, not a comma.');
        return refuse(source.includes(',') ? 'expected one value. A list stands in [ ].' : 'an operator is missing.');
      default:
        return refuse('a formula holds only numbers, names, operators and functions.');
    }
  };

  return convert(readTree(source, scope), 0);
}

/** Reads a formula against the names of a scope. `path` says where it stands, for errors. */
export function parseFormula(source: string | number | boolean, scope: Scope, path: KeyPath = []): Formula {
  if (typeof source !== 'string') return constant(Number(source));
  if (source.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`a formula may have ${MAX_FORMULA_LENGTH} characters. Name its parts under define.`, path);
  }
  try {
    return readText(source, scope);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const shown = source.length > 80 ? `${source.slice(0, 77)}...` : source;
    throw new InputError(`in "${shown.trim()}": ${error.problem}`, path);
  }
}
