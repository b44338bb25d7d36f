import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { FileReader } from '../case/source.js';
import { InputError } from '../errors.js';
import { causeOf } from './files.js';

const MOST_MESH_BYTES = 2 ** 29 - 2 ** 10;

export const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory();

/** Reads meshes and data from the disk. Paths start at the case file, or without one at the working folder. */
export function meshFileReader(casePath?: string): FileReader {
  const refuse = (problem: string): never => {
    throw new InputError(problem, casePath ? ['mesh', 'file'] : []);
  };
  const advice = casePath ? ' Paths start at the case file.' : '';
  return (path) => {
    // A case from Windows has backslashes.
    const [asWritten, withSlashes] = [path, path.replaceAll('\\', '/')].map((form) =>
      resolve(dirname(casePath ?? '.'), form),
    );
    const full = isFile(asWritten) ? asWritten : withSlashes;
    if (!isFile(full) || !statSync(full).isFile()) refuse(`there is no file ${asWritten}.${advice}`);
    if (statSync(full).size > MOST_MESH_BYTES) refuse(`${full} is larger than the limit of 512 MiB.`);
    try {
      return readFileSync(full);
    } catch (error) {
      return refuse(`${full} cannot be read: ${causeOf(error)}.`);
    }
  };
}
