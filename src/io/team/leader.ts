import type { Case } from '../../case/check.js';
import type { Backend, Progress, SavedRecord, Solver } from '../../solver/solver.js';
import { Team, type Carrier } from '../../solver/team.js';
import { RemoteSolver } from '../remote-solver.js';
import { errorOf, SolverService, type Call, type GpuSource, type Method, type Reply } from '../solver-service.js';
import { answerInTeam, fetchFrom, NEXT_RECORD, post, type FollowerReply } from './follow.js';
import { GaugeMerger, mergeFailures, mergeStatus, withoutCounts } from './merge.js';

/** The leader's solver answers these alone, and reads from the others what it needs. */
const OUTPUTS: readonly Method[] = ['open', 'next', 'diagnostics'];

/** Rank 0 of a team. To the rest of the program it shows one solver of the whole mesh. */
export class Leader {
  /** Told when the process of a follower has been told to stop. */
  onSignal?: (signal: string) => void;
  readonly team: Team;
  private readonly followers: readonly number[];
  private readonly service: SolverService;
  private records?: AsyncIterator<SavedRecord>;
  /** By rank, a reply that came while the others still asked for records. */
  private readonly early = new Map<number, FollowerReply>();
  private gauges?: GaugeMerger;
  private whole: Pick<Reply, 'status'> = {};

  constructor(
    private readonly carrier: Carrier,
    openGpu: GpuSource,
  ) {
    const team = (this.team = new Team(carrier));
    this.followers = Array.from({ length: team.size - 1 }, (_, k) => k + 1);
    this.service = new SolverService(openGpu, () => this.nextRecord(), team);
    team.readFrom = async (rank, span) => {
      if (rank === 0) return team.readOwn!(span);
      post(carrier, rank, { method: 'readOwn', parameters: [span] });
      const { result, failure } = await this.replyOf(rank);
      if (failure) throw errorOf(failure);
      return result as Uint8Array;
    };
  }

  async createSolver(checked: Case, backend: Backend): Promise<Solver> {
    const solver = new RemoteSolver((call, records) => this.exchange(call, records, checked), backend);
    await solver.create(checked);
    const plan = checked.problem.gauges;
    const depths = plan && (await this.callAll({ method: 'readGauges', parameters: ['depths'] }));
    this.gauges =
      plan &&
      new GaugeMerger(
        plan,
        depths!.map(({ result }) => result as Float64Array),
      );
    return solver;
  }

  /** Ends the followers. */
  dismiss(): void {
    for (const rank of this.followers) post(this.carrier, rank, undefined);
    this.service.solver?.dispose();
  }

  private async exchange(call: Call, records: AsyncIterable<SavedRecord> | undefined, checked: Case): Promise<Reply> {
    const { method, parameters } = call;
    if (OUTPUTS.includes(method)) return { ...(await answerInTeam(this.service, this.team, call)), ...this.whole };
    this.records = records?.[Symbol.asyncIterator]();
    const replies = await this.callAll(
      method === 'restore' ? { method, parameters: [withoutCounts(parameters[0] as Progress)] } : call,
      method === 'create' ? { method: 'start', parameters: [checked, parameters.at(-1)] } : call,
    );
    const failure = mergeFailures(replies);
    const results = replies.map(({ result }) => result);
    const reading =
      method === 'readGauges' && !failure ? (parameters[0] as 'probe' | 'integrate' | 'surface') : undefined;
    const rowCount = Math.min(...replies.map(({ rows }) => rows.length));
    return {
      ...(this.whole = { status: mergeStatus(replies) }),
      failure,
      result: reading ? this.gauges![reading](results as never) : results[0],
      warnings: [...new Set(replies.flatMap(({ warnings }) => warnings))],
      rows: Array.from({ length: rowCount }, (_, k) => this.gauges!.row(replies.map(({ rows }) => rows[k]))),
    };
  }

  private async callAll(ofFollowers: Call, own = ofFollowers): Promise<Reply[]> {
    for (const rank of this.followers) post(this.carrier, rank, ofFollowers);
    const replies = [await answerInTeam(this.service, this.team, own)];
    for (const rank of this.followers) replies.push(await this.replyOf(rank));
    return replies;
  }

  /** A follower that still asks for records gets none, since the leader has stopped reading them. */
  private async replyOf(rank: number): Promise<Reply> {
    while (this.asksForRecord(rank)) post(this.carrier, rank, undefined);
    const reply = this.early.get(rank)!;
    this.early.delete(rank);
    if (reply.signal) this.onSignal?.(reply.signal);
    return reply;
  }

  private asksForRecord(rank: number): boolean {
    if (this.early.has(rank)) return false;
    const message = fetchFrom<FollowerReply | typeof NEXT_RECORD>(this.carrier, rank);
    if (message !== NEXT_RECORD) this.early.set(rank, message);
    return message === NEXT_RECORD;
  }

  /** Every rank sees every record, and keeps what it holds of it. */
  private async nextRecord(): Promise<SavedRecord | undefined> {
    const record = (await this.records!.next()).value as SavedRecord | undefined;
    for (const rank of this.followers) if (this.asksForRecord(rank)) post(this.carrier, rank, record);
    return record;
  }
}
