import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { packageFile } from '../../src/node/package-file.js';
import { cli, listedFrames, readCsv, readSummary, readText, scratchFolder } from './support.js';

/** Saves a tutorial's files and runs its commands in a new folder, on the coarser grids that `coarser` substitutes. */
async function walk(page, coarser = {}) {
  const [text, home] = [readText(packageFile(`docs/tutorials/${page}.md`)), process.cwd()];
  process.chdir(scratchFolder());
  onTestFinished(() => process.chdir(home));
  const printed = [];
  for (const [, language, file, code] of text.matchAll(/^```(\w+)(?: title=(\S+))?\n(.*?)^```/gms)) {
    if (file) writeFileSync(file, code);
    for (const line of language === 'sh' ? code.trim().split('\n') : []) {
      const written = [...line.matchAll(/'(.*?)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
      const [program, ...words] = written.map((word) => coarser[word] ?? word);
      if (program !== 'activeflux') execFileSync(program, words);
      else {
        const { status, out, err } = await cli(...words);
        expect(status, `${line}\n${err}`).toBe(0);
        printed.push(out);
      }
    }
  }
  return printed.join('\n');
}

describe('the tutorial', () => {
  it('on a first picture makes the frames, and a heavier bubble', async () => {
    await walk('first-picture', { 'mesh.cells=[100,50]': 'mesh.cells=[20,10]' });
    expect(readdirSync('light').filter((name) => name.endsWith('.png'))).toHaveLength(5);
    expect(readSummary('heavy').totals.rho - readSummary('light').totals.rho).toBeGreaterThan(0.2);
  });

  it('on a mesh finds the pressure of oblique-shock theory', async (context) => {
    context.skip(spawnSync('gmsh', ['--version']).status !== 0, 'gmsh is not installed');
    expect(await walk('own-mesh', { 0.04: '0.15' })).toContain('outlet');
    expect(listedFrames('wedge')).toHaveLength(7);
    const onRamp = readCsv('wedge', 'cells.csv').filter(({ x, y }) => x > 1 && y < 0.4 * (x - 0.5));
    expect(Math.abs(onRamp.reduce((sum, { p }) => sum + p, 0) / onRamp.length - 1.707)).toBeLessThan(0.05);
  });

  it('on an equation measures third order', async () => {
    const order = Number(/^24×24 +\S+ +(\S+)/m.exec(await walk('own-equation'))[1]);
    expect(Math.abs(order - 3)).toBeLessThan(0.3);
  });
});
