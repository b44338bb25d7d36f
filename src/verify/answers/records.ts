import BUILT_IN from '../../../cases/recorded-answers.jsonl?raw';
import type { Run } from '../method.js';
import type { Answer } from './answer.js';

/** One line of cases/recorded-answers.jsonl. */
export interface RecordedAnswer extends Answer {
  readonly method: string;
  readonly check: string;
  /** The case, its overrides, the back end, and whether it stopped before its end. */
  readonly run: string;
  /** Whether only `--full` makes this run. */
  readonly full: boolean;
}

/** Holds the text of the records. With `write`, they are recorded anew. */
export interface RecordStore {
  read(): string;
  write?(text: string): void;
}

export const BUILT_IN_RECORDS: RecordStore = { read: () => BUILT_IN };

export function nameOfRun({ checked: { source, overrides, description }, summary }: Run): string {
  const settings = Object.entries(overrides).map(
    ([key, value]) => `${key}=${JSON.stringify(value)?.replaceAll('"', '')}`,
  );
  const extent = summary.time < description.time.end ? ['briefly'] : [];
  return [source.name, ...settings.toSorted(), summary.backend, ...extent].join(' ');
}

export function parseRecords(text: string): RecordedAnswer[] {
  return text.split('\n').flatMap((line) => (line.trim() ? [JSON.parse(line)] : []));
}

/** Sorted and one to a line, so that a diff shows which runs moved. */
export function formatRecords(records: readonly RecordedAnswer[]): string {
  const lines = records.map((record) => `${JSON.stringify(record)}\n`);
  return lines.toSorted().join('');
}
