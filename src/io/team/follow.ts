import { CALLS, Team, type Carrier } from '../../solver/team.js';
import type { SavedRecord } from '../../solver/solver.js';
import { packMessage, unpackMessage } from '../message.js';
import { answer, SolverService, type Call, type GpuSource, type Reply } from '../solver-service.js';

/** A follower's reply also says whether its process has been told to stop. */
export interface FollowerReply extends Reply {
  readonly signal?: string;
}

/** What the leader sends: a call, a record that the follower has asked for, or nothing at the end of either. */
export type Order = Call | SavedRecord | undefined;

/** In place of a reply, it asks for the next record of a `restore`. */
export const NEXT_RECORD = 'next record';

export const post = (carrier: Carrier, to: number, message: Order | FollowerReply | typeof NEXT_RECORD): void =>
  carrier.send(to, CALLS, packMessage(message));

export const fetchFrom = <T>(carrier: Carrier, from: number): T => unpackMessage<T>(carrier.receive(from, CALLS));

/** Answers a call. After a failure that the other ranks do not share, none of them is left waiting. */
export async function answerInTeam(service: SolverService, team: Team, call: Call): Promise<Reply> {
  const reply = await answer(service, call);
  const kind = reply.failure?.kind;
  if (kind && kind !== 'breakdown' && kind !== 'long step') team.abandon();
  return reply;
}

/** What every rank but the first does: it answers the leader's calls until they end. */
export async function follow(
  carrier: Carrier,
  openGpu: GpuSource,
  takeSignal?: () => Promise<string | undefined>,
): Promise<void> {
  const team = new Team(carrier);
  const nextRecord = async (): Promise<SavedRecord | undefined> => {
    post(carrier, 0, NEXT_RECORD);
    return fetchFrom(carrier, 0);
  };
  const service = new SolverService(openGpu, nextRecord, team);
  for (let call = fetchFrom<Call | undefined>(carrier, 0); call; call = fetchFrom(carrier, 0))
    post(carrier, 0, { ...(await answerInTeam(service, team, call)), signal: await takeSignal?.() });
  service.solver?.dispose();
}
