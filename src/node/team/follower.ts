import { parentPort, workerData } from 'node:worker_threads';
import { follow } from '../../io/team/follow.js';
import { openGpu } from '../dawn.js';
import '../load-case.js';
import { ThreadCarrier, type Seat } from './threads.js';

/** The program of each further thread of a run. */

parentPort!.postMessage('ready');
await follow(new ThreadCarrier(workerData as Seat), openGpu);
