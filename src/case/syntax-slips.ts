import { isPair, isScalar, visit, type Document } from 'yaml';
import { isVerbatimKey } from './tidy.js';

/** Habits from other formats, which YAML reads as something else or refuses for another reason. */

export interface Slip {
  readonly problem: string;
  readonly offset: number;
}

/** What is wrong with a text that starts like `rho:1`, `rho = 1` or `<mesh>`. */
export function describeSlip(text: string): string | undefined {
  const [, key, sign, value] = /^([\p{L}_][\p{L}\p{N}_.-]*)(:(?=\S)| *=(?!=) *)(.{0,40})/u.exec(text) ?? [];
  if (sign === ':') return `YAML needs a space after each colon. Write "${key}: ${value}".`;
  if (sign) return `a key takes a colon, not =. Write "${key}: ${value}".`;
  if (!/^<\w+>/.test(text)) return undefined;
  return 'a case is YAML, and has no <blocks>. `activeflux new NAME` writes one to start from.';
}

/** A slip in the line that the parser refused, or in the one before, which it may have joined to it. */
export function slipNear(text: string, offset: number): Slip | undefined {
  const start = text.lastIndexOf('\n', offset - 1) + 1;
  for (const from of [text.lastIndexOf('\n', start - 2) + 1, start]) {
    const problem = describeSlip(text.slice(from, from + 200).replace(/^ *(- +)?/, ''));
    if (problem) return { problem, offset: from };
  }
  return undefined;
}

/** A slip that parses: lines without a proper key become one long value of the key above them. */
export function slipInValues(document: Document, text: string): Slip | undefined {
  let slip: Slip | undefined;
  visit(document, {
    Scalar(role, { type, range }, ancestors) {
      const [start, end] = range!;
      const parent = ancestors.at(-1);
      const startsLine = /^ *(- +)?$/.test(text.slice(text.lastIndexOf('\n', start - 1) + 1, start));
      const written = text.slice(start, end);
      // The groups of a mesh may have names such as wall:1.
      const isName = role === 'key' && !/["'?{]/.test(written);
      const key = role === 'value' && isPair(parent) && isScalar(parent.key) ? `${parent.key.value}` : '';
      const problem = type === 'PLAIN' && startsLine && !isName && !isVerbatimKey(key) && describeSlip(written);
      if (!problem) return undefined;
      slip = { problem, offset: start };
      return visit.BREAK;
    },
  });
  return slip;
}
