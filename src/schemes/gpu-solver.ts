import { FAILED_BY_FAULT } from '../../shaders/schemes/clock.wgsl.js';
import { Buffers } from '../gpu/buffers.js';
import type { Gpu } from '../gpu/device.js';
import { submitPasses, type Pass } from '../gpu/kernel.js';
import { Clock, type Parity } from './clock.js';
import type { Piece } from './piece.js';
import type { Problem } from './problem.js';
import { Breakdown, START, STEP_RULES } from './solver.js';
import type { Budget, Progress, SavedRecord, Solver } from './solver.js';

/** Far below the two seconds after which a watchdog resets a GPU. */
const BATCH_SECONDS = 0.2;
const MOST_PASSES_PER_BATCH = 8192;
/** Keeps the first, unmeasured batches of a huge grid within the watchdog's patience too. */
const MOST_BYTES_PER_SUBMISSION = 2 ** 32;

function splitTime(time: number): [number, number] {
  const high = Math.fround(time);
  return [high, Math.fround(time - high)];
}

/**
 * The host side of the time loop of every GPU scheme. The state alternates between two buffers: a step of parity p reads
 * buffer p and leaves its result in buffer 1 − p. After a veto the next step idles, so nothing is ever copied back.
 */
export abstract class GpuSolver implements Solver {
  readonly backend = 'gpu';
  readonly adapter: string;
  progress: Progress = START;
  abstract readonly cells: number;
  readonly buffers: Buffers;
  protected readonly clock: Clock;
  /** The buffer that holds the accepted state. */
  protected current: Parity = 0;
  /** What divides the counts from `reportLimited` and `reportSensed` to give cells per step. */
  protected abstract readonly stagesPerStep: number;
  private secondsPerStep = Infinity;
  private stepSize = Infinity;

  constructor(
    readonly gpu: Gpu,
    label: string,
    private readonly timing: Pick<Problem, 'endTime' | 'fixedStep'>,
    private readonly cfl: number,
  ) {
    this.adapter = gpu.name;
    this.buffers = new Buffers(gpu, label);
    this.clock = new Clock(gpu, this.buffers);
  }

  /** Compiles, allocates, and writes the initial state to buffer 0. */
  protected abstract prepare(): Promise<void>;
  /** The passes of one step. They call `reportRate` on the result, and `vetoStep` where it is inadmissible. */
  protected abstract stepPasses(parity: Parity): readonly Pass[];
  /** Passes without a parity that make buffer `current` ready for a step, and call `reportRate` on it. */
  protected abstract measurePasses(current: Parity): readonly Pass[];
  /** Writes saved records to buffer `current`. */
  protected abstract load(records: AsyncIterable<SavedRecord>): Promise<void>;
  abstract pieces(): AsyncIterable<Piece>;
  abstract save(): AsyncIterable<SavedRecord>;

  /** Call it once, after the constructor. */
  async start(): Promise<this> {
    const outcomes = await Promise.allSettled([this.clock.compile(), this.prepare()]);
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) {
      this.dispose();
      throw failure.reason;
    }
    this.remeasure();
    return this;
  }

  /** Every dispatch of one step. */
  passes(parity: Parity = this.current): Pass[] {
    return [...this.stepPasses(parity), this.clock.ticks[parity]];
  }

  async advance(target: number, { steps = Infinity, seconds = Infinity }: Budget = {}): Promise<void> {
    const deadline = performance.now() + 1000 * seconds;
    const lastStep = this.progress.steps + steps;
    while (this.progress.time < target && this.progress.steps < lastStep) {
      const secondsLeft = Math.min(BATCH_SECONDS, (deadline - performance.now()) / 1000);
      const affordable = Math.floor(secondsLeft / this.secondsPerStep);
      const needed = Math.ceil((target - this.progress.time) / this.stepSize);
      await this.runBatch(target, Math.max(1, Math.min(affordable, needed, lastStep - this.progress.steps)));
      if (performance.now() + 500 * this.secondsPerStep >= deadline) break;
    }
  }

  /** Takes one step whose passes the caller submits, to time them. */
  traceStep(submit: (passes: readonly Pass[]) => Promise<void>): Promise<void> {
    return this.runBatch(this.timing.endTime, 1, ([start, ...step]) => {
      this.submit([start]);
      return submit(step);
    });
  }

  async restore(progress: Progress, records: AsyncIterable<SavedRecord>): Promise<void> {
    this.progress = progress;
    await this.load(records);
    this.remeasure();
  }

  dispose(): void {
    this.buffers.releaseAll();
  }

  /** Call it after changing the accepted state from outside the time loop. */
  protected remeasure(): void {
    const [time, timeLow] = splitTime(this.progress.time);
    this.clock.write({ time, timeLow, current: this.current, failed: 0 });
    this.submit(this.measurePasses(this.current));
  }

  private submit(passes: readonly Pass[]): void {
    let [first, bytes] = [0, 0];
    passes.forEach((pass, index) => {
      bytes += pass.bytes;
      if (bytes < MOST_BYTES_PER_SUBMISSION && index < passes.length - 1) return;
      submitPasses(this.gpu, passes.slice(first, index + 1));
      [first, bytes] = [index + 1, 0];
    });
  }

  private async runBatch(
    target: number,
    wanted: number,
    submit = (passes: Pass[]): unknown => this.submit(passes),
  ): Promise<void> {
    const began = performance.now();
    const byParity = [this.passes(this.current), this.passes((1 - this.current) as Parity)];
    const count = Math.min(wanted, Math.ceil(MOST_PASSES_PER_BATCH / byParity[0].length));
    const [goal, goalLow] = splitTime(target);
    const { cfl, timing } = this;
    const { fixedStep = 0, endTime } = timing;
    const smallestStep = fixedStep > 0 ? 0 : STEP_RULES.stallShare * endTime;
    this.clock.write({ goal, goalLow, stepsLeft: count, cfl, fixedStep, smallestStep, one: 1 });
    await submit([this.clock.ticks[2], ...Array.from({ length: count }, (_, step) => byParity[step % 2]).flat()]);

    const reading = await this.clock.read();
    const before = this.progress;
    const time = reading.time + reading.timeLow;
    this.current = reading.current as Parity;
    this.progress = {
      time: time >= goal + goalLow ? target : time,
      steps: before.steps + reading.steps,
      vetoes: before.vetoes + reading.vetoes,
      cellSteps: before.cellSteps + reading.steps * this.cells,
      limitedCellSteps: before.limitedCellSteps + reading.limited / this.stagesPerStep,
      sensedCellSteps: before.sensedCellSteps + reading.sensed / this.stagesPerStep,
    };
    this.stepSize = fixedStep || cfl / reading.rate;
    this.secondsPerStep = (performance.now() - began) / 1000 / Math.max(reading.steps, 1);
    if (reading.failed === FAILED_BY_FAULT) throw new Breakdown(await this.clock.readFault());
    if (reading.failed !== 0) throw new Breakdown();
  }
}
