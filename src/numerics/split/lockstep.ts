import { IDLE } from '../../../shaders/numerics/time/clock.wgsl.js';
import type { Pass } from '../../gpu/kernel.js';
import type { Clock, ClockReading, Parity } from '../time/clock.js';
import type { GpuPart } from './gpu-part.js';

/**
 * Keeps the clocks of all ranks alike. Before each tick they agree on the rate and the veto, so a step costs one read-back,
 * which also brings what the neighbours have borrowed.
 */
export class Lockstep {
  /** Whether it was this rank that vetoed the last attempt. */
  hasVetoed = false;
  private isSettled = false;

  /** The `passes` of a step end with its tick. */
  constructor(
    readonly part: GpuPart,
    private readonly clock: Clock,
    private readonly passes: (parity: Parity) => readonly Pass[],
    private readonly submit: (passes: readonly Pass[]) => void,
  ) {}

  /** Call it when the accepted state has been measured anew. */
  unsettle(): void {
    this.isSettled = false;
  }

  /** Call it before a batch is started. */
  async settle(current: Parity): Promise<void> {
    if (this.isSettled) return;
    const [verdict, collected] = await Promise.all([this.clock.readVerdict(), this.part.collect(current)]);
    this.clock.writeVerdict({ ...verdict, rate: this.part.team.most([verdict.rate])[0] });
    this.part.trade(current, collected);
    this.isSettled = true;
  }

  /** Takes the steps of a batch that has been started, or ends it early once any rank is past its deadline. */
  async run(current: Parity, deadline: number): Promise<ClockReading> {
    const { clock, part, submit } = this;
    const steps = ([0, 1] as const).map((parity) => {
      const passes = this.passes(parity);
      const count = part.countIndependent(passes);
      return { early: passes.slice(0, count), late: passes.slice(count, -1), tick: passes.slice(-1) };
    });
    let parity = current;
    submit(steps[parity].early);
    for (;;) {
      const result = (1 - parity) as Parity;
      submit(steps[parity].late);
      const [reading, verdict, collected] = await Promise.all([
        clock.read(),
        clock.readVerdict(),
        part.collect(result),
      ]);
      if (reading.running === IDLE) return reading;
      if (reading.running !== parity) {
        // The last step was vetoed after all, so this one has idled.
        parity = result;
        submit(steps[parity].early);
        continue;
      }
      const [rate, vetoed, isLate] = part.team.most([verdict.rate, verdict.vetoed, +(performance.now() >= deadline)]);
      this.hasVetoed = verdict.vetoed > 0;
      clock.writeVerdict({ rate, vetoed });
      if (isLate) clock.write({ stepsLeft: 1 });
      submit([...steps[parity].tick, ...steps[result].early]);
      part.trade(result, collected);
      parity = result;
    }
  }
}
