import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { InputError, RunError } from '../../../src/errors.js';
import { FILES } from '../../../src/io/recorder.js';
import { writeWhole } from '../../../src/node/files.js';
import type { HostChoice } from '../../../src/node/host.js';
import { packageFile } from '../../../src/node/package-file.js';
import { notice } from '../options.js';

const SCRIPT = 'job.sh';
/** A line per submitted array: its number, then the run of each task. */
const SUBMISSIONS = 'slurm-jobs.txt';
const POLL_SECONDS = { first: 1, most: 30 };
const MOST_FAILED_POLLS = 20;

export interface SlurmOptions extends HostChoice {
  /** The most tasks that may run at once. */
  readonly jobs?: number;
  /** The user's own options, which go before those in the script. */
  readonly sbatch: readonly string[];
}

const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** Task k continues run k. Shortly before its time is up, it takes a checkpoint and goes back into the queue. */
export function jobScript(
  folder: string,
  runs: readonly string[],
  { jobs, backend = 'auto', browser, device, threads }: SlurmOptions,
): string {
  const program = [process.execPath, packageFile('bin/activeflux.js')].map(quote).join(' ');
  const host = [
    `--backend ${backend}`,
    ...(browser ? ['--browser'] : []),
    ...(device === undefined ? [] : [`--device ${quote(device)}`]),
    ...(threads === undefined ? [] : [`--threads ${threads}`]),
  ];
  return `#!/bin/bash
#SBATCH --job-name=activeflux
#SBATCH --array=0-${runs.length - 1}${jobs ? `%${jobs}` : ''}
#SBATCH --output=slurm-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@120

runs=(
${runs.map((name) => `  ${quote(name)}`).join('\n')}
)
run=${quote(resolve(folder))}/\${runs[$SLURM_ARRAY_TASK_ID]}
echo "$run"

${program} run "$run/${FILES.case}" --out "$run" --resume ${host.join(' ')} &
solver=$!
out_of_time=
trap 'out_of_time=yes; kill -TERM $solver' USR1
trap 'kill -TERM $solver' TERM
# A signal ends a wait early, while the checkpoint is still being written.
while wait $solver; status=$?; kill -0 $solver 2>/dev/null; do :; done

if [ -n "$out_of_time" ] && [ $status -gt 128 ]; then
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit $status
`;
}

async function call(
  command: string,
  words: readonly string[],
  cwd: string,
  Failure: new (message: string) => Error,
): Promise<string> {
  try {
    return (await promisify(execFile)(command, words, { cwd, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT')
      throw new InputError(`${command} is not on the PATH. Use --slurm on a cluster's login node.`);
    throw new Failure(`${command} failed: ${stderr?.trim() || message}`);
  }
}

function submissions(folder: string): string {
  return existsSync(join(folder, SUBMISSIONS)) ? readFileSync(join(folder, SUBMISSIONS), 'utf8') : '';
}

/** The runs of this sweep that Slurm has in its queue, waiting or running. */
export async function queuedRuns(folder: string): Promise<Set<string>> {
  if (submissions(folder) === '') return new Set();
  const words = ['--noheader', '--array', '--format=%F %K', `--user=${userInfo().uid}`];
  const tasks = new Set((await call('squeue', words, folder, RunError)).split('\n').map((line) => line.trim()));
  const arrays = submissions(folder)
    .split('\n')
    .map((line) => line.split(' '));
  return new Set(arrays.flatMap(([job, ...runs]) => runs.filter((_, task) => tasks.has(`${job} ${task}`))));
}

export function checkSbatchOptions(options: readonly string[]): void {
  const own = options.find((option) => /^(-a|--array|--wrap)/.test(option));
  if (own) throw new InputError(`The sweep sets ${own} itself. --jobs limits how many tasks run at once.`);
}

export async function submit(folder: string, runs: readonly string[], options: SlurmOptions): Promise<void> {
  await writeWhole(join(folder, SCRIPT), [jobScript(folder, runs, options)]);
  const answer = await call('sbatch', ['--parsable', ...options.sbatch, SCRIPT], folder, InputError);
  const job = /^\d+/m.exec(answer)?.[0];
  if (!job) throw new RunError(`sbatch submitted no job. ${answer}`.trim());
  await writeWhole(join(folder, SUBMISSIONS), [submissions(folder), `${job} ${runs.join(' ')}\n`]);
  notice(`Submitted ${runs.length} ${runs.length === 1 ? 'run' : 'runs'} as the job array ${job}.`);
}

/** Returns when the queue holds no run of the sweep. A controller that is busy for a while is no failure. */
export async function waitForQueue(folder: string, signal: AbortSignal): Promise<void> {
  let [seconds, failures, lastCount] = [POLL_SECONDS.first, 0, 0];
  for (;;) {
    try {
      const { size } = await queuedRuns(folder);
      if (size === 0) return;
      if (size !== lastCount) notice(`Waiting for ${size} in the queue. Ctrl-C stops the waiting, and not the jobs.`);
      [failures, lastCount] = [0, size];
    } catch (error) {
      if (++failures > MOST_FAILED_POLLS) throw error;
    }
    await sleep(1000 * seconds, undefined, { signal }).catch(() => signal.throwIfAborted());
    seconds = Math.min(1.2 * seconds, POLL_SECONDS.most);
  }
}
