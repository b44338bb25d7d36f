import { isSlipFor } from './spelling.js';

/** The keys and list positions that lead to a value in a case. */
export type KeyPath = readonly (string | number)[];

/** Bad input: the user must change something. The command line exits 2. */
export class InputError extends Error {
  override name = 'InputError';
  file?: string;
  line?: number;

  constructor(
    readonly problem: string,
    readonly path: KeyPath = [],
  ) {
    super(path.length > 0 ? `${formatPath(path)}: ${problem}` : problem);
  }

  /** Adds the place to the message, unless it has one. */
  at(file: string, line?: number): this {
    if (this.file !== undefined) return this;
    this.file = file;
    this.line = line;
    this.message = `${file}${line === undefined ? '' : `:${line}`}: ${this.message}`;
    return this;
  }
}

/** A run that could not go on. The command line exits 1. */
export class RunError extends Error {
  override name = 'RunError';
}

/** The solution has become inadmissible or has stalled. The simulation still holds its last good state. */
export class BreakdownError extends RunError {}

export function formatPath(path: KeyPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('');
}

/** The closing advice for an unknown name: the one that it is a slip for, if there is just one, and the choices. */
export function suggest(name: string, choices: readonly string[]): string {
  if (choices.length === 0) return 'There are none here.';
  const likely = choices.filter((choice) => choice === name || isSlipFor(name.slice(0, 80), choice));
  const guess = likely.length === 1 ? `Did you mean "${likely[0]}"? ` : '';
  return choices.length > 40 ? guess.trim() : `${guess}Choices: ${choices.join(', ')}.`;
}
