import { createRequire } from 'node:module';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { MOST_VALUES } from '../data/dataset.js';
import { decodeTiff, type TiffImage } from '../data/formats/tiff-image.js';

const MOST_SECONDS = 120;

const PROGRAM = `
const { library, bytes, port, done } = require('node:worker_threads').workerData;
Promise.resolve()
  .then(() => (${decodeTiff})(require(library), bytes, ${MOST_VALUES}))
  .then((image) => port.postMessage(image))
  .catch((error) => port.postMessage({ failure: error.message }))
  .finally(() => (Atomics.store(done, 0, 1), Atomics.notify(done, 0)));
`;

/** Waits for the asynchronous library, which runs in a thread of its own. */
export function decodeTiffInThread(bytes: Uint8Array): TiffImage {
  const { port1, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { library: createRequire(import.meta.url).resolve('geotiff'), bytes, port, done };
  const worker = new Worker(PROGRAM, { eval: true, execArgv: [], workerData, transferList: [port] });
  worker.on('error', () => {});
  Atomics.wait(done, 0, 0, 1000 * MOST_SECONDS);
  const answer = receiveMessageOnPort(port1);
  port1.close();
  void worker.terminate();
  return answer?.message ?? { failure: `it was not decoded within ${MOST_SECONDS} s` };
}
