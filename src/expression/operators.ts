import { InputError } from '../errors.js';
import { findFunction } from './functions.js';

/** Turns operators that are words into the signs that the parser knows, and finds those that are missing. */

/** `not` binds more loosely than a comparison, unlike `!`, so it becomes a call of this name around its operand. */
export const NOT = '$not';

const SIGNS = new Map(
  Object.entries({ and: '&&', or: '||', lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=', not: NOT }),
);
const FORTRAN = `\\.(?:${[...SIGNS.keys()].join('|')})\\.`;
const NAME = '[\\p{L}_][\\p{L}\\p{N}_]*';
const NUMBER = `(?:\\d+(?:(?!${FORTRAN})\\.\\d*)?|\\.\\d+)(?:e[+-]?\\d+)?`;
const TOKEN = new RegExp(`${FORTRAN}|${NUMBER}|${NAME}|&&|\\|\\||[<>=!]=|//|\\S`, 'giu');

const isName = (token: string): boolean => /^[\p{L}_]/u.test(token);
const isValue = (token: string): boolean => isName(token) || /^\.?\d/.test(token);

/** The names in a text that are not called as functions. */
export function namesIn(text: string): string[] {
  const tokens: string[] = text.match(TOKEN) ?? [];
  return tokens.filter((token, k) => isName(token) && tokens[k + 1] !== '(' && tokens[k - 1] !== '.');
}

const REFUSED = new Map([
  ['=', 'a formula has no =. Give the right side alone, or compare with ==.'],
  ['//', 'there is no operator //. Write floor(a/b), or start a comment with #.'],
  ['$', 'a name needs no $ before it.'],
]);

function checkNeighbours(before: string, token: string, isDefined: (name: string) => boolean): void {
  const isFunction = isName(before) && !isDefined(before) && findFunction(before) !== undefined;
  if (token === '|' && !isValue(before) && before !== ')') throw new InputError('write abs(a) for |a|.');
  if (before === '.' && '*/^'.includes(token)) throw new InputError(`write ${token} without the point before it.`);
  if (token === '^' && isFunction) {
    throw new InputError(`write the power last, as in ${before}(x)^2.`);
  }
  const follows = isValue(token) || (token === '(' && !isName(before));
  if (!follows || !(isValue(before) || before === ')')) return;
  if (token === 'if') throw new InputError('write "a if test else b" as where(test, a, b).');
  if (isFunction) throw new InputError(`write ${before}(${token}), with parentheses.`);
  const product = `${before === ')' ? '(...)' : before}*${token === '(' ? '(...)' : token}`;
  const advice = /\d$/.test(before) && /^\d/.test(token) ? '' : ` For a product write ${product}.`;
  throw new InputError(`an operator is missing between "${before}" and "${token}".${advice}`);
}

/** A word for which `isDefined` holds stays a name. */
export function withSigns(formula: string, isDefined: (name: string) => boolean): string {
  /** Per open parenthesis, the `not`s whose operands have not ended. */
  const openNots = [0];
  const closeNots = (): string => ')'.repeat(openNots.splice(-1, 1, 0)[0]);
  let before = '';
  const text = formula.replaceAll('std::', '').replace(TOKEN, (written) => {
    const isWord = /^(and|or|not|\..*\.)$/i.test(written) && !isDefined(written);
    const token = isWord ? SIGNS.get(written.replaceAll('.', '').toLowerCase())! : written;
    if (REFUSED.has(token)) throw new InputError(REFUSED.get(token)!);
    checkNeighbours(before, token === NOT ? written : token, isDefined);
    const ending = ['&&', '||', '?', ':', ',', ')'].includes(token) ? closeNots() : '';
    // The parser would take ?. for JavaScript's operator.
    const space = before === '?' && written[0] === '.' ? ' ' : '';
    before = token;
    if (token === '(') openNots.push(0);
    if (token === ')' && openNots.length > 1) openNots.pop();
    if (token === NOT) openNots[openNots.length - 1]++;
    return ending + space + (token === NOT ? `${NOT}(` : token);
  });
  return text + closeNots();
}
