import { InputError } from '../../errors.js';
import { decodeText } from '../../text.js';

const [LINE_FEED, RETURN, SPACE, ZERO, QUESTION_MARK] = [10, 13, 32, 48, 63];
const LONGEST_WORD = 400;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const CUT_SHORT = 'the file ends too early. It was cut short: copy or write it again.';

/** A user's text, fit to stand in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 37)}...` : text);
}

/** UTF-16 becomes UTF-8, without a byte-order mark. Binary files start with text, so they stay as they are. */
function asNarrowText(name: string, bytes: Uint8Array): Uint8Array {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  if (bytes.length < 2 || (first < 0xfe && first !== 0 && second !== 0)) return bytes;
  try {
    return new TextEncoder().encode(decodeText(bytes));
  } catch (error) {
    throw (error as InputError).at(name);
  }
}

/** The text of a word or a line, which in a damaged file may hold any bytes. */
const textOf = (bytes: Uint8Array): string => decodeText(bytes.map((byte) => byte || QUESTION_MARK));

/** Reads the words, numbers and lines of a file from its bytes, and knows the place for an error. */
export class Scanner {
  readonly bytes: Uint8Array;
  position = 0;
  /** A binary file has no lines to name. */
  isBinary = false;
  /** The character that starts a comment. A format that has one holds a record per line, which a number must be on. */
  private readonly comment: number;

  constructor(
    readonly name: string,
    bytes: Uint8Array,
    comment?: string,
  ) {
    this.bytes = asNarrowText(name, bytes);
    this.comment = comment?.charCodeAt(0) ?? -1;
  }

  fail(problem: string, position = this.position): never {
    if (this.isBinary) throw new InputError(`at byte ${position}: ${problem}`).at(this.name);
    const { bytes } = this;
    let line = 1;
    for (let k = 0; k < Math.min(position, bytes.length - 1); k++) {
      if (bytes[k] === LINE_FEED || (bytes[k] === RETURN && bytes[k + 1] !== LINE_FEED)) line++;
    }
    throw new InputError(problem).at(this.name, line);
  }

  /** Moves past `length` bytes, and returns where they start. */
  take(length: number): number {
    if (this.position + length > this.bytes.length) this.fail(CUT_SHORT);
    this.position += length;
    return this.position - length;
  }

  /** Moves to the next word, past blank lines and comments. It is false at the end of the file. */
  nextRecord(): boolean {
    const { bytes } = this;
    for (;;) {
      while (bytes[this.position] <= SPACE) this.position++;
      if (bytes[this.position] !== this.comment) return this.position < bytes.length;
      this.skipLine();
    }
  }

  /** Moves to the next word, which must exist. */
  startRecord(): number {
    if (!this.nextRecord()) this.fail(CUT_SHORT);
    return this.position;
  }

  /** Whether this line holds another word. */
  hasWord(): boolean {
    const { bytes } = this;
    while (bytes[this.position] <= SPACE && !this.isAtLineEnd()) this.position++;
    return !this.isAtLineEnd() && bytes[this.position] !== this.comment;
  }

  skipLine(): void {
    while (!this.isAtLineEnd()) this.position++;
    if (this.bytes[this.position] === RETURN) this.position++;
    if (this.bytes[this.position] === LINE_FEED) this.position++;
  }

  /** The rest of the line, trimmed. */
  line(): string {
    const start = this.position;
    this.skipLine();
    return textOf(this.bytes.subarray(start, Math.min(this.position, start + LONGEST_WORD))).trim();
  }

  real(): number {
    if (this.comment < 0) this.startRecord();
    else if (!this.hasWord()) this.fail(this.position < this.bytes.length ? 'this line lacks a number.' : CUT_SHORT);
    const { bytes, position: start } = this;
    let [end, whole] = [start, 0];
    while (bytes[end] >= ZERO && bytes[end] <= ZERO + 9) whole = 10 * whole + (bytes[end++] - ZERO);
    const digitsEnd = end;
    while (bytes[end] > SPACE && bytes[end] !== this.comment) end++;
    const value = end === digitsEnd && end - start <= 15 ? whole : this.decimal(start, end);
    this.position = end;
    return value;
  }

  integer(): number {
    const value = this.real();
    return Number.isSafeInteger(value) ? value : this.fail(`expected a whole number, not ${value}.`);
  }

  /** Refuses a number of records that the rest of the file is too short to hold. */
  checkCount(count: number, what: string): number {
    if (count < 0) this.fail(`the number of ${what} is negative.`);
    const left = this.bytes.length - this.position;
    if (2 * count <= left) return count;
    return this.fail(`${count} ${what} cannot fit in the ${left} bytes that follow. The file is cut short or damaged.`);
  }

  /** Calls `read` at the start of each of so many lines, and skips what it leaves of the line. */
  readRecords(count: number, what: string, read: (place: number) => void): void {
    for (let left = this.checkCount(count, what); left > 0; left--) {
      read(this.startRecord());
      this.skipLine();
    }
  }

  private isAtLineEnd(): boolean {
    const byte = this.bytes[this.position];
    return byte === LINE_FEED || byte === RETURN || byte === undefined;
  }

  private decimal(start: number, end: number): number {
    const word = this.bytes.subarray(start, Math.min(end, start + LONGEST_WORD));
    let text: string = Reflect.apply(String.fromCharCode, undefined, word);
    // Fortran writes its exponents with a d, and word processors their own minus.
    if (!DECIMAL.test(text)) text = textOf(word).replace(/[−–]/g, '-').replace(/d/i, 'e');
    if (DECIMAL.test(text) && end - start <= LONGEST_WORD && Number.isFinite(Number(text))) return Number(text);
    const found = quote(textOf(word));
    if (text.includes(','))
      this.fail(`${found} holds a comma. Write decimals with a point, and spaces between numbers.`);
    if (end === this.bytes.length) this.fail(CUT_SHORT);
    const advice = /^\$|^[A-Z_]{4,}/.test(text) ? ' A count above is larger than the list that follows it.' : '';
    return this.fail(`expected a finite number, not ${found}.${advice}`);
  }
}
