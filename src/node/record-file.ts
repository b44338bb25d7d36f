import { readFileSync, writeFileSync } from 'node:fs';
import { cannotRead, cannotWrite } from './files.js';
import { packageFile } from './package-file.js';

/** The answers that `verify` compares with. They are read from their file, so that recording needs no new build. */

export const recordPath = (): string => packageFile('cases/recorded-answers.jsonl');

export function readRecordFile(): string {
  try {
    return readFileSync(recordPath(), 'utf8');
  } catch (error) {
    throw cannotRead(recordPath(), error);
  }
}

export function writeRecordFile(text: string): void {
  try {
    writeFileSync(recordPath(), text);
  } catch (error) {
    throw cannotWrite(recordPath(), error);
  }
}
