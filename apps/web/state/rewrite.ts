import { isCollection, isMap, isNode, parseDocument, stringify, type Document } from 'yaml';
import { readYaml } from '../../../src/case/read-yaml.js';
import { findKey, searchDocument } from '../../../src/case/written-keys.js';

/** Changes to the text of a case that leave the rest of it as the user wrote it. */

const inline = (value: unknown): string =>
  stringify(value, { collectionStyle: 'flow', flowCollectionPadding: !Array.isArray(value), lineWidth: 0 }).trim();

/** A text that YAML alone would misread, with tabs or a Markdown fence, is changed in its tidied form. */
function readText(written: string): { text: string; document: Document } {
  try {
    const tidied = readYaml(written);
    const document = parseDocument(written, { merge: true });
    const isSame = document.errors.length === 0 && JSON.stringify(document) === JSON.stringify(tidied.values);
    if (isMap(tidied.document.contents)) return isSame ? { text: written, document } : tidied;
  } catch {
    // The editor shows what is wrong.
  }
  throw new Error('Mend the text of the case first.');
}

/** A path of plain keys, as the document spells it. */
function asWritten(document: Document, path: readonly string[]): (string | number)[] {
  const { written } = searchDocument(document, path);
  return [...written, ...path.slice(written.length)];
}

function withValue(written: string, plainPath: readonly string[], value: unknown): string {
  const { text, document } = readText(written);
  const path = asWritten(document, plainPath);
  const old = document.getIn(path, true);
  if (isNode(old) && old.range && old.range[1] > old.range[0] && (!isCollection(old) || old.flow)) {
    return text.slice(0, old.range[0]) + inline(value) + text.slice(old.range[1]);
  }
  const { written: time, offset } = searchDocument(document, ['time']);
  const isBlock = isMap(document.contents) && !document.contents.flow;
  if (old === undefined && path.length === 1 && isBlock && time.length > 0 && text[offset - 1] === '\n') {
    return `${text.slice(0, offset)}${path[0]}: ${inline(value)}\n${text.slice(offset)}`;
  }
  document.setIn(path, document.createNode(value, { flow: true }));
  return document.toString({ lineWidth: 0 });
}

export function withCells(text: string, cells: readonly number[]): string {
  return withValue(text, ['mesh', 'cells'], cells.length === 1 ? cells[0] : cells);
}

/** The keys of one scheme seldom suit another, so none are kept. */
export function withScheme(text: string, scheme: { type: string; order: number }): string {
  return withValue(text, ['scheme'], scheme);
}

export function withLimiter(text: string, limiter: string): string {
  const { document } = readText(text);
  const scheme = document.getIn(asWritten(document, ['scheme']));
  const keys = isMap(scheme) ? scheme.toJSON() : { type: scheme ?? undefined };
  return withValue(text, ['scheme'], {
    ...keys,
    [findKey(Object.keys(keys), 'limiter', ['scheme']) ?? 'limiter']: limiter,
  });
}

export function withEnd(text: string, end: number): string {
  return withValue(text, ['time', 'end'], end);
}
