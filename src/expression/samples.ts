import { call, fold, substitute, variable, type Formula, type Samples } from './formula.js';

/** Formulas that read data. */

export const sample = (samples: Samples, a: Formula, b: Formula | number = 0): Formula =>
  call('sample', a, b, { kind: 'number', value: 0, samples });

export function samplesIn(formula: Formula): Set<Samples> {
  const found = new Set<Samples>();
  fold([formula], (node) => node.kind === 'number' && node.samples && found.add(node.samples));
  return found;
}

/** In a scope, a name that takes arguments stands under this key, as a formula of `ARGUMENTS`. */
export const callKey = (name: string): string => `${name} ()`;

const ARGUMENT_NAMES = ['first argument', 'second argument'];
export const ARGUMENTS: readonly Formula[] = ARGUMENT_NAMES.map(variable);

export const withArguments = (body: Formula, values: readonly Formula[]): Formula =>
  substitute([body], new Map(values.map((value, k) => [ARGUMENT_NAMES[k], value])))[0];

export function argumentCount(body: Formula): number {
  const counts = fold<number>([body], (node, operands) =>
    node.kind === 'name' ? ARGUMENT_NAMES.indexOf(node.name) + 1 : Math.max(0, ...operands),
  );
  return counts[0];
}
