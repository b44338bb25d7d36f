import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { FileReader } from '../case/source.js';
import { InputError, type KeyPath } from '../errors.js';

/** Node reads no larger file in one piece. */
const LARGEST_MESH_FILE = 2 ** 31 - 1;

/** Reads mesh files from the disk, with paths that start at `folder`. Errors are blamed on `key`. */
export function meshFileReader(folder: string, key: KeyPath = []): FileReader {
  return (path) => {
    const full = resolve(folder, path);
    let problem: string;
    try {
      const status = statSync(full);
      if (status.isFile() && status.size <= LARGEST_MESH_FILE) return readFileSync(full);
      problem = status.isFile()
        ? `${full} is larger than 2 GiB. Save it as binary, or with fewer cells.`
        : `${full} is not a file.`;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const advice = key.length > 0 ? ' Paths start at the case file.' : '';
      problem = code === 'ENOENT' ? `there is no file ${full}.${advice}` : `${full} cannot be read (${code}).`;
    }
    throw new InputError(problem, key);
  };
}
