import type { Command } from 'commander';
import { caseJsonSchema } from '../../../src/case/json-schema.js';
import { keyReference } from '../../../src/case/key-reference.js';
import { printJson } from '../table.js';

export function register(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of case files, for editors')
    .option('--markdown', 'print a table of every key instead')
    .action(({ markdown }: { markdown?: boolean }) =>
      markdown ? console.log(keyReference()) : printJson(caseJsonSchema()),
    );
}
