import { copyRunsKernel, LONGEST_RUN } from '../../../shaders/numerics/split/copy.wgsl.js';
import type { Buffers } from '../../gpu/buffers.js';
import type { Gpu } from '../../gpu/device.js';
import { Kernel, linearWorkgroups, submitPasses, type Pass } from '../../gpu/kernel.js';
import type { Team } from '../../solver/team.js';
import type { Parity } from '../time/clock.js';
import { Part, type Holding, type Holdings, type Route } from './part.js';

/** An array on the GPU: a buffer, from a byte on. */
export interface Store {
  readonly buffer: GPUBuffer;
  readonly offset: number;
}

/** The buffer that holds the messages of some routes, and by parity the passes that fill it or empty it. */
interface Mailbox {
  readonly buffer: GPUBuffer;
  readonly bytes: number;
  readonly passes: readonly Pass[][];
}

/** A part in GPU buffers. `stores` gives them for either of the two state buffers, and `current` the accepted one. */
export class GpuPart extends Part {
  private outbox!: Mailbox;
  private inbox!: Mailbox;

  constructor(
    team: Team,
    holdings: Holdings,
    private readonly gpu: Gpu,
    private readonly stores: (copy: Parity) => readonly Store[],
    private readonly current: () => Parity,
  ) {
    super(team, holdings);
  }

  async compile(buffers: Buffers): Promise<this> {
    const kernel = await Kernel.compile(
      this.gpu,
      'Part.copy',
      { runs: ['read', 'array<vec4u>'], source: ['read', 'array<u32>'], sink: ['read_write', 'array<u32>'] },
      copyRunsKernel,
    );
    this.outbox = this.mailboxFor(this.outgoing, kernel, buffers, true);
    this.inbox = this.mailboxFor(this.incoming, kernel, buffers, false);
    return this;
  }

  /** Reads what the other ranks have borrowed of a copy, after all the work submitted so far. */
  async collect(copy: Parity): Promise<Uint8Array> {
    const { gpu, outbox } = this;
    submitPasses(gpu, outbox.passes[copy]);
    return new Uint8Array(await gpu.read(outbox.buffer, 0, outbox.bytes));
  }

  /** Sends what `collect` gave, and replaces what this rank has borrowed. All ranks call it together. */
  trade(copy: Parity, collected: Uint8Array): void {
    const { gpu, team, inbox } = this;
    let [sent, received] = [0, 0];
    for (const { peer, bytes } of this.outgoing) team.send(peer, collected.subarray(sent, (sent += bytes)));
    for (const { peer, bytes } of this.incoming) {
      gpu.write(inbox.buffer, team.receive(peer), received);
      received += bytes;
    }
    submitPasses(gpu, inbox.passes[copy]);
    team.flush();
  }

  /** How many passes at the start of a step touch nothing that is borrowed. They can run while the messages travel. */
  countIndependent(passes: readonly Pass[]): number {
    const awaited = new Set(this.inbox.passes.flat().flatMap(({ bound }) => bound));
    return Math.max(
      passes.findIndex(({ bound }) => bound.some((resource) => awaited.has(resource))),
      0,
    );
  }

  protected async read({ store, at, length }: Holding): Promise<Uint8Array> {
    const { buffer, offset } = this.stores(this.current())[store];
    return new Uint8Array(await this.gpu.read(buffer, offset + at, length));
  }

  private mailboxFor(routes: readonly Route[], kernel: Kernel, buffers: Buffers, isOutgoing: boolean): Mailbox {
    const bytes = routes.reduce((sum, route) => sum + route.bytes, 0);
    const mailbox = buffers.create('mailbox', bytes);
    const passesOn = (stores: readonly Store[]): Pass[] => {
      const runsIn = new Map<GPUBuffer, number[]>();
      let filled = 0;
      for (const { store, at, length } of routes.flatMap(({ holdings }) => holdings)) {
        const { buffer, offset } = stores[store];
        const runs = runsIn.get(buffer) ?? runsIn.set(buffer, []).get(buffer)!;
        for (let word = 0; word < length / 4; word += LONGEST_RUN) {
          const [inStore, inMailbox] = [(offset + at) / 4 + word, filled / 4 + word];
          runs.push(...(isOutgoing ? [inStore, inMailbox] : [inMailbox, inStore]));
          runs.push(Math.min(length / 4 - word, LONGEST_RUN), 0);
        }
        filled += length;
      }
      return Array.from(runsIn, ([buffer, runs]) => {
        const workgroups = linearWorkgroups(runs.length / 4, 1);
        const padded = new Uint32Array(4 * workgroups[0] * workgroups[1]!);
        padded.set(runs);
        const [source, sink] = isOutgoing ? [buffer, mailbox] : [mailbox, buffer];
        return kernel.pass({ runs: buffers.create('runs', padded), source, sink }, workgroups);
      });
    };
    return { buffer: mailbox, bytes, passes: [passesOn(this.stores(0)), passesOn(this.stores(1))] };
  }
}
