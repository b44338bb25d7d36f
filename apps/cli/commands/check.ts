import type { Command } from 'commander';
import { frameTimes } from '../../../src/case/output.js';
import { cellCount } from '../../../src/mesh/geometry.js';
import { formatBytes, memoryNeed } from '../../../src/run/memory.js';
import { gpuObjection } from '../../../src/run/simulation.js';
import { caseCommand, caseOf, printWarnings, type CaseOptions } from '../options.js';
import { formatTable, printJson } from '../table.js';

function describeSettings({ type, ...settings }: Record<string, unknown>): string {
  const plain = Object.entries(settings).filter(([, value]) => typeof value !== 'object' && value !== undefined);
  return [type, ...plain.map(([key, value]) => `${key} ${value}`)].join(', ');
}

export function register(program: Command): void {
  caseCommand(program, 'check', 'check a case without running it, and say what it needs').action(
    (name: string, options: CaseOptions) => {
      const checked = caseOf(name, options);
      const { description, problem, warnings } = checked;
      const objection = gpuObjection(checked);
      const memory = { gpu: objection ? undefined : memoryNeed(checked, 'gpu'), cpu: memoryNeed(checked, 'cpu') };
      const [cells, frames] = [cellCount(problem.mesh), frameTimes(description.output, description.time.end).length];
      printWarnings(checked);
      if (options.json) return printJson({ cells, frames, memory, warnings, case: description });
      const onGpu = memory.gpu === undefined ? '' : `${formatBytes(memory.gpu)} on the GPU, `;
      const rows = [
        ['equation', describeSettings(description.equation)],
        ['mesh', `${problem.mesh.kind}, ${cells} cells`],
        ['scheme', describeSettings(description.scheme)],
        ['output', `${frames} frames up to t = ${description.time.end}; ${description.output.formats.join(', ')}`],
        ['memory', `${onGpu}${formatBytes(memory.cpu)} on the f64 reference${objection ? ` (${objection})` : ''}`],
      ];
      console.log(`${name} is ready to run.\n${formatTable(rows)}`);
    },
  );
}
