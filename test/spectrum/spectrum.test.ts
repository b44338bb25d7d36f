import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it, onTestFinished, vi } from 'vitest';
import { register } from '../../apps/cli/commands/spectrum.js';
import { spectrumOf } from '../../src/verify/line-runs.js';

it.each([
  ['ader-sine', { type: 'semi-discrete' }, 0.409],
  ['ader-sine', { type: 'one-step' }, 1],
  ['ader-sine', { type: 'ader-dg', order: 2 }, 1 / 3],
  ['ader-dam-break', { type: 'semi-discrete' }, 0.409],
  ['blood-tourniquet', { order: 4 }, 0.209],
  ['implicit-sine', { type: 'implicit', method: 'radau-ia' }, null],
])('finds the limit for %s with %j', async (name, scheme, limit) => {
  const { ranges, growsWeakly } = await spectrumOf(name, { scheme });
  expect(ranges).toEqual([[0, limit && expect.closeTo(limit, 2)]]);
  expect(growsWeakly).toBe(false);
});

it('tells weak growth from a limit', async () => {
  const found = await spectrumOf('ader-sine', { scheme: { type: 'ader-dg', order: 5 } });
  expect(found).toMatchObject({ growsWeakly: true, largestStableCfl: expect.closeTo(0.0699, 3) });
});

it.each([1, -1])('finds no error in an exact shift at velocity %i', async (velocity) => {
  const { waves } = await spectrumOf('ader-sine', {
    'equation.velocity': velocity,
    scheme: { type: 'classical', cfl: 1 },
  });
  expect(waves).toHaveLength(127);
  for (const wave of waves)
    expect(wave).toMatchObject({ phaseSpeed: expect.closeTo(1, 9), amplification: expect.closeTo(1, 9) });
});

it('gives the dispersion of the central operator', async () => {
  // The symbol has the eigenvalues iω with ω² + 2ω·sin θ = 6(1 − cos θ).
  const { waves } = await spectrumOf('sbp-central', { 'scheme.cfl': 0.01, 'scheme.integrator': 'rk4' });
  const { wavenumber, phaseSpeed } = waves[31];
  expect(wavenumber).toBeCloseTo(Math.PI / 2, 12);
  expect(phaseSpeed * wavenumber).toBeCloseTo(Math.sqrt(7) - 1, 6);
});

it.each([
  ['sod', /on a line/],
  ['blood-step', /same at all x/],
  ['ader-network', /same at all x/],
])('refuses %s', async (name, message) => {
  await expect(spectrumOf(name)).rejects.toThrow(message);
});

it('writes plots and tables, and reports the limit', async () => {
  const out = await mkdtemp(join(tmpdir(), 'spectrum-'));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  onTestFinished(() => rm(out, { recursive: true }));
  const program = new Command();
  register(program);
  await program.parseAsync(['spectrum', 'implicit-sine', '--out', out], { from: 'user' });
  expect(log.mock.calls[0][0]).toContain('Stable for CFL numbers above 1.');
  expect((await readdir(out)).toSorted()).toEqual([
    'dispersion.png',
    'dissipation.png',
    'eigenvalues.csv',
    'eigenvalues.png',
    'waves.csv',
  ]);
  expect((await readFile(join(out, 'eigenvalues.csv'), 'utf8')).trim().split('\n')).toHaveLength(1 + 2 * 65);
});
