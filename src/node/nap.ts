/** A nap lasts this share of the wait so far, so a short wait ends promptly. */
const SHARE_OF_WAIT = 1 / 8;
const LONGEST_MILLISECONDS = 32;
const SHORTEST_MILLISECONDS = 0.05;

const NEVER_NOTIFIED = new Int32Array(new SharedArrayBuffer(4));
/** In the order in which they began. */
const waits = new Set<{ readonly began: number }>();
let isNapping = false;

/** Blocks for a while, in a wait that has lasted so many milliseconds. */
export function napFor(waited: number): void {
  Atomics.wait(NEVER_NOTIFIED, 0, 0, Math.min(SHORTEST_MILLISECONDS + SHARE_OF_WAIT * waited, LONGEST_MILLISECONDS));
}

function nap(): void {
  const [oldest] = waits;
  isNapping = oldest !== undefined;
  if (!isNapping) return;
  napFor(performance.now() - oldest.began);
  setImmediate(nap);
}

/**
 * While it owes an answer, Dawn polls in every turn of the event loop. That takes a whole core, which a software driver
 * needs. So each turn sleeps a little.
 */
export function napUntil<T>(answer: Promise<T>): Promise<T> {
  const wait = { began: performance.now() };
  waits.add(wait);
  if (!isNapping) setImmediate(nap);
  isNapping = true;
  return answer.finally(() => waits.delete(wait));
}
