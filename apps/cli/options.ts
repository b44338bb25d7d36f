import { basename, extname } from 'node:path';
import { Option, type Command } from 'commander';
import type { Admission, Case } from '../../src/case/check.js';
import { parseAssignment, type Overrides } from '../../src/case/source.js';
import { BACKEND_CHOICES } from '../../src/node/host.js';
import { loadCase } from '../../src/node/load-case.js';

export interface CaseOptions {
  readonly set?: readonly string[];
  readonly json?: boolean;
}

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** A command that takes a case, changes to it, and `--json`. */
export function caseCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<case>', 'a case file, or the name of a built-in case')
    .option('--set <key=value>', "change a key, as in --set 'mesh.cells=[64,64]' (repeatable)", collect)
    .option('--json', 'print one JSON document');
}

export function withHostOptions(command: Command): Command {
  const meaning = 'auto: a hardware GPU, else the sooner of a software driver and the f64 reference (cpu)';
  return command
    .addOption(new Option('--backend <name>', meaning).choices(BACKEND_CHOICES).default('auto'))
    .option('--browser', 'solve in headless Chrome, on its adapter')
    .option('--device <name>', 'the adapter to run on: its number in `activeflux devices`, or a part of its name')
    .option(
      '--threads <count>',
      'the threads of the reference (default: all cores, if the case is large enough)',
      Number,
    );
}

/** In the order given, so that a later change wins. */
export function overridesOf({ set = [] }: CaseOptions): Overrides {
  const changes = set.map(parseAssignment);
  return Object.fromEntries(changes.filter(([key], k) => changes.findLastIndex(([other]) => other === key) === k));
}

export const caseOf = (fileOrName: string, options: CaseOptions, admit?: Admission): Case =>
  loadCase(fileOrName, overridesOf(options), admit);

/** What the default folder of a case is called. */
export const stemOf = (fileOrName: string): string => basename(fileOrName, extname(fileOrName));

export const notice = (message: string): void => console.error(message);

export function printWarnings({ warnings }: Case): void {
  for (const warning of warnings) notice(`warning: ${warning}`);
}
