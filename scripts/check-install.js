// Installs the package outside the checkout, from `npm pack` and from the git HEAD, and uses it as a newcomer would.
// It needs the registry and some minutes, so it is no part of `npm test`.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const BIN = 'node_modules/.bin/activeflux';
const SMALL = ['--set', 'mesh.cells=[16,16]', '--set', 'time.end=0.05'];
const [, PROGRAM] = /```ts\n(.*?)```/s.exec(readFileSync(join(checkout, 'docs/library.md'), 'utf8'));

const runIn = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], timeout: 1_200_000 });

async function checkApp(project) {
  const server = spawn(join(project, BIN), ['serve', '--port', '0'], {
    cwd: project,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    for await (const line of createInterface(server.stdout)) {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(line) ?? [];
      if (!url) continue;
      const [, script] = /<script[^>]* src="(.*?)"/.exec(await (await fetch(url)).text());
      return assert.equal((await fetch(new URL(script, url))).status, 200);
    }
    assert.fail('serve named no address.');
  } finally {
    server.kill();
  }
}

/** The tutorial's page, bundled from the installed package. */
function checkPage(project) {
  const tutorial = readFileSync(join(checkout, 'docs/tutorials/own-equation.md'), 'utf8');
  for (const [, file, code] of tutorial.matchAll(/^```\w+ title=(\S+)\n(.*?)^```/gms))
    writeFileSync(join(project, file), code);
  runIn(project, process.execPath, join(checkout, 'node_modules/vite/bin/vite.js'), 'build', '--logLevel', 'error');
}

async function checkInstallation(project, address) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module", "private": true }');
  runIn(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', address);

  const summary = JSON.parse(runIn(project, BIN, 'run', 'orszag-tang', '--backend', 'gpu', '--json', ...SMALL));
  assert.deepEqual([summary.backend, summary.time], ['gpu', 0.05]);
  await checkApp(project);
  checkPage(project);

  writeFileSync(join(project, 'program.ts'), PROGRAM);
  const compiler = join(checkout, 'node_modules/typescript/bin/tsc');
  runIn(project, process.execPath, compiler, '--strict', '--module', 'nodenext', '--target', 'es2023', 'program.ts');
  assert.ok(Number(runIn(project, process.execPath, 'program.js')) > 0);
  console.log(`${address} runs a case on ${summary.adapter}, serves the app, goes into a page, and has its types.`);
}

const folder = mkdtempSync(join(tmpdir(), 'activeflux-install-'));
try {
  runIn(checkout, 'npm', 'pack', '--silent', '--pack-destination', folder);
  await checkInstallation(join(folder, 'from pack'), join(folder, readdirSync(folder)[0]));
  await checkInstallation(join(folder, 'from git'), `git+${pathToFileURL(checkout).href.replace(/\/$/, '')}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
