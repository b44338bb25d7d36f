import { refuse } from '../dataset.js';

/** Numbers as people and programs write them in text files. */

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MISSING = /^([+-]?nan|[+-]?inf(inity)?|na|n\/a|#n\/a|null|none|)$/i;
/** These could be thousands as well as decimals. */
const DOUBTFUL = /^[+-]?[1-9]\d{0,2},\d{3}$/;

const plainForm = (word: string): string =>
  word
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    .replace(/(?<=[\d.])d(?=[+-]?\d)/i, 'e')
    .replace(/,(?=\d)/, '.');

export const looksLikeNumber = (word: string): boolean => PLAIN.test(word) || PLAIN.test(plainForm(word));

export const quoted = (word: string): string => JSON.stringify(word.length > 30 ? `${word.slice(0, 27)}...` : word);

/** Reads the numbers of one file, which may have decimal points or decimal commas, and not both. */
export class NumberReader {
  private withPoint?: string;
  private withComma?: string;
  private isCommaCertain: boolean;

  /** `expectsCommas` says that 1,234 is a little more than one. */
  constructor(expectsCommas = false) {
    this.isCommaCertain = expectsCommas;
  }

  /** NaN for a word that marks a missing value. */
  read(word: string, line: number): number {
    if (PLAIN.test(word)) {
      if (!this.withPoint && word.includes('.')) this.withPoint = `${quoted(word)} in line ${line}`;
      return Number(word);
    }
    if (MISSING.test(word)) return NaN;
    if (!looksLikeNumber(word)) refuse(`line ${line} has ${quoted(word)}, which is no number.${adviseOn(word)}`);
    if (word.includes(',')) {
      this.withComma ??= `${quoted(word)} in line ${line}`;
      this.isCommaCertain ||= !DOUBTFUL.test(word);
    }
    return Number(plainForm(word));
  }

  /** Call it once all are read. */
  checkDecimals(): void {
    const { withPoint, withComma } = this;
    const advice = 'Write decimals with a point, and no separator between thousands.';
    if (withComma && withPoint) refuse(`it has both ${withComma} and ${withPoint}. ${advice}`);
    if (withComma && !this.isCommaCertain)
      refuse(`the comma of ${withComma} may mark decimals or thousands. ${advice}`);
  }
}

function adviseOn(word: string): string {
  if (/^\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}($|[ T])|\d:\d\d/.test(word) && !/^\d{1,3}(\.\d{3})+$/.test(word))
    return ' Give a time as a number from the start of the run, not as a date or a clock time.';
  if (/\d[,.'’\s_]\d{3}\b/.test(word)) return ' Write no separator between thousands.';
  if (/^\(.*\)$|\d-$/.test(word)) return ' Put a minus sign before a negative number.';
  return /\d/.test(word) && word[0] !== '#' ? ' Write the number alone, without a unit.' : '';
}

export const splitLines = (text: string): string[] => text.replace(/[\u200b\u2060\ufeff]/g, '').split(/\r\n?|\n/);
