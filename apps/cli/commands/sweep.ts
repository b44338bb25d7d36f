import { join } from 'node:path';
import type { Command } from 'commander';
import { checkCase, type Case } from '../../../src/case/check.js';
import { InputError, RunError } from '../../../src/errors.js';
import { FILES } from '../../../src/io/recorder.js';
import { checkHostChoice, OpenHosts } from '../../../src/node/host.js';
import { loadCase, loadSource } from '../../../src/node/load-case.js';
import { runOnHosts } from '../../../src/node/run-case.js';
import { RunFolder } from '../../../src/node/run-folder.js';
import { interruptible } from '../interruption.js';
import { caseCommand, collect, notice, overridesOf, stemOf, withHostOptions, type CaseOptions } from '../options.js';
import { ProgressDisplay } from '../progress.js';
import { planSweep, showValue, type PlannedRun } from '../sweep/plan.js';
import { resultOf, resultsCsv, resultsTable, type Result } from '../sweep/results.js';
import { outcomeOf, prepareRun, type SweepRun } from '../sweep/runs.js';
import { checkSbatchOptions, queuedRuns, submit, waitForQueue, type SlurmOptions } from '../sweep/slurm.js';
import { printJson } from '../table.js';

const RESULTS = 'results.csv';

interface SweepOptions extends CaseOptions, SlurmOptions {
  readonly vary: readonly string[];
  readonly out: string;
  readonly overwrite?: boolean;
  readonly slurm?: boolean;
  readonly wait: boolean;
}

const describe = ({ values }: PlannedRun): string =>
  Object.entries(values)
    .map(([key, value]) => `${key}=${showValue(value)}`)
    .join(' ');

function checkOptions({ slurm, sbatch, jobs, wait }: SweepOptions): void {
  if (!slurm && (sbatch.length > 0 || jobs !== undefined || !wait)) {
    throw new InputError(`${sbatch[0] ?? (wait ? '--jobs' : '--no-wait')} makes sense only with --slurm.`);
  }
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0)) throw new InputError('--jobs takes a whole number.');
  checkSbatchOptions(sbatch);
}

/** Checks every combination, so that no mistake shows hours later, and returns the way to the case of each. */
function checkRuns(name: string, plan: readonly PlannedRun[], options: SweepOptions): (run: PlannedRun) => Case {
  const source = loadSource(name);
  const fixed = Object.entries(overridesOf(options)).filter(([key]) => !Object.hasOwn(plan[0].values, key));
  const caseFor = ({ values }: PlannedRun): Case => checkCase(source, { ...Object.fromEntries(fixed), ...values });
  for (const run of plan) {
    try {
      checkHostChoice(caseFor(run), options);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`in the run with ${describe(run)}: ${error.message}`) : error;
    }
  }
  return caseFor;
}

async function runEach(
  runs: readonly SweepRun[],
  options: SweepOptions,
  signal: AbortSignal,
  open: OpenHosts,
): Promise<void> {
  const { backend, browser, device, threads } = options;
  for (const [k, run] of runs.entries()) {
    signal.throwIfAborted();
    notice(`Run ${k + 1} of ${runs.length}: ${describe(run)}`);
    try {
      const checked = loadCase(join(run.folder, FILES.case));
      await ProgressDisplay.during(({ onProgress, onNotice }) =>
        runOnHosts(
          checked,
          { backend, browser, device, threads, out: run.folder, resume: true, signal, onProgress, onNotice },
          open,
        ),
      );
    } catch (error) {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      notice(`error: ${error.message}`);
      // The device may be what has failed.
      await open.close();
    }
  }
}

function runHere(runs: readonly SweepRun[], options: SweepOptions, signal: AbortSignal): Promise<void> {
  const open = new OpenHosts();
  return runEach(runs, options, signal, open).finally(() => open.close());
}

async function runOnSlurm(runs: readonly SweepRun[], options: SweepOptions, signal: AbortSignal): Promise<void> {
  const queued = await queuedRuns(options.out);
  const names = runs.filter((run) => !queued.has(run.name) && !outcomeOf(run)).map((run) => run.name);
  if (names.length > 0) await submit(options.out, names, options);
  if (options.wait) await waitForQueue(options.out, signal);
}

async function sweep(name: string, options: SweepOptions): Promise<{ results: Result[]; integrals: string[] }> {
  checkOptions(options);
  const plan = planSweep(options.vary);
  const caseFor = checkRuns(name, plan, options);
  const folder = await RunFolder.open(options.out);
  try {
    const runs: SweepRun[] = [];
    for (const run of plan) {
      const checked = caseFor(run);
      runs.push({ ...run, folder: join(options.out, run.name), time: checked.description.time });
      await prepareRun(runs.at(-1)!.folder, checked, options.overwrite);
    }
    const missing = runs.filter((run) => !outcomeOf(run));
    notice(`${missing.length} of ${runs.length} runs are still to do.`);
    const work = (signal: AbortSignal): Promise<void> =>
      (options.slurm ? runOnSlurm : runHere)(missing, options, signal);
    try {
      if (missing.length > 0) await interruptible('The same command continues the sweep.', work);
    } finally {
      await folder.write(RESULTS, resultsCsv(runs.map(resultOf)));
    }
    return { results: runs.map(resultOf), integrals: Object.keys(caseFor(plan[0]).description.output.integrals ?? {}) };
  } finally {
    await folder.close();
  }
}

export function register(program: Command): void {
  withHostOptions(caseCommand(program, 'sweep', 'run a case for every combination of some values'))
    .argument('[sbatch-options...]', 'after --, your own options for sbatch')
    .requiredOption('--vary <key=a,b,c>', 'a key and its values (repeatable)', collect)
    .option('--out <dir>', 'the folder for the runs and results.csv (default: runs/NAME-sweep)')
    .option('--overwrite', 'run every combination anew')
    .option('--slurm', 'submit the runs as a Slurm job array, and wait for it')
    .option('--jobs <count>', 'with --slurm, the most runs at once', Number)
    .option('--no-wait', 'with --slurm, return after submitting')
    .action(async (name: string, sbatch: string[], given: Omit<SweepOptions, 'out'> & { out?: string }) => {
      const options = { ...given, sbatch, out: given.out ?? join('runs', `${stemOf(name)}-sweep`) };
      const { results, integrals } = await sweep(name, options);
      if (options.json) printJson(results);
      else console.log(`${resultsTable(results, integrals)}\nEvery figure is in ${join(options.out, RESULTS)}.`);
      const count = (wanted: Result['status']): number => results.filter(({ status }) => status === wanted).length;
      const advice = `The same command continues them${options.slurm ? `; their logs are in ${options.out}` : ''}.`;
      const problems = [
        ...(count('failed') > 0 ? [`${count('failed')} of ${results.length} runs failed.`] : []),
        ...(count('unfinished') > 0 && options.wait
          ? [`${count('unfinished')} of ${results.length} runs are unfinished. ${advice}`]
          : []),
      ];
      if (problems.length > 0) throw new RunError(problems.join(' '));
    });
}
