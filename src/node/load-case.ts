import { readFileSync, statSync } from 'node:fs';
import { BUILT_IN_NAMES, builtInSource } from '../case/catalogue.js';
import { checkCase, type Admission, type Case } from '../case/check.js';
import { MOST_CASE_BYTES, sourceOf, tooLarge, type CaseSource, type Overrides } from '../case/source.js';
import { useTiffDecoder } from '../data/formats/geotiff.js';
import { InputError, suggest } from '../errors.js';
import { matchName } from '../spelling.js';
import { cannotRead } from './files.js';
import { isFile, meshFileReader } from './mesh-files.js';
import { decodeTiffInThread } from './tiff-thread.js';

useTiffDecoder(decodeTiffInThread);

export function loadSource(fileOrName: string): CaseSource {
  if (!isFile(fileOrName)) {
    if (matchName(fileOrName, BUILT_IN_NAMES)) return builtInSource(fileOrName);
    const advice = suggest(fileOrName.replace(/\.ya?ml$/i, ''), BUILT_IN_NAMES) || '`activeflux list` shows those.';
    throw new InputError(`"${fileOrName}" is no file and no built-in case. ${advice}`);
  }
  if (statSync(fileOrName).size > 2 * MOST_CASE_BYTES) throw tooLarge(fileOrName);
  try {
    return sourceOf(fileOrName, readFileSync(fileOrName), meshFileReader(fileOrName));
  } catch (error) {
    throw cannotRead(fileOrName, error);
  }
}

/** Checks a case file, or a built-in case by its name. */
export function loadCase(fileOrName: string, overrides?: Overrides, admit?: Admission): Case {
  return checkCase(loadSource(fileOrName), overrides, admit);
}
