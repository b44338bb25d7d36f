import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { BUILT_IN_NAMES, builtInSource } from '../../../src/case/catalogue.js';
import { checkCase } from '../../../src/case/check.js';
import { InputError } from '../../../src/errors.js';
import { baseName } from '../../../src/io/case-file.js';
import { causeOf } from '../../../src/node/files.js';
import starter from '../starter.yaml?raw';

/** The files of a new case: itself, and beside it the meshes that it names. */
function filesFor(path: string, model?: string): Map<string, Uint8Array> {
  const source = model === undefined ? { name: path, text: starter } : builtInSource(model);
  const meshes = [...checkCase(source).files];
  const text = meshes.reduce((edited, [mesh]) => edited.replaceAll(mesh, baseName(mesh)), source.text);
  const copies = meshes.map(([mesh, bytes]) => [join(dirname(path), baseName(mesh)), bytes] as const);
  const isThere = ([copy, bytes]: (typeof copies)[number]): boolean =>
    existsSync(copy) && readFileSync(copy).equals(bytes);
  return new Map([[path, new TextEncoder().encode(text)], ...copies.filter((copy) => !isThere(copy))]);
}

export function register(program: Command): void {
  program
    .command('new')
    .description('write a case file to edit')
    .argument('<case>', 'a built-in case to copy, or the name of the new file')
    .argument('[file]', 'where the copy of a built-in case goes (default: CASE.yaml)')
    .action((name: string, file?: string) => {
      const wanted = file ?? name;
      const path = /\.ya?ml$/i.test(wanted) ? wanted : `${wanted}.yaml`;
      const model = file !== undefined || BUILT_IN_NAMES.includes(name) ? name : undefined;
      const files = filesFor(path, model);
      const taken = [...files.keys()].find((target) => existsSync(target));
      if (taken) throw new InputError(`${taken} exists already. Choose another name.`);
      try {
        mkdirSync(dirname(path), { recursive: true });
        for (const [target, bytes] of files) writeFileSync(target, bytes, { flag: 'wx' });
      } catch (error) {
        throw new InputError(`${path} cannot be written: ${causeOf(error)}.`);
      }
      const origin = model ? `a copy of ${model}` : 'a starter case';
      const quoted = /^[\w./-]+$/.test(path) ? path : JSON.stringify(path);
      console.log(`Wrote ${[...files.keys()].join(' and ')}, ${origin}. Edit it, then: activeflux run ${quoted}`);
    });
}
