import { suggest } from '../errors.js';
import { lookUp, matchName, type Words } from '../spelling.js';
import { call, type Formula, type Operation } from './formula.js';
import type { Scope } from './parse.js';
import { randomField } from './random.js';

/** The functions that a formula may call. */

export interface FormulaFunction {
  readonly fewest: number;
  readonly most: number;
  /** What it takes, in words. */
  readonly takes: string;
  build(operands: Formula[], scope: Scope): Formula;
}

const fixed = (count: number, takes: string, build: FormulaFunction['build']): FormulaFunction => ({
  fewest: count,
  most: count,
  takes,
  build,
});

function operations(names: string, fewest: number, most: number, takes: string): [string, FormulaFunction][] {
  return (names.split(' ') as Operation[]).map((name) => {
    const build = ([first, ...rest]: Formula[]): Formula =>
      most === 1 ? call(name, first) : rest.reduce((a, b) => call(name, a, b), first);
    return [name, { fewest, most, takes, build }];
  });
}

/** A call of one of these means the function, even where the case has defined the name. */
const RESERVED = new Map([
  ...operations('sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs floor sign', 1, 1, 'one value'),
  ...operations('atan2 mod pow', 2, 2, 'two values'),
  ...operations('min max hypot', 2, Infinity, 'two or more values'),
]);

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map([
  ...RESERVED,
  ...operations('sech asinh acosh atanh log2 log10 erf erfc ceil round', 1, 1, 'one value'),
  ['where', fixed(3, 'a condition and two values', (operands) => call('?:', ...operands))],
  ['clip', fixed(3, 'a value and its two bounds', ([a, low, high]) => call('min', call('max', a, low), high))],
  ['random', fixed(1, 'a seed, as in random(1). Each seed gives another field', ([a], scope) => randomField(a, scope))],
]);

export const FUNCTION_NAMES: readonly string[] = [...FUNCTIONS.keys()];

const FUNCTION_WORDS: Words = {
  ...Object.fromEntries('sin cos tan tan2 sinh cosh tanh'.split(' ').map((name) => [`a${name}`, `arc${name}`])),
  log: 'ln',
  abs: 'fabs absolute',
  min: 'minimum fmin',
  max: 'maximum fmax',
  pow: 'power',
  sign: 'sgn',
  ceil: 'ceiling',
  round: 'rint',
  where: 'if ifelse',
  clip: 'clamp',
};

/** Functions of other languages, by what to write instead. */
const INSTEAD: Words = {
  'Write random(1) for noise that is uniform in [0, 1).': 'rand ran2 uniform randomrand randomrandom randomuniform',
  'For Gaussian noise write sqrt(-2*log(1 - random(1)))*cos(2*pi*random(2)).': 'randn normal randomrandn randomnormal',
  'Write a^2 for a square, and sqrt(a) for a root.': 'sqr square',
  'A condition is 1 or 0, so write a step as (x > 0).': 'heaviside step',
  'Write it with sin, cos, sinh and cosh.': 'cot sec csc coth csch sinc',
  'Write a and b, a or b, not a.': 'logicaland logicalor logicalnot',
  'A number is the same everywhere: write 1 or 0.': 'ones zeros oneslike zeroslike',
  'Write mod(a, b), which has the sign of b.': 'fmod rem remainder',
  'Angles are in radians: write a*pi/180 for a degrees.': 'radians deg2rad sind cosd tand',
};

export const isReserved = (name: string): boolean => RESERVED.has(name);

export const findFunction = (word: string): FormulaFunction | undefined =>
  FUNCTIONS.get(matchName(word, FUNCTION_NAMES, FUNCTION_WORDS) ?? '');

export const adviseOnFunction = (word: string): string =>
  lookUp(word.replaceAll('.', ''), INSTEAD) ?? suggest(word, FUNCTION_NAMES);
