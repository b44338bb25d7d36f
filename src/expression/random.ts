import { InputError, type KeyPath } from '../errors.js';
import { call, fold, variable, type Formula } from './formula.js';
import type { Scope } from './parse.js';

/** `random(seed)`: a hash of the seed and the place. */

/** The place as whole numbers. No name that a user can choose has a space in it. */
const LATTICE = ['lattice x', 'lattice y'];
const LATTICE_STEPS = 2 ** 26;
/** Keeps the steps of the lattice away from grid lines, which lie on round fractions of the domain. */
const LATTICE_SHIFT = 0.381966;

/** What `random` needs in a scope. Two cells that work out a shared point with different rounding get one value. */
export function latticeScope(extent: number, axes: readonly string[] = ['x', 'y']): Scope {
  const step = 2 ** Math.round(Math.log2(extent)) / LATTICE_STEPS;
  const index = (axis: string): Formula => call('floor', call('+', call('/', variable(axis), step), LATTICE_SHIFT));
  return new Map(axes.map((axis, k) => [LATTICE[k], index(axis)]));
}

export function randomField(seed: Formula, scope: Scope): Formula {
  const place = LATTICE.flatMap((name) => scope.get(name) ?? []);
  if (place.length === 0) throw new InputError('random varies from place to place, and this must be a constant.');
  if (seed.kind !== 'number' || !Number.isFinite(seed.value)) {
    throw new InputError('the seed of random must be a constant, such as random(1). It varies with x and y by itself.');
  }
  return place.reduce((sofar, index) => call('hash', sofar, index), seed);
}

export const RANDOM_IN_SHADER =
  'random may stand in initial, boundaries and exact only. A GPU would evaluate this formula at places rounded to f32, ' +
  'and get other numbers than the CPU. Use a sum of sines here.';

/** For formulas that a shader evaluates. */
export function withoutRandom(formula: Formula, path: KeyPath): Formula {
  const [isRandom] = fold<boolean>(
    [formula],
    (node, operands) => (node.kind === 'call' && node.operation === 'hash') || operands.includes(true),
  );
  if (isRandom) throw new InputError(RANDOM_IN_SHADER, path);
  return formula;
}
