import type { Command } from 'commander';
import { InputError, RunError } from '../../../src/errors.js';
import { openGpu } from '../../../src/node/dawn.js';
import { compare } from '../../../src/run/compare.js';
import { assertRunsOnGpu } from '../../../src/run/simulation.js';
import { caseCommand, caseOf, notice, printWarnings, type CaseOptions } from '../options.js';
import { formatRate, ProgressDisplay } from '../progress.js';
import { formatNumber, formatTable, printJson } from '../table.js';

export function register(program: Command): void {
  caseCommand(program, 'compare', 'run a case on the GPU and on the f64 reference, and show how they differ')
    .option('--tolerance <number>', 'exit 1 if the largest difference is greater', Number)
    .action(async (name: string, options: CaseOptions & { tolerance?: number }) => {
      const { tolerance = Infinity } = options;
      if (!(tolerance >= 0)) throw new InputError('--tolerance takes a number, such as 2e-5.');
      const checked = caseOf(name, options);
      assertRunsOnGpu(checked);
      printWarnings(checked);
      const gpu = await openGpu();
      notice(`Running on ${gpu.name}, then on the f64 reference.`);
      const found = await ProgressDisplay.during((display) => compare(checked, gpu, display)).finally(() =>
        gpu.destroy(),
      );
      if (options.json) printJson(found);
      else {
        for (const { adapter, steps, cells, cellStepsPerSecond } of [found.gpu, found.cpu]) {
          console.log(`${adapter}: ${steps} steps on ${cells} cells, ${formatRate(cellStepsPerSecond)}`);
        }
        const rows = Object.entries(found.differences).map(([key, { largest, mean, x, y }]) => [
          key,
          largest,
          mean,
          x,
          y,
        ]);
        console.log(formatTable([['difference', 'largest', 'mean', 'at x', 'y'], ...rows]));
        console.log(`The largest difference is ${formatNumber(found.largest)}.`);
      }
      if (!(found.largest <= tolerance)) throw new RunError(`The largest difference is above ${tolerance}.`);
    });
}
