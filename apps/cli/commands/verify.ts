import type { Command } from 'commander';
import { InputError } from '../../../src/errors.js';
import type { Gpu } from '../../../src/gpu/device.js';
import { openGpu } from '../../../src/node/dawn.js';
import type { Method } from '../../../src/verify/method.js';
import { findMethod, METHODS, verify, type Verdict } from '../../../src/verify/verify.js';
import { formatTable, printJson } from '../table.js';

const HEAD = ['', 'expected', 'source', 'measured', 'verdict'];
const LEAST_WIDTHS = [58, 20, 14, 10];

/** Prints each check as it ends, so that a long run shows its progress and an interrupted one loses nothing. */
async function* printing(method: Method, checks: AsyncIterable<Verdict[]>): AsyncIterable<Verdict[]> {
  const notes: string[] = [];
  const mark = (note: string): string => `[${notes.includes(note) ? notes.indexOf(note) + 1 : notes.push(note)}]`;
  let isOpen = false;
  for await (const verdicts of checks) {
    if (!isOpen) console.log(`${method.name}: ${method.paper}\n${formatTable([HEAD], LEAST_WIDTHS)}`);
    isOpen = true;
    const rows = verdicts.map(({ what, expected, origin, measured, verdict, note }) => {
      return [`  ${what}`, expected, origin, measured, note ? `${verdict} ${mark(note)}` : verdict];
    });
    console.log(`${verdicts[0].check}\n${formatTable(rows, LEAST_WIDTHS)}`);
    yield verdicts;
  }
  if (isOpen) console.log(notes.map((note) => `${mark(note)} ${note}\n`).join(''));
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
        const checks = verify(method, { full: options.full ?? false, gpu, only: options.only });
        for await (const verdicts of options.json ? checks : printing(method, checks)) all.push(...verdicts);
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
