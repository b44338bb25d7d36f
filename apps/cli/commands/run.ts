import { join } from 'node:path';
import type { Command } from 'commander';
import type { RunSummary } from '../../../src/io/recorder.js';
import { admissionFor } from '../../../src/node/host.js';
import { runCase, type RunOptions } from '../../../src/node/run-case.js';
import { findLaunch } from '../../../src/node/team/launcher.js';
import { withRanks } from '../../../src/node/team/mpi-run.js';
import { interruptible } from '../interruption.js';
import { caseCommand, caseOf, notice, stemOf, withHostOptions, type CaseOptions } from '../options.js';
import { formatDuration, formatRate, ProgressDisplay } from '../progress.js';
import { formatNumber, formatTable, printJson } from '../table.js';

function report(summary: RunSummary, out: string): string {
  const { time, steps, cells, min, max, errors, limitedFraction, sensorFraction } = summary;
  const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
  const heading = ['', 'min', 'max', ...(errors ? ['L1 error', 'L2 error', 'largest error'] : [])];
  const rows = Object.keys(min).map((name) => [name, min[name], max[name], ...Object.values(errors?.[name] ?? {})]);
  const list = (values: Record<string, number>): string =>
    Object.entries(values)
      .map(([name, value]) => `${name} ${formatNumber(value)}`)
      .join(', ');
  const named = (kind: string, values: object = {}): string[] =>
    Object.entries(values).map(([name, figures]) => `${kind} ${name}: ${list(figures)}.`);
  const residual = `The residual is ${formatNumber(summary.residual ?? 0)}`;
  return [
    `Reached t = ${time} in ${steps} steps on ${cells} cells: ` +
      `${formatDuration(summary.solveSeconds)} of solving, ${formatRate(summary.cellStepsPerSecond)}.`,
    ...(summary.converged === undefined ? [] : [`${residual}: ${summary.converged ? '' : 'NOT '}converged.`]),
    formatTable([heading, ...rows]),
    `Relative change of the totals: ${list(summary.drift)}.`,
    ...(Object.keys(summary.measures).length > 0 ? [`Measures: ${list(summary.measures)}.`] : []),
    ...(Object.keys(summary.integrals).length > 0 ? [`Integrals: ${list(summary.integrals)}.`] : []),
    ...named('Probe', summary.probes),
    ...named('Force on', summary.forces),
    `Limited: ${percent(limitedFraction)} of the cell-steps. Shock sensor: ${percent(sensorFraction)}.`,
    `The results are in ${out}.`,
  ].join('\n');
}

type Options = CaseOptions & Partial<RunOptions> & { readonly mpi?: boolean };

async function run(name: string, options: Options): Promise<void> {
  const checked = caseOf(name, options, admissionFor(options));
  const out = options.out ?? join('runs', stemOf(name));
  const summary = await interruptible(`${out} has a checkpoint: add --resume to continue.`, (signal) =>
    ProgressDisplay.during(({ onProgress, onNotice }) =>
      runCase(checked, { ...options, out, signal, onProgress, onNotice }),
    ),
  );
  if (options.json) printJson(summary);
  else console.log(report(summary, out));
}

export function register(program: Command): void {
  withHostOptions(caseCommand(program, 'run', 'solve a case and write its results'))
    .option('--out <dir>', 'the folder for the results (default: runs/NAME)')
    .option('--resume', "continue from the folder's checkpoint")
    .option('--overwrite', 'replace the run that the folder holds')
    .option('--mpi', 'share the run among the ranks that mpirun or srun has started')
    .action(async (name: string, options: Options) => {
      if (options.mpi) return withRanks({ ...options, onNotice: notice }, (ranks) => run(name, { ...options, ranks }));
      const launch = findLaunch();
      if (launch?.rank === 0)
        notice(
          `warning: ${launch.size} ranks were started without --mpi, so each runs the whole case. Add --mpi to share it.`,
        );
      return run(name, options);
    });
}
