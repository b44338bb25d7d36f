import { FAILED_BY_FAULT } from '../../../shaders/numerics/time/clock.wgsl.js';
import { Buffers } from '../../gpu/buffers.js';
import type { Gpu } from '../../gpu/device.js';
import { submitPasses, type Pass } from '../../gpu/kernel.js';
import type { GpuField } from '../../solver/field.js';
import type { Piece } from '../../solver/piece.js';
import { Breakdown, LongStep, smallestStep, START } from '../../solver/solver.js';
import type { Budget, Progress, SavedRecord, Solver, Timing } from '../../solver/solver.js';
import type { Team } from '../../solver/team.js';
import { GpuGauges, MOST_ROWS } from '../gauges/gpu-gauges.js';
import type { GpuLoads } from '../gauges/gpu-loads.js';
import { GpuPart, type Store } from '../split/gpu-part.js';
import { Lockstep } from '../split/lockstep.js';
import type { Holdings } from '../split/part.js';
import { BatchPacer } from './batch-pacer.js';
import { addedEnergyOf, Clock, type ClockReading, type Parity } from './clock.js';

const LARGEST_FLOAT = 3e38;
const FAR_AHEAD = 1e4;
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
  mostCfl = Infinity;
  abstract readonly cells: number;
  abstract readonly field: GpuField;
  gauges?: GpuGauges;
  /** A scheme that `givesLoads` sets them in `prepare`, if the gauges ask for any. */
  protected loads?: GpuLoads;
  readonly buffers: Buffers;
  protected readonly clock: Clock;
  /** The buffer that holds the accepted state. */
  protected current: Parity = 0;
  /** What divides the counts from `reportLimited` and `reportSensed` to give cells per step. */
  protected abstract readonly stagesPerStep: number;
  private readonly pacer = new BatchPacer();
  private lockstep?: Lockstep;
  private stepSize = Infinity;

  constructor(
    readonly gpu: Gpu,
    label: string,
    private readonly timing: Timing,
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
    const outcomes = await Promise.allSettled([this.clock.compile(), this.prepare().then(() => this.fitGauges())]);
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
    const own = this.stepPasses(parity);
    return [...own, ...(this.gauges?.passesAfter(own, parity) ?? []), this.clock.ticks[parity]];
  }

  /** Batches follow each other without waiting: the clock on the GPU stops them at the target, or at a failure. */
  async advance(target: number, { steps = Infinity, seconds = Infinity }: Budget = {}): Promise<void> {
    const { pacer } = this;
    if (this.lockstep) return this.advanceTogether(this.lockstep, target, steps, seconds);
    await pacer.calibrate(() => this.clock.read());
    const deadline = pacer.deadline(seconds);
    const [firstStep, lastStep] = [this.progress.steps, this.progress.steps + steps];
    const mostPerBatch = Math.min(
      Math.ceil(MOST_PASSES_PER_BATCH / this.passes().length),
      this.gauges ? MOST_ROWS : Infinity,
    );
    const nextCount = (): number => {
      const { progress } = this;
      const queued = pacer.stepsInFlight;
      if (progress.time >= target) return 0;
      const expected = Math.max(Math.ceil((target - progress.time) / this.stepSize), 1);
      // Steps beyond the target idle, and a few of them cost less than another read-back.
      const needed = expected + Math.min(Math.ceil(expected / 8), Math.floor(pacer.stepsPerLatency / 4));
      const affordable = Math.max(pacer.affordable(deadline), Number(queued === 0 && progress.steps === firstStep));
      return Math.min(affordable, mostPerBatch, Math.min(needed, lastStep - progress.steps) - queued);
    };
    const inFlight: Promise<[ClockReading, Float32Array | undefined]>[] = [];
    let last: ClockReading | undefined;
    try {
      for (;;) {
        for (let count = nextCount(); count > 0 && !last?.failed && !last?.heldCfl; count = nextCount()) {
          const parity = ((this.current + pacer.stepsInFlight) % 2) as Parity;
          pacer.depart(count);
          this.submit(this.batch(target, count, parity));
          inFlight.push(Promise.all([this.clock.read(), this.gauges?.readRows(count)]));
          inFlight.at(-1)!.catch(() => undefined);
        }
        if (inFlight.length === 0) break;
        const [reading, rows] = await inFlight.shift()!;
        last = reading;
        pacer.arrive(last.steps);
        this.record(last, target);
        this.gauges?.record(rows!, last.steps, this.progress.time);
      }
    } finally {
      pacer.abandon();
    }
    if (last) await this.raiseFailure(last);
  }

  /** Takes one step whose passes the caller submits, to time them. It may pass the end of the case. */
  async traceStep(submit: (passes: readonly Pass[]) => Promise<void>): Promise<void> {
    const [start, ...step] = this.batch(FAR_AHEAD * this.timing.endTime, 1, this.current);
    this.submit([start]);
    await submit(step);
    const reading = await this.clock.read();
    this.record(reading, FAR_AHEAD * this.timing.endTime);
    await this.raiseFailure(reading);
  }

  async fixedCfl(): Promise<number> {
    await this.lockstep?.settle(this.current);
    this.submit(this.batch(this.timing.endTime, 0, this.current));
    return (this.timing.fixedStep ?? 0) * (await this.clock.read()).rate;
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
    // The rate of an earlier state, such as the initial one before a restore, may still be in the report.
    this.clock.writeVerdict({ rate: 0, vetoed: 0 });
    this.submit(this.measurePasses(this.current));
    this.lockstep?.unsettle();
  }

  /** Makes this the solver of one rank. All ranks call it together, in `prepare`. */
  protected async join(team: Team, holdings: Holdings, stores: (copy: Parity) => readonly Store[]): Promise<GpuPart> {
    const part = await new GpuPart(team, holdings, this.gpu, stores, () => this.current).compile(this.buffers);
    this.lockstep = new Lockstep(part, this.clock, this.passes.bind(this), this.submit.bind(this));
    return part;
  }

  private async advanceTogether(lockstep: Lockstep, target: number, steps: number, seconds: number): Promise<void> {
    const [deadline, lastStep] = [performance.now() + 1000 * seconds, this.progress.steps + steps];
    await lockstep.settle(this.current);
    for (let isWhole = true; isWhole && this.progress.time < target && this.progress.steps < lastStep;) {
      const count = Math.min(lastStep - this.progress.steps, MOST_ROWS);
      this.submit([this.startBatch(target, count)]);
      const reading = await lockstep.run(this.current, deadline);
      this.record(reading, target);
      this.gauges?.record(await this.gauges.readRows(count), reading.steps, this.progress.time);
      await this.raiseFailure(reading);
      isWhole = reading.steps === count;
    }
  }

  private async fitGauges(): Promise<void> {
    const { gpu, buffers, clock, field, loads, timing } = this;
    // A field shows the current buffer.
    const partsOf = (copy: Parity): ReturnType<GpuField['parts']> => {
      const { current } = this;
      this.current = copy;
      const parts = field.parts();
      this.current = current;
      return parts;
    };
    const measured = { gpu, buffers, clock, field, loads, partsOf, current: () => this.current };
    this.gauges = timing.gauges && (await new GpuGauges(timing.gauges, measured).compile());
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

  private get usedCfl(): number {
    return Math.min(this.cfl, this.mostCfl);
  }

  /** Sets the clock for so many steps, and gives their passes. If `parity` proves wrong, the first step idles. */
  private batch(target: number, count: number, parity: Parity): Pass[] {
    const byParity = [this.passes(parity), this.passes((1 - parity) as Parity)];
    return [this.startBatch(target, count), ...Array.from({ length: count }, (_, step) => byParity[step % 2]).flat()];
  }

  /** The same with only the pass that plans the first step. */
  private startBatch(target: number, count: number): Pass {
    const [goal, goalLow] = splitTime(target);
    const { fixedStep = 0 } = this.timing;
    const least = fixedStep > 0 ? 0 : smallestStep(this.timing);
    const [cfl, mostCfl] = [this.usedCfl, Math.min(this.mostCfl, LARGEST_FLOAT)];
    this.clock.write({ goal, goalLow, stepsLeft: count, cfl, fixedStep, mostCfl, smallestStep: least, one: 1 });
    return this.clock.ticks[2];
  }

  private record(reading: ClockReading, target: number): void {
    const before = this.progress;
    const time = reading.time + reading.timeLow;
    this.current = reading.current as Parity;
    this.progress = {
      time: time >= reading.goal + reading.goalLow ? target : time,
      steps: before.steps + reading.steps,
      vetoes: before.vetoes + reading.vetoes,
      cellSteps: before.cellSteps + reading.steps * this.cells,
      limitedCellSteps: before.limitedCellSteps + reading.limited / this.stagesPerStep,
      sensedCellSteps: before.sensedCellSteps + reading.sensed / this.stagesPerStep,
      addedEnergy: addedEnergyOf(reading).map((amount, k) => before.addedEnergy[k] + amount),
    };
    this.stepSize = reading.fixedStep || this.usedCfl / reading.rate;
  }

  private async raiseFailure({ failed, heldCfl }: ClockReading): Promise<void> {
    if (failed === FAILED_BY_FAULT && this.lockstep?.hasVetoed !== false)
      throw new Breakdown(await this.clock.readFault());
    if (failed !== 0) throw new Breakdown();
    if (heldCfl > 0) throw new LongStep(heldCfl);
  }
}
