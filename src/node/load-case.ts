import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { BUILT_IN_NAMES, builtInSource } from '../case/catalogue.js';
import { checkCase, type Case } from '../case/check.js';
import type { CaseSource, Overrides } from '../case/source.js';
import { InputError, suggest } from '../errors.js';

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

export function loadSource(fileOrName: string): CaseSource {
  if (!isFile(fileOrName)) {
    if (BUILT_IN_NAMES.includes(fileOrName)) return builtInSource(fileOrName);
    throw new InputError(`"${fileOrName}" is no file and no built-in case. ${suggest(fileOrName, BUILT_IN_NAMES)}`);
  }
  const readFile = (path: string): Uint8Array => {
    const full = resolve(dirname(fileOrName), path);
    if (!isFile(full))
      throw new InputError(`there is no file ${full}. Paths start at the case file.`, ['mesh', 'file']);
    return readFileSync(full);
  };
  return { name: fileOrName, text: readFileSync(fileOrName, 'utf8'), readFile };
}

/** Checks a case file, or a built-in case by its name. */
export function loadCase(fileOrName: string, overrides?: Overrides): Case {
  return checkCase(loadSource(fileOrName), overrides);
}
