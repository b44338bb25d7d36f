import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { describe, expect, it, onTestFinished } from 'vitest';
import { packageFile } from '../../src/node/package-file.js';
import { openSite, PATIENCE, shareOf } from '../workbench/harness.js';
import { cli, listedFrames, readCsv, readSummary, readText, scratchFolder } from './support.js';

/** Saves a tutorial's files and runs its commands in a new folder, on the coarser grids that `coarser` substitutes. */
async function walk(page, coarser = {}, options = []) {
  const [text, home] = [readText(packageFile(`docs/tutorials/${page}.md`)), process.cwd()];
  process.chdir(scratchFolder());
  onTestFinished(() => process.chdir(home));
  const printed = [];
  for (const [, language, file, code] of text.matchAll(/^```(\w+)(?: title=(\S+))?\n(.*?)^```/gms)) {
    if (file) writeFileSync(file, code);
    for (const line of language === 'sh' ? code.trim().split('\n') : []) {
      const written = [...line.matchAll(/'(.*?)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
      const [program, ...words] = written.map((word) => coarser[word] ?? word);
      if (program !== 'activeflux') printed.push(execFileSync(program, words, { encoding: 'utf8' }));
      else {
        const { status, out, err } = await cli(...words, ...options);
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

  it('on a lift curve gives lift that grows with the angle', async (context) => {
    context.skip(spawnSync('gmsh', ['--version']).status !== 0, 'gmsh is not installed');
    const coarser = { 1: '4', 'define.alpha=0,2,4,6': 'define.alpha=0,6' };
    const printed = await walk('lift-curve', coarser, ['--backend', 'cpu', '--set', 'time.end=0.04']);
    expect(printed).toMatch(/converged.*forces_airfoil_cl +forces_airfoil_cd/);
    const [level, raised] = readCsv('polar', 'results.csv').map((row) => row.forces_airfoil_cl);
    expect(raised).toBeGreaterThan(5 * Math.abs(level));
  });

  it('on NumPy follows the blob through its frames', async (context) => {
    context.skip(spawnSync('python3', ['-c', 'import numpy']).status !== 0, 'NumPy is not installed');
    const printed = await walk('numpy', {}, ['--backend', 'cpu', '--set', 'mesh.cells=[32,16]']);
    expect(printed).toContain('t = 0.0: the blob is at (0.50, 0.40)\nt = 0.5: the blob is at (1.00, 0.40)');
  });

  it('on an equation measures third order, and shows the wave in a page', async () => {
    const order = Number(/^24×24 +\S+ +(\S+)/m.exec(await walk('own-equation'))[1]);
    expect(Math.abs(order - 3)).toBeLessThan(0.3);

    const alias = { 'activeflux/view': packageFile('src/view/index.ts'), activeflux: packageFile('src/index.ts') };
    const site = await openSite(process.cwd(), alias);
    onTestFinished(site.close);
    const page = await site.browser.newPage();
    await page.goto(site.server.url);
    await page.waitForFunction(() => document.querySelector('output').value === 't = 0.35 on gpu', PATIENCE);
    const { data, width, channels } = decode(await (await page.$('canvas')).screenshot());
    const shareOnDiagonal = (share) => {
      const at = channels * ((width - 1 - share * width) * width + share * width);
      return shareOf(data.slice(at, at + 3));
    };
    // Half a period after the start, the crest at x + y = 1/4 has become a trough.
    expect(shareOnDiagonal(1 / 8)).toBeLessThan(0.15);
    expect(shareOnDiagonal(3 / 8)).toBeGreaterThan(0.85);
  });
});
