import { formatPath, InputError } from '../errors.js';
import { decodeText } from '../text.js';
import { applyOverrides, splitKey, type Overrides } from './overrides.js';
import { readYaml, YamlError, type Yaml } from './read-yaml.js';
import { tidyValues } from './tidy.js';
import { searchDocument, startsWithKeys } from './written-keys.js';

export type { Overrides } from './overrides.js';
export { isMapping } from './tidy.js';

export const MOST_CASE_BYTES = 2 ** 18;

/** Reads a file that a case names. It throws an InputError if there is none. */
export type FileReader = (path: string) => Uint8Array;

export interface CaseSource {
  /** The file name that errors show. */
  readonly name: string;
  readonly text: string;
  readonly readFile?: FileReader;
}

/** The values of a case, and the way back to their lines. */
export interface ParsedCase {
  readonly values: unknown;
  /** Adds the file and the line of the error's key to it. */
  locate(error: InputError): InputError;
}

export const tooLarge = (name: string): InputError =>
  new InputError(`a case may have ${MOST_CASE_BYTES / 1024} KiB of text. If this is a mesh, name it in mesh.file.`).at(
    name,
  );

/** A case from the bytes of its file, in any usual encoding. */
export function sourceOf(name: string, bytes: Uint8Array, readFile?: FileReader): CaseSource {
  try {
    return { name, text: decodeText(bytes), readFile };
  } catch (error) {
    throw error instanceof InputError ? error.at(name) : error;
  }
}

/** Splits `key.path=text`. */
export function splitAssignment(assignment: string): [key: string, text: string] {
  const [, key, text] = /^\s*([^=]*[^=.\s[\]][^=]*)=(.*)$/s.exec(assignment) ?? [];
  if (key) return [key.trim(), text];
  throw new InputError(`"${assignment}" is no assignment. Write key.path=value, as in time.end=0.5.`);
}

/** Reads a value from the command line. It is YAML, in which a formula or a title needs no quotes. */
export function parseValue(key: string, text: string): unknown {
  if (text.trim() === '') throw new InputError(`${key} has no value after =. Give one, or null to remove the key.`);
  const isStructured = /^\s*[[{"'“‘]/.test(text);
  try {
    const { values } = readYaml(text);
    return isStructured || (typeof values !== 'object' && typeof values !== 'string') || /^\s*(null|~)\s*$/.test(text)
      ? values
      : text.trim();
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    if (!isStructured) return text.trim();
    throw new InputError(`the value of ${key} is no valid YAML: ${error.problem}`);
  }
}

export function parseAssignment(assignment: string): [key: string, value: unknown] {
  const [key, text] = splitAssignment(assignment);
  return [key, parseValue(key, text)];
}

function readCaseText({ name, text }: CaseSource): Yaml {
  if (text.length > MOST_CASE_BYTES) throw tooLarge(name);
  try {
    return readYaml(text);
  } catch (error) {
    throw error instanceof YamlError ? error.at(name, error.textLine) : error;
  }
}

export function parseCase(source: CaseSource, overrides: Overrides = {}): ParsedCase {
  const { document, values: written, lineAt } = readCaseText(source);
  const locate = (error: InputError): InputError => {
    const { written: keys, offset } = searchDocument(document, error.path);
    const isWritten = keys.length === error.path.length;
    // An override is to blame for errors inside it, and for the keys that it alone has brought.
    const change = Object.keys(overrides)
      .map(splitKey)
      .find((path) => startsWithKeys(error.path, isWritten ? path : path.slice(0, error.path.length), written));
    if (change) return error.at(`${source.name} (with ${formatPath(change)} set)`);
    return error.at(source.name, lineAt(offset));
  };
  try {
    return { values: tidyValues(applyOverrides(written, overrides)), locate };
  } catch (error) {
    throw error instanceof InputError ? locate(error) : error;
  }
}
