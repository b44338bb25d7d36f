import { isCollection, isMap, isNode, isScalar, parseDocument, stringify } from 'yaml';

/** Changes to the text of a case that leave the rest of it as the user wrote it. */

const inline = (value: unknown): string =>
  stringify(value, { collectionStyle: 'flow', flowCollectionPadding: !Array.isArray(value), lineWidth: 0 }).trim();

function withValue(text: string, path: readonly string[], value: unknown): string {
  const document = parseDocument(text);
  const root = document.contents;
  if (document.errors.length > 0 || !isMap(root)) throw new Error('Mend the text of the case first.');
  const old = document.getIn(path, true);
  if (isNode(old) && old.range && old.range[1] > old.range[0] && (!isCollection(old) || old.flow)) {
    return text.slice(0, old.range[0]) + inline(value) + text.slice(old.range[1]);
  }
  const time = root.items.find(({ key }) => isScalar(key) && key.value === 'time')?.key;
  if (old === undefined && path.length === 1 && !root.flow && isNode(time) && text[time.range[0] - 1] === '\n') {
    return `${text.slice(0, time.range[0])}${path[0]}: ${inline(value)}\n${text.slice(time.range[0])}`;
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
  const scheme = parseDocument(text).get('scheme');
  const keys = isMap(scheme) ? scheme.toJSON() : { type: scheme ?? undefined };
  return withValue(text, ['scheme'], { ...keys, limiter });
}

export function withEnd(text: string, end: number): string {
  return withValue(text, ['time', 'end'], end);
}
