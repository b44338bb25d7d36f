import type { Command } from 'commander';
import { listCases } from '../../../src/case/catalogue.js';
import { formatTable, printJson } from '../table.js';

export function register(program: Command): void {
  program
    .command('list')
    .description('list the built-in cases')
    .option('--json', 'print one JSON document, with descriptions and sources')
    .action((options: { json?: boolean }) => {
      const cases = listCases();
      if (options.json) return printJson(cases);
      const rows = cases
        .toSorted((a, b) => a.equation.localeCompare(b.equation))
        .map(({ name, equation, mesh, title }) => [name, equation, mesh, title]);
      console.log(formatTable([['name', 'equation', 'mesh', 'title'], ...rows]));
    });
}
