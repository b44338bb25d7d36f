import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** A command was told to stop. It exits as shells expect: with 128 and the signal's number. */
export class Interruption extends Error {
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number], advice: string) {
    super(`Stopped by ${signal}. ${advice}`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Turns Ctrl-C and SIGTERM into an abort signal while `work` runs. Another Ctrl-C ends the process at once. */
export async function interruptible<T>(advice: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstTime = Infinity;
  const stop = (signal: (typeof SIGNALS)[number]): void => {
    const interruption = new Interruption(signal, advice);
    // npm passes on the Ctrl-C that the terminal has sent already, so one press can arrive twice.
    if (signal === 'SIGINT' && performance.now() > firstTime + 1000) process.exit(interruption.exitCode);
    firstTime = Math.min(firstTime, performance.now());
    controller.abort(interruption);
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
