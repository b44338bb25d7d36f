import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { BUILT_IN_NAMES, builtInSource } from '../case/catalogue.js';
import { checkCase, type Case } from '../case/check.js';
import { MOST_CASE_BYTES, sourceOf, tooLarge, type CaseSource, type Overrides } from '../case/source.js';
import { InputError, suggest } from '../errors.js';
import { cannotRead, causeOf } from './files.js';

const MOST_MESH_BYTES = 2 ** 29 - 2 ** 10;

const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory();

function readMeshFile(casePath: string, path: string): Uint8Array {
  const refuse = (problem: string): never => {
    throw new InputError(problem, ['mesh', 'file']);
  };
  // A case from Windows has backslashes.
  const [asWritten, withSlashes] = [path, path.replaceAll('\\', '/')].map((form) => resolve(dirname(casePath), form));
  const full = isFile(asWritten) ? asWritten : withSlashes;
  if (!isFile(full) || !statSync(full).isFile()) refuse(`there is no file ${asWritten}. Paths start at the case file.`);
  if (statSync(full).size > MOST_MESH_BYTES) refuse(`${full} is larger than the limit of 512 MiB.`);
  try {
    return readFileSync(full);
  } catch (error) {
    return refuse(`${full} cannot be read: ${causeOf(error)}.`);
  }
}

export function loadSource(fileOrName: string): CaseSource {
  if (!isFile(fileOrName)) {
    if (BUILT_IN_NAMES.includes(fileOrName)) return builtInSource(fileOrName);
    const advice = suggest(fileOrName.replace(/\.ya?ml$/, ''), BUILT_IN_NAMES) || '`activeflux list` shows those.';
    throw new InputError(`"${fileOrName}" is no file and no built-in case. ${advice}`);
  }
  if (statSync(fileOrName).size > 2 * MOST_CASE_BYTES) throw tooLarge(fileOrName);
  try {
    return sourceOf(fileOrName, readFileSync(fileOrName), (path) => readMeshFile(fileOrName, path));
  } catch (error) {
    throw cannotRead(fileOrName, error);
  }
}

/** Checks a case file, or a built-in case by its name. */
export function loadCase(fileOrName: string, overrides?: Overrides): Case {
  return checkCase(loadSource(fileOrName), overrides);
}
