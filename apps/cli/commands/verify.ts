import type { Command } from 'commander';
import { InputError } from '../../../src/errors.js';
import type { Gpu } from '../../../src/gpu/device.js';
import { openGpu } from '../../../src/node/dawn.js';
import { findMethod, METHODS, verify, type Verdict } from '../../../src/verify/verify.js';
import { formatTable, printJson } from '../table.js';

function report(verdicts: readonly Verdict[]): string {
  const notes = [...new Set(verdicts.flatMap(({ note }) => note ?? []))];
  const rows = verdicts.map(({ what, expected, origin, measured, verdict, note }) => {
    return [`  ${what}`, expected, origin, measured, note ? `${verdict} [${notes.indexOf(note) + 1}]` : verdict];
  });
  const [head, ...lines] = formatTable([['', 'expected', 'source', 'measured', 'verdict'], ...rows]).split('\n');
  const grouped = lines.flatMap((line, k) =>
    verdicts[k].check === verdicts[k - 1]?.check ? line : [verdicts[k].check, line],
  );
  const table = [head, ...grouped].join('\n');
  return [table, ...notes.map((note, k) => `[${k + 1}] ${note}`)].join('\n');
}

export function register(program: Command): void {
  program
    .command('verify')
    .description("run a paper's cases and compare with the expected values")
    .argument('[method]', METHODS.map((method) => method.name).join(', '))
    .option('--full', 'also the long runs')
    .option('--only <text>', 'only the checks whose name holds this text')
    .option('--json', 'print one JSON document')
    .action(async (name: string | undefined, options: { full?: boolean; only?: string; json?: boolean }) => {
      let device: Promise<Gpu> | undefined;
      const gpu = (): Promise<Gpu> => (device ??= openGpu());
      const all: Verdict[] = [];
      for (const method of name === undefined ? METHODS : [findMethod(name)]) {
        const verdicts: Verdict[] = [];
        for await (const verdict of verify(method, { full: options.full ?? false, gpu, only: options.only })) {
          if (process.stderr.isTTY && verdict.check !== verdicts.at(-1)?.check) console.error(`  ${verdict.check}`);
          verdicts.push(verdict);
        }
        if (!options.json && verdicts.length > 0) console.log(`${method.name}: ${method.paper}\n${report(verdicts)}\n`);
        all.push(...verdicts);
      }
      if (all.length === 0) throw new InputError('No check matches. Change --only, or add --full.');
      const count = (wanted: Verdict['verdict']): number => all.filter(({ verdict }) => verdict === wanted).length;
      const adapter = (await device)?.name;
      if (options.json) printJson({ adapter, verdicts: all });
      else {
        const tally = `${count('pass')} passed, ${count('MISS')} missed, ${count('not reproducible')} not reproducible`;
        console.log(adapter ? `${tally}. GPU rows ran on ${adapter}.` : `${tally}.`);
      }
      if (count('MISS') > 0) process.exitCode = 1;
    });
}
