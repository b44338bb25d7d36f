import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { stringify } from 'yaml';
import { runCommandLine } from '../../apps/cli/program.js';

/** A new folder that goes when the test ends. Its name has what a careless quoting would trip over. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "activeflux's $test é "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the command line in this process. */
export async function cli(...words) {
  const printed = { log: [], error: [] };
  const spies = Object.keys(printed).map((name) =>
    vi.spyOn(console, name).mockImplementation((text) => printed[name].push(text)),
  );
  spies.push(vi.spyOn(process.stderr, 'write').mockImplementation((text) => printed.error.push(text) > 0));
  try {
    await runCommandLine(words);
    return { status: process.exitCode ?? 0, out: printed.log.join('\n'), err: printed.error.join('\n') };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

export function writeCase(values, folder = scratchFolder()) {
  const file = join(folder, 'my case.yaml');
  writeFileSync(file, typeof values === 'string' ? values : stringify(values));
  return { file, folder, out: join(folder, 'out') };
}

export const readText = (...path) => readFileSync(join(...path), 'utf8');
export const readSummary = (out) => JSON.parse(readText(out, 'summary.json'));

/** The rows of a table of numbers, each by column name. */
export function readCsv(...path) {
  const [names, ...rows] = readText(...path)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, k) => [name, Number(row[k])])));
}

export function listedFrames(out) {
  const rows = readText(out, 'solution.pvd').matchAll(/timestep="(.*?)".*?file="(.*?)"/g);
  return [...rows].map(([, time, file]) => ({ time: Number(time), file }));
}

/** Every file of a folder with its contents, to show that nothing has changed. */
export function snapshot(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'base64')]));
}

/** A density wave that drifts through a periodic box. */
export const WAVE = {
  title: 'A drifting wave',
  equation: { type: 'euler', gamma: 1.4 },
  mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [8, 6] },
  define: { wave: '1 + 0.2*sin(2*pi*(x + y - 1.5*t))' },
  initial: { rho: 'wave', u: 1, v: 0.5, p: 1 },
  exact: { rho: 'wave', u: 1, v: 0.5, p: 1 },
  boundaries: { default: 'periodic' },
  scheme: { limiter: 'none' },
  time: { end: 0.1 },
  output: { formats: ['vtk', 'csv'] },
};

export const TUBE = {
  equation: 'euler',
  mesh: { type: 'line', x: [0, 1], cells: 40 },
  initial: { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' },
  boundaries: 'wall',
  time: { end: 0.1 },
  output: { formats: ['vtk', 'csv'] },
};

/** A unit square of two triangles, in Gmsh's format 2.2. */
export const SQUARE_MESH = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
$EndNodes
$Elements
6
1 1 2 1 1 1 2
2 1 2 1 1 2 3
3 1 2 1 1 3 4
4 1 2 1 1 4 1
5 2 2 2 1 1 2 3
6 2 2 2 1 1 3 4
$EndElements
`;
