import type { Finding, Method, Run } from '../method.js';
import { answerOf, changeFrom, judgeAnswer } from './answer.js';
import { BUILT_IN_RECORDS, formatRecords, nameOfRun, parseRecords } from './records.js';
import type { RecordedAnswer, RecordStore } from './records.js';

/** A recorded answer that is not what it was. A new one has no `change`. */
export interface Move {
  readonly method: string;
  readonly run: string;
  readonly change?: number;
  readonly errorBefore?: number;
  readonly error?: number;
}

type Place = Pick<RecordedAnswer, 'method' | 'check' | 'full'>;

/** The recorded answers, while `verify` checks them or records them anew. */
export class AnswerBook {
  readonly moves: Move[] = [];
  private records?: RecordedAnswer[];
  private fresh: RecordedAnswer[] = [];

  constructor(private readonly store: RecordStore = BUILT_IN_RECORDS) {}

  recordsOf(method: string, check: string): RecordedAnswer[] {
    this.records ??= parseRecords(this.store.read());
    return this.records.filter((record) => record.method === method && record.check === check);
  }

  judge({ method, check, full }: Place, run: Run, label?: string): Finding[] {
    const name = nameOfRun(run);
    const answer = answerOf(run);
    const recorded = this.recordsOf(method, check).find((record) => record.run === name);
    if (!this.store.write) return judgeAnswer(run, answer, recorded, label);
    const change = recorded && changeFrom(recorded, run, answer);
    if (change !== 0 || answer.error !== recorded?.error) {
      this.moves.push({ method, run: name, change, errorBefore: recorded?.error, error: answer.error });
    }
    this.fresh = this.fresh.filter((record) => record.check !== check || record.run !== name);
    this.fresh.push({ method, check, run: name, full: full && (recorded?.full ?? true), ...answer });
    return judgeAnswer(run, answer, answer, label);
  }

  /** When recording, saves the answers of a check that has ended, and drops those of runs and checks that are gone. */
  close(method: Method, { check, full }: Place): void {
    const fresh = this.fresh.splice(0).filter((record) => record.method === method.name && record.check === check);
    if (!this.store.write) return;
    const isOutdated = (old: RecordedAnswer): boolean =>
      old.check === check
        ? old.full === full || fresh.some(({ run }) => run === old.run)
        : !method.checks.some(({ name }) => name === old.check);
    // Read again, because another process may be recording other checks.
    const kept = parseRecords(this.store.read()).filter((old) => old.method !== method.name || !isOutdated(old));
    this.store.write(formatRecords([...kept, ...fresh]));
  }
}
