import { mkdir } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { BenchContext, Figure, Section } from '../../../bench/section.js';
import { SECTIONS } from '../../../bench/table.js';
import { InputError, suggest } from '../../../src/errors.js';
import { encodePng } from '../../../src/io/picture/picture.js';
import { openGpu } from '../../../src/node/dawn.js';
import { cannotWrite, writeWhole } from '../../../src/node/files.js';
import { notice } from '../options.js';
import { formatTable, printJson } from '../table.js';

interface BenchOptions {
  readonly full?: boolean;
  readonly athena?: string;
  readonly out: string;
  readonly json?: boolean;
}

const NAMES = SECTIONS.map((section) => section.name);

function chooseSections(names: readonly string[], { full, athena }: BenchOptions): Section[] {
  if (names.length === 0) return SECTIONS.filter(({ name, isQuick }) => (name === 'race' ? athena : full || isQuick));
  return names.map((name) => {
    if (!NAMES.includes(name)) throw new InputError(`There is no section "${name}". ${suggest(name, NAMES)}`);
    return SECTIONS[NAMES.indexOf(name)];
  });
}

const judged = ({ target, ...figure }: Figure) => ({
  ...figure,
  target: target?.text,
  met: target?.holds?.(figure.measured),
});

function table(figures: readonly ReturnType<typeof judged>[]): string {
  return formatTable(
    figures.map(({ what, measured, spread, unit, target, met }) => [
      `  ${what}`,
      measured,
      spread === undefined ? '' : `± ${Math.round(100 * spread)}%`,
      unit,
      target && `target ${target}: ${met ? 'met' : 'MISSED'}`,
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
    .option('--out <dir>', 'where pictures go', join('runs', 'bench'))
    .option('--json', 'print one JSON document')
    .action(async (names: string[], options: BenchOptions) => {
      const sections = chooseSections(names, options);
      const context: BenchContext = {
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
      for (const { name, summary, figures } of sections) {
        print(`\n${name}: ${summary}`);
        results[name] = [];
        for await (const figure of figures(context)) results[name].push(judged(figure));
        print(table(results[name]));
      }
      if (options.json) printJson({ ...machine, sections: results });
    });
}
