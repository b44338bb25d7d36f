/** Messages within a step travel apart from those by which the leader steers the run. */
export const [WORK, CALLS] = [0, 1] as const;
export type Channel = typeof WORK | typeof CALLS;

/** What moves bytes between the ranks of a run: worker threads, or MPI. Within a channel they arrive in order. */
export interface Carrier {
  readonly rank: number;
  readonly size: number;
  /** It does not wait for the receiver. The caller leaves the bytes as they are. */
  send(to: number, channel: Channel, bytes: Uint8Array): void;
  /** Blocks until the next message of a rank has come. The result starts its own buffer. */
  receive(from: number, channel: Channel): Uint8Array;
  /** Blocks until nothing that it has sent needs this rank any more. */
  flush?(): void;
}

/** Another rank has failed, and will say why. */
export class Abandoned extends Error {}

/** Some bytes of an array that spans the whole mesh. */
export interface Span {
  readonly plane: string;
  readonly first: number;
  readonly length: number;
}

/** The ranks that solve one problem together, as one of them sees them. Rank 0 leads: it alone writes the outputs. */
export class Team {
  readonly rank: number;
  readonly size: number;
  /** What this rank has sent in its work so far. */
  readonly sent = { messages: 0, bytes: 0 };
  /** Reads what this rank owns of the accepted state. Its solver sets it. */
  readOwn?: (span: Span) => Promise<Uint8Array>;
  /** For the leader: the same of any rank. */
  readFrom?: (rank: number, span: Span) => Promise<Uint8Array>;

  constructor(private readonly carrier: Carrier) {
    ({ rank: this.rank, size: this.size } = carrier);
  }

  send(to: number, bytes: Uint8Array): void {
    this.sent.messages++;
    this.sent.bytes += bytes.length;
    this.carrier.send(to, WORK, bytes);
  }

  receive(from: number): Uint8Array {
    const bytes = this.carrier.receive(from, WORK);
    if (bytes.length === 0) throw new Abandoned(`Rank ${from} has given up.`);
    return bytes;
  }

  /** Call it after the last `receive` of a trade, and before a long piece of work. */
  flush(): void {
    this.carrier.flush?.();
  }

  /** Frees all who wait for this rank, or will. */
  abandon(): void {
    for (let to = 0; to < this.size; to++) if (to !== this.rank) this.send(to, new Uint8Array());
  }

  /** The largest of each number over all ranks, in log₂(size) rounds. All call it together. */
  most(numbers: ArrayLike<number>): Float64Array {
    const { rank, size } = this;
    let most = Float64Array.from(numbers);
    for (let gap = 1; gap < size && most.length > 0; gap *= 2) {
      this.send((rank + gap) % size, new Uint8Array(most.buffer));
      const theirs = new Float64Array(this.receive((rank + size - gap) % size).buffer);
      most = most.map((value, k) => Math.max(value, theirs[k]));
    }
    return most;
  }

  /** Gives each rank its entry of some plain data, and returns by rank what they have given this one. All call it together. */
  swap<T>(byRank: readonly T[]): T[] {
    byRank.forEach((value, to) => to === this.rank || this.send(to, new TextEncoder().encode(JSON.stringify(value))));
    return byRank.map((own, from) =>
      from === this.rank ? own : (JSON.parse(new TextDecoder().decode(this.receive(from))) as T),
    );
  }
}

/** The first of so many things that a rank owns, and the one after its last. */
export const portionOf = (count: number, { rank, size }: Pick<Team, 'rank' | 'size'>): [first: number, end: number] => [
  Math.floor((rank * count) / size),
  Math.floor(((rank + 1) * count) / size),
];
