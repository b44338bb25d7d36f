import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cli, writeCase } from '../cli/support.js';
import { checkFile, CLEAN, edited } from './support.js';

describe('a mistake in a case exits 2 before any step, with its line and the likely fix', () => {
  it.each([
    ['gamma', 'gama', 2, 'equation.gama: unknown key. Did you mean "gamma"'],
    ['initial:', 'intial:', 6, 'Did you mean "initial"'],
    ['euler', 'eular', 2, 'Did you mean "euler"'],
    ['gamma: 1.4', 'gamma: 1', 2, 'more than 1'],
    ['[4, 2]', '[4.5, 2]', 3, 'mesh.cells[0]: expected a whole number'],
    ['[-1, 1]', '[1, -1]', 3, 'first number must be less'],
    ['behind ? 1', 'behnd ? 1', 7, 'Did you mean "behind"'],
    ['1 - x^2)', '1 - x^2', 9, 'initial.p: in "max(1e-3, 1 - x^2"'],
    ['max(', 'maks(', 9, 'unknown function "maks"'],
    ['-0.5', '2x', 8, 'initial.u: in "2x"'],
    ['"behind ? 1 : 1.25e-1"', 'behind ? 1 : 0.125', 7, 'in quotes'],
    ['y < 0.5', '! behind', 13, 'needs quotes'],
    ['y < 0.5', '!behind', 13, 'in quotes'],
    ['gamma: 1.4', 'gamma: max(1, 2)', 2, 'a formula with commas in quotes'],
    ['type: euler', 'type:euler', 2, 'a space after each colon'],
    ['  u: -0.5', '  u: 1\n  u: 2', 9, 'given twice'],
    ['  u: -0.5', '  u:', 8, 'initial.u'],
    ['  default: wall\n', '', 10, 'nothing covers right. Add it, or a default'],
    ['  default: wall', '  top: periodic\n  default: wall', 15, 'top is periodic and bottom is not'],
    ['default: wall', 'default: wal', 15, 'Did you mean "wall"'],
    ['  left:', '  lft:', 11, 'Did you mean "left"'],
    ['1.25e-1', '0', 7, 'initial.rho: it is 0 at x = -0.25, y = 0.25. It must be positive'],
    ['-0.5', 'sqrt(x)', 8, 'It must be finite'],
    ['-0.5', '.nan', 8, 'initial.u'],
    ['2e-1', '-1', 17, 'time.end: it must be more than 0'],
    ['time:\n  end: 2e-1\n', '', 1, 'time: this key is missing'],
    ['times: [0.05, 0.1]', 'field: mahc', 18, 'Did you mean "mach"'],
    ['times: [0.05, 0.1]', 'formats: [vtu]', 18, 'Choices: vtk, png, csv'],
    ['times: [0.05, 0.1]', 'logarithmic: true, range: [0, 1]', 18, 'positive ends'],
    ['time:', '---\ntime:', 16, 'one case'],
  ])('%j as %j', async (passage, replacement, line, advice) => {
    const { file, out } = writeCase(edited(passage, replacement));
    const { status, out: printed, err } = await cli('run', file, '--out', out, '--json');
    expect(err).toContain(`error: ${file}:${line}: `);
    expect(err).toContain(advice);
    expect([status, printed, existsSync(out)]).toEqual([2, '', false]);
  });

  it('finds a bad value that only a corner of a cell has', async () => {
    const { file, out } = writeCase(edited('1e-3', '0'));
    const { status, err } = await cli('run', file, '--out', out, '--backend', 'cpu');
    expect(err).toContain(`${file}:9: initial.p: it is 0 at x = -1`);
    expect([status, existsSync(out)]).toEqual([2, false]);
  });

  it.each(['', '# nothing', 'just words', '- a\n- list'])('says what a case is, given %j', (text) => {
    expect(() => checkFile(text)).toThrow(/my\.yaml:\d+: a case is a mapping/);
  });
});

describe('limits', () => {
  const copies = (name) => `[${Array(9).fill(`*${name}`).join(', ')}]`;
  const multiplying = [...'abcdefghij'].map(
    (name, k, names) => `${name}: &${name} ${k ? copies(names[k - 1]) : '[1]'}`,
  );
  it.each([
    ['size', `${CLEAN}# ${'-'.repeat(2 ** 18)}`, '256 KiB'],
    ['aliases that multiply', multiplying.join('\n'), 'more than 1000 copies'],
    ['aliases', `a: &a 1\nb: [${'*a, '.repeat(1001)}]`, '1000 aliases'],
    ['an alias that holds itself', `${CLEAN}exact: &a [*a]`, 'holds itself'],
    ['brackets', `a: ${'['.repeat(100_000)}`, 'more than 32 deep'],
    ['lists in lists', `${'- '.repeat(100_000)}1`, 'more than 32 deep'],
    ['the length of a formula', edited('-0.5', `1${' + x'.repeat(2500)}`), '10000 characters'],
    ['the depth of a formula', edited('-0.5', `${'('.repeat(4000)}x${')'.repeat(4000)}`), 'more than 200 deep'],
    ['cells', edited('[4, 2]', '[1e6, 1e6]'), 'cells at most'],
    ['frames', edited('times: [0.05, 0.1]', 'every: 1e-9'), 'the limit is 10000'],
  ])('on %s are stated when they refuse', (_, text, limit) => {
    expect(() => checkFile(text)).toThrow(limit);
  });

  it('lie above real use', () => {
    const chain = Array.from({ length: 300 }, (_, k) => `  f${k + 1}: f${k} + sin(f${k})/1000`).join('\n');
    const text = edited('define:', `define:\n  f0: x\n${chain}`).replace('-0.5', 'f300');
    expect(checkFile(text).problem.initialFormulas).toHaveLength(4);
    const shared = edited(
      '  default: wall',
      '  top: &in { type: inflow, rho: 2, p: 1 }\n  right: *in\n  bottom: { <<: *in, p: 3 }',
    );
    expect(checkFile(shared).description.boundaries.bottom).toEqual({ type: 'inflow', rho: 2, p: 3 });
  });
});
