import { mkdir } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { CARDS } from '../../../bench/registers/cards.js';
import type { BenchContext, Figure, Section } from '../../../bench/section.js';
import { SECTIONS } from '../../../bench/table.js';
import { InputError, suggest } from '../../../src/errors.js';
import { encodePng } from '../../../src/io/picture/picture.js';
import { openGpu } from '../../../src/node/dawn.js';
import { cannotWrite, writeWhole } from '../../../src/node/files.js';
import { caseOf, collect, notice, type CaseOptions } from '../options.js';
import { formatNumber, formatTable, printJson } from '../table.js';

interface BenchOptions extends CaseOptions {
  readonly case?: string;
  readonly card: string;
  readonly full?: boolean;
  readonly athena?: string;
  readonly out: string;
}

const NAMES = SECTIONS.map((section) => section.name);

function chooseSections(names: readonly string[], { full, athena }: BenchOptions): Section[] {
  if (names.length === 0) return SECTIONS.filter(({ name, isQuick }) => (name === 'race' ? athena : full || isQuick));
  return names.map((name) => {
    if (!NAMES.includes(name)) throw new InputError(`There is no section "${name}". ${suggest(name, NAMES)}`);
    return SECTIONS[NAMES.indexOf(name)];
  });
}

function checkCaseOptions(sections: readonly Section[], options: BenchOptions): void {
  if (options.set && !options.case) throw new InputError('--set changes a case. Name one with --case.');
  if (!options.case || sections.every(({ takesCase }) => takesCase)) return;
  const names = SECTIONS.filter(({ takesCase }) => takesCase).map(({ name }) => name);
  throw new InputError(`--case goes with the sections ${names.join(' and ')} only. Name those.`);
}

const judged = ({ target, ...figure }: Figure) => ({
  ...figure,
  target: target?.text,
  met: target?.holds?.(figure.measured),
});

function table(figures: readonly ReturnType<typeof judged>[]): string {
  return formatTable(
    figures.map(({ what, measured, spread, unit, target, met, details = {} }) => [
      `  ${what}`,
      measured,
      spread === undefined ? '' : `± ${Math.round(100 * spread)}%`,
      unit,
      target && `target ${target}: ${met ? 'met' : 'MISSED'}`,
      ...Object.entries(details).map(([name, value]) => `${name} ${formatNumber(value)}`),
    ]),
  );
}

export function register(program: Command): void {
  program
    .command('bench')
    .description('measure speed and memory on this machine')
    .argument('[sections...]', NAMES.join(', '))
    .option('--full', 'every section, and grids up to 2048²')
    .option('--athena <dir>', "a folder of Athena++'s programs, for the race")
    .option('--case <case>', 'for kernels and registers, a case file or a built-in case in place of their own')
    .option('--set <key=value>', 'change a key of that case (repeatable)', collect)
    .addOption(
      new Option('--card <chip>', 'the card that registers compiles for').choices(Object.keys(CARDS)).default('navi21'),
    )
    .option('--out <dir>', 'where pictures go', join('runs', 'bench'))
    .option('--json', 'print one JSON document')
    .action(async (names: string[], options: BenchOptions) => {
      const sections = chooseSections(names, options);
      checkCaseOptions(sections, options);
      const context: BenchContext = {
        checked: options.case === undefined ? undefined : caseOf(options.case, options),
        card: options.card,
        gpu: await openGpu(),
        full: options.full ?? false,
        athena: options.athena,
        async savePicture(name, picture) {
          const path = join(options.out, `${name}.png`);
          await mkdir(options.out, { recursive: true }).catch((error) => Promise.reject(cannotWrite(path, error)));
          await writeWhole(path, [encodePng(picture)]);
          notice(`Wrote ${path}.`);
        },
      };
      const machine = { adapter: context.gpu.name, processor: `${cpus()[0]?.model}, ${availableParallelism()} cores` };
      const print = options.json ? notice : console.log;
      print(`Adapter of Dawn: ${machine.adapter}. Processor: ${machine.processor}.`);
      const results: Record<string, ReturnType<typeof judged>[]> = {};
      const skipped: Record<string, string> = {};
      for (const { name, summary, objection, figures } of sections) {
        print(`\n${name}: ${summary}`);
        const reason = objection?.();
        if (reason) {
          print(`  Skipped: ${(skipped[name] = reason)}.`);
          continue;
        }
        results[name] = [];
        for await (const figure of figures(context)) results[name].push(judged(figure));
        print(table(results[name]));
      }
      if (options.json) printJson({ ...machine, sections: results, skipped });
    });
}
