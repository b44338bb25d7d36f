import { parse } from 'yaml';
import { InputError, suggest } from '../errors.js';
import { matchName } from '../spelling.js';
import { checkCase, type Case } from './check.js';
import type { CaseSource, Overrides } from './source.js';

const FILES = import.meta.glob<string>('../../cases/**/*.{yaml,msh}', {
  eager: true,
  query: '?raw',
  import: 'default',
});

const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const TEXTS = new Map(Object.entries(FILES).map(([path, text]) => [baseName(path), text]));

export const BUILT_IN_NAMES: readonly string[] = [...TEXTS.keys()]
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => name.slice(0, -'.yaml'.length))
  .toSorted();

export interface CatalogueEntry {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly reference: string;
  readonly equation: string;
  readonly mesh: string;
}

/** A mesh that ships with the built-in cases, by the last part of its path. */
export function builtInFile(path: string): Uint8Array | undefined {
  const text = TEXTS.get(baseName(path));
  return text === undefined ? undefined : new TextEncoder().encode(text);
}

export function builtInSource(typed: string): CaseSource {
  const name = matchName(typed, BUILT_IN_NAMES) ?? typed;
  const text = TEXTS.get(`${name}.yaml`);
  if (text === undefined) {
    throw new InputError(`There is no built-in case "${name}". ${suggest(name, BUILT_IN_NAMES)}`.trim());
  }
  const readFile = (path: string): Uint8Array => {
    const bytes = builtInFile(path);
    if (!bytes) throw new InputError(`no mesh ${path} ships with the built-in cases.`, ['mesh', 'file']);
    return bytes;
  };
  return { name, text, readFile };
}

export function builtInCase(name: string, overrides?: Overrides): Case {
  return checkCase(builtInSource(name), overrides);
}

export function listCases(): CatalogueEntry[] {
  return BUILT_IN_NAMES.map((name) => {
    const { title, description, reference, equation, mesh } = parse(builtInSource(name).text);
    return { name, title, description, reference, equation: equation.type ?? equation, mesh: mesh.type ?? 'file' };
  });
}
