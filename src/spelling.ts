import { distance } from 'fastest-levenshtein';

/** Usual words, as lists with spaces between them, by the plain name that they stand for. */
export type Words = Readonly<Record<string, string>>;

/** A name without what people vary: letter case and width, joining marks, and a closing period. */
export function bareName(name: string): string {
  const bare = name.normalize('NFKC').replace(/[\s_-]+|\.$/g, '');
  // T is a temperature, and never the time.
  return bare === 'T' ? bare : bare.toLowerCase();
}

/** The entry of a table whose list holds a word. */
export function lookUp(word: string, table: Words, among: readonly string[] = Object.keys(table)): string | undefined {
  const bare = bareName(word);
  return among.find((entry) => Object.hasOwn(table, entry) && table[entry].split(' ').includes(bare));
}

/** The one name that a user's word can mean: itself, else itself in another spelling, else what it is usual for. */
export function matchName(word: string, names: readonly string[], words: Words = {}): string | undefined {
  if (names.includes(word)) return word;
  const bare = bareName(word);
  const alike = new Set(names.filter((name) => bareName(name) === bare));
  if (alike.size > 0) return alike.size === 1 ? [...alike][0] : undefined;
  return lookUp(word, words, names);
}

/** A symbol is one letter, with or without an index. R and r, or T0 and t0, are different things. */
export const isSymbol = (name: string): boolean => /^\p{L}([\d_]|$)/u.test(name);

const partsOf = (name: string): string[] =>
  (name.match(/\d+|\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*/gu) ?? []).map((part) => part.toLowerCase());

const withoutDoubles = (word: string): string => word.replace(/(.)\1/g, '$1');

function isSlipInWord(typed: string, word: string): boolean {
  if (/\d/.test(typed + word) || Math.min(typed.length, word.length) < 3) return false;
  const places = Array.from({ length: word.length - 1 }, (_, k) => k + 1);
  if (places.some((k) => typed === word.slice(0, k - 1) + word[k] + word[k - 1] + word.slice(k + 1))) return true;
  if (withoutDoubles(typed) === withoutDoubles(word)) return true;
  const lostVowel = (k: number): boolean => 'aeiou'.includes(word[k]) && typed === word.slice(0, k) + word.slice(k + 1);
  if (places.slice(0, -1).some(lostVowel)) return true;
  // Short words lie one letter apart (cot, cos), and so do those that start or end with a variable, an axis or a side.
  const endsInIndex = /[xyzlr]$/.test(typed) && [word, word.slice(0, -1)].includes(typed.slice(0, -1));
  if (word.length < 5 || typed[0] !== word[0] || endsInIndex) return false;
  return distance(typed, word) <= (typed.length < 8 ? 1 : 2);
}

/** Whether a slip of the fingers turns `name` into `typed`. Names that are merely close are not slips. */
export function isSlipFor(typed: string, name: string): boolean {
  if (bareName(typed) === bareName(name)) return !isSymbol(name);
  const [mine, theirs] = [partsOf(typed), partsOf(name)];
  const differing = mine.flatMap((part, k) => (part === theirs[k] ? [] : [k]));
  if (mine.length !== theirs.length || differing.length !== 1) return false;
  return isSlipInWord(mine[differing[0]], theirs[differing[0]]);
}
