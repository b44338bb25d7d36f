import type { Backend } from '../../solver/solver.js';
import { atMost, finding, type Expectation, type Finding, type Run } from '../method.js';
import { changeOfNorms, measureNorms, relativeError, roundNorms, type FieldNorms } from './norms.js';

/** What is kept of the end of a run. */
export interface Answer {
  readonly time: number;
  /** Its `relativeError`, if the case has an exact solution. */
  readonly error?: number;
  readonly norms: FieldNorms;
}

/** Leaves room for a limiter that decides otherwise after another machine's rounding. */
const MOST_CHANGE: Record<Backend, number> = { cpu: 0.005, gpu: 0.02 };
/** No record can raise the bound on an error above this: half of what an unrelated result gives. */
const MOST_ERROR = 0.5;
const ERROR_GROWTH = 1.25;
const ERROR_NOISE: Record<Backend, number> = { cpu: 1e-9, gpu: 1e-4 };

const NOT_RECORDED: Expectation = {
  text: 'a record',
  holds: () => false,
  note: 'This run has no recorded answer. Look at its result, and if that is right, repeat with --record.',
};

const shorten = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function answerOf(run: Run): Answer {
  const norms = measureNorms(run);
  const error = relativeError(run, norms);
  return { time: shorten(run.summary.time, 6), error: error && shorten(error, 3), norms: roundNorms(run, norms) };
}

/** The time counts too: with a fixed number of steps, a wrong wave speed may change nothing else. */
export function changeFrom(recorded: Answer, run: Run, { time, norms }: Answer): number {
  return Math.max(changeOfNorms(run, norms, recorded.norms), Math.abs(time / recorded.time - 1));
}

/** Holds an answer against the exact solution, if there is one, and against the recorded answer. */
export function judgeAnswer(run: Run, answer: Answer, recorded: Answer | undefined, label?: string): Finding[] {
  const named = (what: string): string => (label ? `${label}: ${what}` : what);
  const change = recorded ? changeFrom(recorded, run, answer) : NaN;
  const findings = [
    finding(
      named('change of norms'),
      change,
      recorded ? atMost(MOST_CHANGE[run.summary.backend]) : NOT_RECORDED,
      'regression',
    ),
  ];
  if (answer.error === undefined && recorded?.error === undefined) return findings;
  const asBefore = ERROR_GROWTH * (recorded?.error ?? Infinity) + ERROR_NOISE[run.summary.backend];
  const bound = atMost(shorten(Math.min(asBefore, MOST_ERROR), 3));
  return [finding(named('relative error'), answer.error ?? NaN, bound, 'exact solution'), ...findings];
}
