import type { Command } from 'commander';
import type { Case } from '../../../src/case/check.js';
import { frameTimes } from '../../../src/case/output.js';
import { cellCount } from '../../../src/mesh/geometry.js';
import { formatBytes, memoryNeed } from '../../../src/run/memory.js';
import { gpuObjection, Simulation } from '../../../src/run/simulation.js';
import { choosesItsStep } from '../../../src/run/step-guard.js';
import { describeStepLimits, stepLimits } from '../../../src/run/step-limits.js';
import { caseCommand, caseOf, printWarnings, type CaseOptions } from '../options.js';
import { formatTable, printJson } from '../table.js';

function describeSettings({ type, ...settings }: Record<string, unknown>): string {
  const plain = Object.entries(settings).filter(([, value]) => typeof value !== 'object' && value !== undefined);
  return [type, ...plain.map(([key, value]) => `${key} ${value}`)].join(', ');
}

const MOST_BYTES_TO_JUDGE = 2 ** 31;

/** Adds the warnings that the start of a run would give of the step, and throws its refusal. */
async function withStepJudged(checked: Case): Promise<Case> {
  if (!choosesItsStep(checked)) return checked;
  const found =
    memoryNeed(checked, 'cpu') > MOST_BYTES_TO_JUDGE
      ? ['The mesh is too large to judge the stability of the step here. A run does so when it starts.']
      : await (await Simulation.create(checked)).takeWarnings();
  return { ...checked, warnings: [...checked.warnings, ...found] };
}

export function register(program: Command): void {
  caseCommand(program, 'check', 'check a case without running it, and say what it needs').action(
    async (name: string, options: CaseOptions) => {
      const checked = await withStepJudged(caseOf(name, options));
      const { description, problem, warnings } = checked;
      const objection = gpuObjection(checked);
      const memory = { gpu: objection ? undefined : memoryNeed(checked, 'gpu'), cpu: memoryNeed(checked, 'cpu') };
      const [cells, frames] = [cellCount(problem.mesh), frameTimes(description.output, description.time.end).length];
      const step = stepLimits(checked);
      printWarnings(checked);
      if (options.json) return printJson({ cells, frames, memory, step, warnings, case: description });
      const onGpu = memory.gpu === undefined ? '' : `${formatBytes(memory.gpu)} on the GPU, `;
      const rows = [
        ['equation', describeSettings(description.equation)],
        ['mesh', `${problem.mesh.kind}, ${cells} cells`],
        ['scheme', describeSettings(description.scheme)],
        ...(step ? [['step', describeStepLimits(step)]] : []),
        ['output', `${frames} frames up to t = ${description.time.end}; ${description.output.formats.join(', ')}`],
        ['memory', `${onGpu}${formatBytes(memory.cpu)} on the f64 reference${objection ? ` (${objection})` : ''}`],
      ];
      console.log(`${name} is ready to run.\n${formatTable(rows)}`);
    },
  );
}
