import { InputError } from './errors.js';

/** Windows-1252 differs from Latin-1 in bytes 0x80 to 0x9f. Node 20's own decoder forgets that. */
const WINDOWS_EXTRAS = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';

function decodeBytes(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero half of its first letter.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const hasMark = first === 0xef && second === 0xbb;
    const text = new TextDecoder('windows-1252').decode(bytes.subarray(hasMark ? 3 : 0));
    return text.replace(/[\x80-\x9f]/g, (letter) => WINDOWS_EXTRAS[letter.charCodeAt(0) - 0x80]);
  }
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeBytes(bytes);
  if (text.includes('\0')) throw new InputError('this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.');
  return text;
}
