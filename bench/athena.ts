import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { InputError, RunError } from '../src/errors.js';
import type { Box } from '../src/mesh/mesh.js';

export interface AthenaProblem extends Box {
  /** The name of the program in the folder. */
  readonly program: string;
  readonly gamma: number;
  readonly end: number;
  /** On all four sides; periodic unless given. */
  readonly boundary?: 'outflow';
  readonly parameters?: Readonly<Record<string, number>>;
}

export const ATHENA_MODES = {
  default: { integrator: 'vl2', xorder: '2' },
  PPM: { integrator: 'rk3', xorder: '3' },
  'fourth order': { integrator: 'rk4', xorder: '4' },
} as const;

export type AthenaMode = keyof typeof ATHENA_MODES;

/** The conserved variables by Athena++'s names, row by row. */
export type AthenaTable = Record<string, number[]>;

function inputFile(
  { x, y, gamma, end, boundary, parameters = {} }: AthenaProblem,
  mode: AthenaMode,
  [nx, ny]: readonly number[],
): string {
  const axis = (k: number, cells: number, [low, high]: readonly number[]) => ({
    [`nx${k}`]: cells,
    [`x${k}min`]: low,
    [`x${k}max`]: high,
    [`ix${k}_bc`]: boundary ?? 'periodic',
    [`ox${k}_bc`]: boundary ?? 'periodic',
  });
  const blocks = {
    job: { problem_id: 'race' },
    output1: { file_type: 'tab', variable: 'cons', dt: end, data_format: '%24.16e' },
    time: { cfl_number: 0.4, nlim: -1, tlim: end, ncycle_out: 0, ...ATHENA_MODES[mode] },
    mesh: { ...axis(1, nx, x), ...axis(2, ny, y), ...axis(3, 1, [-0.5, 0.5]) },
    hydro: { gamma },
    problem: parameters,
  };
  const lines = Object.entries(blocks).flatMap(([name, keys]) => [
    `<${name}>`,
    ...Object.entries(keys).map((pair) => pair.join(' = ')),
  ]);
  return `${lines.join('\n')}\n`;
}

async function readTable(path: string): Promise<AthenaTable> {
  const [, header, ...rows] = (await readFile(path, 'utf8')).trim().split('\n');
  const cells = rows.map((row) => row.trim().split(/\s+/).map(Number));
  return Object.fromEntries(
    header
      .slice(1)
      .trim()
      .split(/\s+/)
      .map((name, k) => [name, cells.map((row) => row[k])]),
  );
}

/** One thread, and the time loop alone: a run of no steps shows what the last output costs, which is taken off. */
export async function runAthena(
  folder: string,
  problem: AthenaProblem,
  mode: AthenaMode,
  cells: readonly number[],
): Promise<{ seconds: number; first: AthenaTable; last: AthenaTable }> {
  const program = resolve(folder, problem.program);
  if (!existsSync(program))
    throw new InputError(`There is no ${program}. docs/performance.md lists what the folder holds.`);
  const scratch = await mkdtemp(join(tmpdir(), 'activeflux-race-'));
  const timed = async (...changes: string[]): Promise<number> => {
    const { stdout } = await promisify(execFile)(program, ['-i', 'input', ...changes], { cwd: scratch });
    const found = /cpu time used\s*=\s*(\S+)/.exec(stdout);
    if (!found) throw new RunError(`${program} did not finish: ${stdout.trim().slice(-400)}`);
    return Number(found[1]);
  };
  try {
    await writeFile(join(scratch, 'input'), inputFile(problem, mode, cells));
    const overhead = await timed('time/nlim=0');
    const seconds = (await timed()) - overhead;
    const tables = (await readdir(scratch)).filter((name) => name.endsWith('.tab')).toSorted();
    return {
      seconds,
      first: await readTable(join(scratch, tables[0])),
      last: await readTable(join(scratch, tables.at(-1)!)),
    };
  } finally {
    await rm(scratch, { recursive: true });
  }
}
