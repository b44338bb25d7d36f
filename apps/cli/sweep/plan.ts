import { createHash } from 'node:crypto';
import { parseValue, splitAssignment, type Overrides } from '../../../src/case/source.js';
import { InputError } from '../../../src/errors.js';

/** Slurm's default limit on the size of a job array. */
export const MOST_RUNS = 1000;

export interface PlannedRun {
  /** Its folder. It follows from the values alone, so a sweep finds its runs again when others are added. */
  readonly name: string;
  readonly values: Overrides;
}

export const showValue = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

/** Splits at the commas outside brackets and quotes. */
function splitList(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/(?<!\w)(?:"[^"]*"|'[^']*')|./gsu)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items;
}

function readVariation(assignment: string): [key: string, values: unknown[]] {
  const [key, text] = splitAssignment(assignment);
  const items = splitList(text);
  const values = items.map((item) => parseValue(key, item));
  const twice = values.map(showValue).find((value, k, all) => all.indexOf(value) < k);
  const hasDecimalComma = /(^|,)\s*\d+,0\d/.test(text) || (/(^|,)\s*\d+,\d/.test(text) && /[,;]\s|;/.test(text));
  if (twice === undefined && !hasDecimalComma) return [key, values];
  const problem = twice === undefined ? 'a comma that may be a decimal one' : `${twice} twice`;
  throw new InputError(
    `--vary ${key} has ${problem}. Write each value once, with a decimal point, as in ${key}=0.1,0.2.`,
  );
}

/** Readable, and safe in any shell and on any disk. The digest tells apart what the spelling has merged. */
function nameOf(values: Overrides): string {
  const entries = Object.entries(values).toSorted(([a], [b]) => (a < b ? -1 : 1));
  const words = entries.map(
    ([key, value]) => `${key.split('.').at(-1)}-${Array.isArray(value) ? value.join('x') : showValue(value)}`,
  );
  const digest = createHash('sha256').update(JSON.stringify(entries)).digest('hex').slice(0, 8);
  const spelling = words
    .join('_')
    .replace(/[^\w.-]+/g, '_')
    .replace(/^[.-]+/, '');
  return `${spelling.slice(0, 80)}_${digest}`;
}

/** Every combination of the values of `--vary key=a,b,c`. The last key changes fastest. */
export function planSweep(assignments: readonly string[]): PlannedRun[] {
  const variations = assignments.map(readVariation);
  const twice = variations.find(([key], k) => variations.findIndex(([other]) => other === key) < k);
  if (twice) throw new InputError(`--vary ${twice[0]} is given twice. List all its values once.`);
  const count = variations.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_RUNS) throw new InputError(`This sweep has ${count} runs, and the limit is ${MOST_RUNS}. Split it.`);
  return variations
    .reduce<Overrides[]>(
      (sofar, [key, values]) => sofar.flatMap((run) => values.map((value) => ({ ...run, [key]: value }))),
      [{}],
    )
    .map((values) => ({ name: nameOf(values), values }));
}
