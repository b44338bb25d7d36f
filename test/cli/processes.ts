import { execFileSync, spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { fileSource } from '../../src/node/files.js';
import { packageFile } from '../../src/node/package-file.js';

/** `launcher` is a command that runs the rest of its line. */
export function start(words, launcher = [], options = {}) {
  const [program, ...rest] = [...launcher, process.execPath, packageFile('bin/activeflux.js'), ...words];
  const child = spawn(program, rest, options);
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { out: '', err: '' };
  child.stdout.on('data', (text) => (printed.out += text));
  child.stderr.on('data', (text) => (printed.err += text));
  const ended = new Promise((done) => child.on('close', (status, signal) => done({ status, signal, ...printed })));
  return { child, ended };
}

/** A process and all that descend from it, as a scheduler signals them. */
export function familyOf(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' }).trim().split('\n');
  const pairs = rows.map((row) => row.trim().split(/\s+/).map(Number));
  const from = (parent) => [parent, ...pairs.filter(([, ppid]) => ppid === parent).flatMap(([child]) => from(child))];
  return from(pid);
}

export async function checkpointTime(out) {
  return (await Checkpoint.open(await fileSource(join(out, 'checkpoint.afc')))).header.time;
}
export const checkpointStamp = (out) => statSync(join(out, 'checkpoint.afc'), { throwIfNoEntry: false })?.mtimeMs;
