import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { Simulation } from '../../src/index.js';
import { loadCase, runCase } from '../../src/node/index.js';

/** Stored by version 0.1.0. Never write them anew: every later version must still open them. */
const STORED = fileURLToPath(new URL('format-1', import.meta.url));

it.each(readdirSync(STORED))('a stored %s run goes on as a new one does', async (name) => {
  const out = mkdtempSync(join(tmpdir(), 'activeflux-stored-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  cpSync(join(STORED, name), out, { recursive: true });
  const { end } = loadCase(join(out, 'case.yaml')).description.time;
  const longer = loadCase(join(out, 'case.yaml'), { 'time.end': 2 * end });
  const times = [];
  const resumed = await runCase(longer, {
    out,
    resume: true,
    backend: 'cpu',
    onProgress: ({ time }) => times.push(time),
  });

  const fresh = await Simulation.create(longer);
  await fresh.advance(end);
  await fresh.advance();
  const { steps, errors } = await fresh.summary();
  expect(Math.min(...times)).toBeGreaterThanOrEqual(end);
  expect(resumed.steps).toBe(steps);
  expect(resumed.errors.rho.l1 / errors.rho.l1).toBeCloseTo(1, 3);
});
