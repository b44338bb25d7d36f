import { InputError, suggest, type KeyPath } from '../errors.js';
import { isSymbol, lookUp, type Words } from '../spelling.js';
import { SITE_NAMES } from './evaluate.js';
import type { Scope } from './parse.js';

const TAKEN = [...SITE_NAMES, 'pi', 'true', 'false', 'null', 'this'];

/** Refuses a name of the user's choice that formulas could not refer to. */
export function checkName(name: string, path: KeyPath, alsoTaken: readonly string[] = []): void {
  if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) {
    throw new InputError('a name is made of letters, digits and _, and starts with no digit.', path);
  }
  if (TAKEN.includes(name) || alsoTaken.includes(name)) {
    throw new InputError(`${name} has a meaning already. Choose another name.`, path);
  }
}

export const VARIABLE_WORDS: Words = {
  rho: 'density dens ρ',
  p: 'pressure press pres',
  u: 'vx velx vel1 velocityx xvelocity',
  v: 'vy vely vel2 velocityy yvelocity',
  w: 'vz velz vel3 velocityz zvelocity',
  h: 'depth',
  E: 'energy',
  theta: 'θ',
};

const CONSTANT_WORDS: Words = { pi: 'mpi', gamma: 'γ' };

/** The names that stand for themselves: place, time and the state. */
const variablesOf = (scope: Scope): string[] =>
  [...scope].flatMap(([name, meaning]) => (meaning.kind === 'name' && meaning.name === name ? [name] : []));

/** The name in a scope that an undefined word stands for, if it can mean nothing else. */
export function nameFor(word: string, scope: Scope): string | undefined {
  const names = [...scope.keys()];
  const variables = variablesOf(scope);
  const alike = names.filter((name) => name.toLowerCase() === word.toLowerCase());
  if (alike.length === 0) return lookUp(word, VARIABLE_WORDS, variables) ?? lookUp(word, CONSTANT_WORDS, names);
  const [name] = alike;
  const isCertain = !isSymbol(name) || (variables.includes(name) && name.toLowerCase() !== 't');
  return alike.length === 1 && isCertain ? name : undefined;
}

const INSTEAD: Words = {
  'The time is t, and there is no temperature unless you define one.': 'T',
  'The time is t.': 'time',
  'The place is x and y.': 'z x1 x2 x3 x1v x2v xc yc',
  'Define it first, as in define: { r: "hypot(x, y)" }.': 'r radius',
  'Write exp(a) for e^a, or define it.': 'e',
  'A value must be a finite number.': 'nan inf infinity none na',
  'This formula cannot use the variables. Name the value under define, and use that name in both places.':
    'rho density p pressure u v w vx vy vz h bx by bz',
};

/** The closing advice for a name that a scope lacks. */
export function adviseOnName(word: string, scope: Scope): string {
  const names = [...scope.keys()].filter((name) => !name.includes(' '));
  const choices = suggest(word, names);
  if (word !== 'T' && names.some((name) => name.toLowerCase() === word.toLowerCase())) {
    return `Letter case tells such names apart. ${choices}`;
  }
  // In a scope with variables, a missing one is not this equation's.
  const hasState = variablesOf(scope).some((name) => !SITE_NAMES.includes(name));
  const advice = hasState && word !== 'T' ? undefined : lookUp(word, INSTEAD);
  return advice ? `${advice} ${choices}` : choices;
}
