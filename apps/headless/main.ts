import { Gpu } from '../../src/gpu/device.js';
import { openingFailure } from '../../src/gpu/failures.js';
import { packMessage, unpackMessage } from '../../src/io/message.js';
import { answer, SolverService, type Call } from '../../src/io/solver-service.js';

/** The page of `run --browser`. It fetches each call from the command line, and posts the reply back. */

async function download<T>(path: string): Promise<T> {
  return unpackMessage<T>(new Uint8Array(await (await fetch(path)).arrayBuffer()));
}

const service = Gpu.request().then((gpu) => {
  if (!gpu) throw openingFailure('the browser offers no adapter');
  return new SolverService(
    async () => gpu,
    () => download('record'),
  );
});

async function serveCall(): Promise<void> {
  const reply = await answer(await service, await download<Call>('call'));
  await fetch('reply', { method: 'POST', body: new Blob([packMessage(reply) as BlobPart]) });
}

Object.assign(globalThis, { serveCall });
