import { isNode, isScalar, LineCounter, parseDocument, visit, type Document, type Node, type Scalar } from 'yaml';
import { InputError } from '../errors.js';
import { describeSlip, slipInValues, slipNear } from './syntax-slips.js';
import { DECIMAL_COMMA, MOST_NESTING, tidyText, withoutTabs } from './tidy.js';

export const MOST_ALIASES = 1000;

export interface Yaml {
  /** The tidied text, which the ranges of the document refer to. */
  readonly text: string;
  readonly document: Document;
  readonly values: unknown;
  lineAt(offset: number): number;
}

/** A mistake in the text, before it has keys to be named by. */
export class YamlError extends InputError {
  constructor(
    problem: string,
    readonly textLine?: number,
  ) {
    super(problem);
  }
}

const QUOTE_ADVICE = 'Check the indentation, and put formulas with ? : , or ! in quotes.';
const TOO_DEEP = `values nest more than ${MOST_NESTING} deep.`;
const REWORDED: Readonly<Record<string, string>> = {
  RESOURCE_EXHAUSTION: TOO_DEEP,
  DUPLICATE_KEY: 'this key is given twice. Keep one.',
  MULTIPLE_DOCS: 'a file holds one case. Remove this --- or what follows it.',
  BAD_DQ_ESCAPE: 'a backslash has a meaning inside "double quotes". Use \'single quotes\', or / in a path.',
};

/** The parser calls itself for each open bracket, so depth is bounded before it starts. */
function assertShallow(text: string): void {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(depth + ('[{'.includes(bracket) ? 1 : -1), 0);
    if (depth <= MOST_NESTING) continue;
    throw new YamlError(`brackets nest more than ${MOST_NESTING} deep.`, text.slice(0, index).split('\n').length);
  }
}

/** Inside { } and [ ] a comma ends a value, so 1,4 is valid YAML for two. */
function checkCommas(document: Document, text: string, refuse: (problem: string, node: Node) => never): void {
  const isDecimalComma = (before: unknown, after: unknown): boolean =>
    isScalar(before) &&
    isScalar(after) &&
    after.range![0] === before.range![1] + 1 &&
    /(?<![\w.])\d+,\d$/.test(text.slice(Math.max(before.range![0], before.range![1] - 40), after.range![0] + 1));
  const pairText = (before: Scalar, after: Scalar): string =>
    text.slice(before.range![0], after.range![1]).slice(0, 60);
  visit(document, {
    Map(_, { flow, items }) {
      const index = flow ? items.findIndex(({ value }) => value === null) : -1;
      const [before, key] = [items[index - 1]?.value, items[index]?.key];
      if (!isNode(key)) return;
      if (isDecimalComma(before, key) && !/[()]/.test(pairText(before as Scalar, key as Scalar))) {
        refuse(`"${pairText(before as Scalar, key as Scalar)}" is no number. ${DECIMAL_COMMA}`, key);
      }
      if (/\([^)]*$/.test(`${before}`)) {
        refuse(`inside { } a comma ends "${before}". Put a formula with commas in quotes.`, key);
      }
      const slip = describeSlip(`${key}`);
      refuse(slip ?? `"${key}" has no value. Put a space after each colon, and a formula with commas in quotes.`, key);
    },
    Seq(_, { flow, items, range }) {
      const tight = flow ? items.slice(1).map((item, k) => isDecimalComma(items[k], item)) : [];
      const isSpaced = items.slice(1).some((item) => isNode(item) && /\s/.test(text[item.range![0] - 1]));
      const index = tight.indexOf(true);
      if (index < 0) return;
      const hasSemicolon = text.slice(range![0], range![1]).includes(';');
      // [0,1] is a list of two. [0,1, 0,2] and [0,05] are not what they would be read as.
      const hasLeadingZero = tight.some((is, k) => is && /^0\d/.test(text.slice((items[k + 1] as Scalar).range![0])));
      if (!(isSpaced || hasSemicolon || hasLeadingZero)) return;
      const [before, after] = items.slice(index) as Scalar[];
      refuse(`"${pairText(before, after)}" may be one number or two. ${DECIMAL_COMMA}`, after);
    },
  });
}

function parseOne(text: string): Yaml {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const document = parseDocument(text, {
    lineCounter,
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
    stringKeys: true,
  });
  const [flaw] = [...document.errors, ...document.warnings];
  const fence = flaw ? text.search(/^ *```/m) : -1;
  if (fence >= 0) {
    throw new YamlError('this is a Markdown fence. Keep only the lines between the two ```.', lineAt(fence));
  }
  const slip = flaw ? slipNear(text, flaw.pos[0]) : slipInValues(document, text);
  if (slip) throw new YamlError(slip.problem, lineAt(slip.offset));
  if (flaw) throw new YamlError(REWORDED[flaw.code] ?? `${flaw.message}. ${QUOTE_ADVICE}`, lineAt(flaw.pos[0]));
  const refuse = (problem: string, node: Node): never => {
    throw new YamlError(problem, lineAt(node.range![0]));
  };
  checkCommas(document, text, refuse);
  let aliases = 0;
  visit(document, {
    Alias: (_, node) => void (++aliases > MOST_ALIASES && refuse(`a case may have ${MOST_ALIASES} aliases.`, node)),
    // YAML takes "! behind" for the value "behind" with a tag, which would turn a condition around.
    Node: (_, node) => void (node.tag && refuse('a value that starts with ! needs quotes.', node)),
  });
  try {
    return { text, document, lineAt, values: document.toJS({ maxAliasCount: MOST_ALIASES + 1 }) };
  } catch (error) {
    const { message } = error as Error;
    throw new YamlError(
      /Excessive alias/.test(message) ? `aliases expand to more than ${MOST_ALIASES} copies.` : `${message}.`,
    );
  }
}

/** Parses YAML or JSON as people write it, or throws a YamlError. */
export function readYaml(written: string): Yaml {
  const text = tidyText(written);
  assertShallow(text);
  const readings: Yaml[] = [];
  const failures: YamlError[] = [];
  for (const form of withoutTabs(text)) {
    try {
      readings.push(parseOne(form));
    } catch (error) {
      if (!(error instanceof YamlError || error instanceof RangeError)) throw error;
      failures.push(error instanceof YamlError ? error : new YamlError(TOO_DEEP));
    }
  }
  const isMixed = /^ *\t\s*[^\s#]/m.test(text) && /^ +[^\s#]/m.test(text);
  const shapes = new Set(isMixed ? readings.map(({ document }) => document.toString()) : []);
  if (shapes.size > 1 || (isMixed && readings.length === 0)) {
    const line = text.slice(0, text.search(/^ *\t/m)).split('\n').length;
    throw new YamlError('tabs and spaces are mixed in the indentation, so the nesting is unclear. Use spaces.', line);
  }
  if (readings.length === 0) throw failures[0];
  return readings[0];
}
