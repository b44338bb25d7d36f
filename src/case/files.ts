import { InputError } from '../errors.js';
import type { CaseSource, FileReader } from './source.js';

/** The files that a case names. Wherever it goes, they go with it under their base names. */

export const baseName = (path: string): string => path.replace(/^.*[\\/]/, '');

const isSame = (a: Uint8Array, b: Uint8Array): boolean => a.length === b.length && a.every((byte, k) => byte === b[k]);

/** A reader that enters each file in `files`. */
export function recordingReader({ readFile }: CaseSource, files: Map<string, Uint8Array>): FileReader {
  return (path) => {
    if (!readFile)
      throw new InputError(`${path} cannot be read here: the case was given as text alone.`, ['mesh', 'file']);
    const bytes = files.get(path) ?? readFile(path);
    for (const [other, contents] of files) {
      if (other === path || baseName(other).toLowerCase() !== baseName(path).toLowerCase() || isSame(bytes, contents))
        continue;
      throw new InputError(
        `${other} and ${path} have the same name, and a run keeps its copies in one folder. Rename one.`,
      );
    }
    files.set(path, bytes);
    return bytes;
  };
}

interface Naming {
  readonly data?: Readonly<Record<string, { readonly file: string }>>;
  readonly initial?: unknown;
}

/** The sections of a case with something else in place of each path, but for that of the mesh. */
export function withDataPaths(
  { description: { data, initial }, files }: { description: Naming; files: ReadonlyMap<string, unknown> },
  change: (path: string) => string,
): Pick<Naming, 'data' | 'initial'> {
  const entries = Object.entries(data ?? {}).map(([name, keys]) => [name, { ...keys, file: change(keys.file) }]);
  const { from } = (initial ?? {}) as { from?: unknown };
  return {
    data: data && Object.fromEntries(entries),
    initial: files.has(from as string) ? { ...(initial as object), from: change(from as string) } : initial,
  };
}
