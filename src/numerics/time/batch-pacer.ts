/** Far below the two seconds after which a watchdog resets a GPU. */
const BATCH_SECONDS = 0.2;
/** A batch is at most this many times the largest that has been timed. */
const MOST_GROWTH = 4;
const MOST_IN_FLIGHT = 32;
/** The time of a step is a mean over about this much work. */
const MEMORY_SECONDS = 0.5;
/** The GPU idles for one read-back whenever the solver stops, so a budget of time lasts this many of them at least. */
const LATENCIES_PER_BUDGET = 12;
const LONGEST_STRETCH_SECONDS = 1.5;
const LATENCY_LIFE_SECONDS = 30;
const NEGLIGIBLE_LATENCY_SECONDS = 0.002;

const now = (): number => performance.now() / 1000;

/**
 * Sizes the batches of steps that a GPU solver submits. A batch is known to be done only a read-back later, which takes
 * 100 ms in Firefox. That wait is no work, so it is left out of the time of a step, and further batches fill it.
 */
export class BatchPacer {
  /** The seconds that a read-back takes on an idle device. */
  private latency = 0;
  private latencyExpiry = -Infinity;
  private readonly inFlight: { readonly steps: number; readonly submitted: number }[] = [];
  private lastArrival = -Infinity;
  private timed = { seconds: Infinity, steps: 1 };
  private mostSteps = 1;

  get stepsInFlight(): number {
    return this.inFlight.reduce((sum, { steps }) => sum + steps, 0);
  }

  /** The steps that cost about as much as one more read-back. */
  get stepsPerLatency(): number {
    return Math.floor(this.latency / this.secondsPerStep) || 0;
  }

  private get secondsPerStep(): number {
    return this.timed.seconds / this.timed.steps;
  }

  /** Times `read` now and then. Call it with nothing in flight. */
  async calibrate(read: () => Promise<unknown>): Promise<void> {
    if (now() < this.latencyExpiry) return;
    // The first read waits for earlier work, and a busy machine can delay any one of the others.
    await read();
    this.latency = Infinity;
    for (let trial = 0; trial < 2 && this.latency > NEGLIGIBLE_LATENCY_SECONDS; trial++) {
      const began = now();
      await read();
      this.latency = Math.min(this.latency, now() - began);
    }
    this.latencyExpiry = now() + LATENCY_LIFE_SECONDS;
  }

  /** When the work of a budget that starts now should end. */
  deadline(seconds: number): number {
    const least = Math.min(LATENCIES_PER_BUDGET * this.latency, LONGEST_STRETCH_SECONDS);
    return now() + (seconds > 0 ? Math.max(seconds, least) : 0);
  }

  /** The steps of a further batch: none if the GPU has enough to do, or would pass the deadline. */
  affordable(deadline: number): number {
    const { inFlight, latency, secondsPerStep, mostSteps } = this;
    if (inFlight.length >= 2) {
      const reserve = (this.stepsInFlight - inFlight[0].steps) * secondsPerStep;
      const isUntimed = inFlight.at(-1)!.steps >= mostSteps;
      if (reserve >= 2 * latency || isUntimed || inFlight.length >= MOST_IN_FLIGHT) return 0;
    }
    const idleFrom = inFlight.reduce(
      (time, { steps, submitted }) => Math.max(time, submitted) + steps * secondsPerStep,
      this.lastArrival - latency,
    );
    const secondsLeft = deadline - Math.max(idleFrom, now());
    if (!(secondsLeft > secondsPerStep / 2)) return 0;
    return Math.min(Math.max(Math.floor(Math.min(secondsLeft, BATCH_SECONDS) / secondsPerStep), 1), mostSteps);
  }

  /** Call it just before a batch is encoded. */
  depart(steps: number): void {
    this.inFlight.push({ steps, submitted: now() });
  }

  /** The oldest batch has been read back, and has taken so many steps. */
  arrive(taken: number): void {
    const { submitted } = this.inFlight.shift()!;
    const [arrival, steps] = [now(), Math.max(taken, 1)];
    const seconds = Math.max(arrival - Math.max(submitted + this.latency, this.lastArrival), 0);
    // A mean that this batch disproves holds a slow start, such as a driver's compiling.
    const isDisproved = steps * this.secondsPerStep > arrival - submitted;
    const kept = Math.exp(-seconds / MEMORY_SECONDS);
    this.timed = isDisproved
      ? { seconds, steps }
      : { seconds: kept * this.timed.seconds + seconds, steps: kept * this.timed.steps + steps };
    // Where read-backs come on a timer, up to one of its periods may have been work after all.
    const atWorst = seconds + Math.min(this.latency, BATCH_SECONDS / 2);
    this.mostSteps = Math.max(this.mostSteps, Math.floor(steps * Math.min(MOST_GROWTH, (2 * BATCH_SECONDS) / atWorst)));
    this.lastArrival = arrival;
  }

  /** Forgets the batches in flight, after the device has failed. */
  abandon(): void {
    this.inFlight.length = 0;
  }
}
