import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { checkFile, CLEAN, edited } from './support.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const meaning = (contents) => checkFile(contents).description;

describe('a case means the same', () => {
  it.each([
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['in UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['in big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ['in UTF-16 without a mark', utf16(CLEAN)],
    ['in big-endian UTF-16 without a mark', utf16(CLEAN).swap16()],
    [
      'in Windows-1252',
      Buffer.from(`# \xb0C\n${CLEAN.replace(' -0.5', ' \x960.5').replace(/"(.*)"/, '\x93$1\x94')}`, 'latin1'),
    ],
    ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['with CR', CLEAN.replaceAll('\n', '\r')],
    ['indented with tabs', CLEAN.replace(/^( {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2))],
    ['with one line indented by a tab', edited('  u:', '\tu:')],
    [
      'with tabs after colons, and at the ends of lines',
      CLEAN.replace(/^( *\w+): /gm, '$1:\t').replaceAll('\n', ' \t\n'),
    ],
    ['with no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['with minus signs', CLEAN.replaceAll('-', '−')],
    ['with dashes', CLEAN.replaceAll('-', '–')],
    [
      'with typographic quotes',
      CLEAN.replace(/"(.*)"/, '“$1”')
        .replace(/'(max.*)'/, '‘$1’')
        .replace('euler', '„euler“'),
    ],
    ["with Fortran's exponents", CLEAN.replace(/(\d)e-/g, '$1d-').replace('1.4', '1.4D0')],
    ['with a superscript', edited('^2', '²')],
    ['in a Markdown fence', `\n\`\`\`yaml\n${CLEAN}\`\`\`\n`],
    ['with the end of a fence', `${CLEAN}\`\`\``],
    [
      'as JSON with comments',
      `// mine\n${JSON.stringify(parse(CLEAN), null, 1).replace('"euler",', '"euler", // gas')}`,
    ],
    ['with numbers in quotes', edited('-0.5', '"-0.5"')],
    ['as JSON', JSON.stringify(parse(CLEAN), null, '\t')],
    ['as JSON on one line, with typographic quotes', JSON.stringify(parse(CLEAN)).replace(/"(.*?)"/g, '“$1”')],
  ])('%s', (_, contents) => {
    expect(meaning(contents)).toEqual(meaning(CLEAN));
  });

  it('and keeps its title as it was written', () => {
    const title = 'Sod’s “tube” – 2d-3, at 20 °C';
    expect(meaning(edited("Sod's tube", title)).title).toBe(title);
    expect(meaning(Buffer.from(edited("Sod's tube", 'Caf\xe9 \x96 \x80'), 'latin1')).title).toBe('Café – €');
  });
});

describe('what is ambiguous is refused with its cause', () => {
  it.each([
    ['-0.5', '-0,5', 8],
    ['2e-1', '0,2', 17],
    ['1.4', '1,4', 2],
    ['1.25e-1', '0,125', 7],
    ['[-1, 1]', '[-1,5, 1,5]', 3],
    ['[-1, 1]', '[-1,5; 1,5]', 3],
    ['[0.05, 0.1]', '[0,05, 0,1]', 18],
    ['[0.05, 0.1]', '[0,05]', 18],
    ['[4, 2]', '[1,000, 2]', 3],
    ['1e-3', '0,001', 9],
    ['x^2)', '0,5*x)', 9],
  ])('the decimal comma of %j as %j', (passage, replacement, line) => {
    expect(() => checkFile(edited(passage, replacement))).toThrow(
      new RegExp(`^my.yaml:${line}: .*a point, not a comma`),
    );
  });

  it('or warned of, where it is also a valid list', () => {
    expect(checkFile(edited('[0.05, 0.1]', '[0,1]')).warnings).toEqual([
      expect.stringContaining('a point, not a comma'),
    ]);
  });

  it('but not a list that merely lacks spaces', () => {
    const tight = edited('[4, 2]', '[4,2]').replace('[0, 1]', '[0,1]').replace('[0.05, 0.1]', '[0.05,0.1]');
    expect(meaning(tight)).toEqual(meaning(CLEAN));
  });

  it('tabs whose width would decide the nesting', () => {
    const text = edited('  default: wall', '  top:\n    type: inflow\n\trho: 1');
    expect(() => checkFile(text)).toThrow(/^my.yaml:17: tabs and spaces are mixed/);
  });

  it('a file that is no text', () => {
    expect(() => checkFile(Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0))).toThrow(/^my.yaml: this is not text/);
  });
});
