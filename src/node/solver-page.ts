import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import type { Case } from '../case/check.js';
import { RunError } from '../errors.js';
import { packMessage, unpackMessage } from '../io/message.js';
import { RemoteSolver, type Exchange } from '../io/remote-solver.js';
import type { Call, Reply } from '../io/solver-service.js';
import type { SavedRecord, Solver } from '../solver/solver.js';
import type { Chromium } from './chromium.js';
import { packageFile } from './package-file.js';
import { serveFolder } from './serve.js';

/** The browser has gone, and the solver's state with it. */
export class BrowserLost extends RunError {}

export interface SolverPage {
  /** One solver lives at a time. */
  createSolver(checked: Case): Promise<Solver>;
  close(): Promise<void>;
}

/** Opens apps/headless in a browser, which it then owns. Arrays travel over loopback, since DevTools carries only text. */
export async function openSolverPage({ browser }: Chromium): Promise<SolverPage> {
  const folder = packageFile('dist/headless');
  // Other users of this machine can reach the port, but cannot guess the path.
  const base = `/${randomUUID()}/`;
  const type = 'application/octet-stream';
  let pending: { call: Call; records?: AsyncIterator<SavedRecord>; reply?: Uint8Array };
  const server = await serveFolder(folder, {
    files: {
      [base]: { type: 'text/html', read: () => '<!doctype html><script type="module" src="/main.js"></script>' },
      [`${base}call`]: { type, read: () => packMessage(pending.call) },
      [`${base}record`]: { type, read: async () => packMessage((await pending.records!.next()).value) },
      [`${base}reply`]: { type, read: (body) => ((pending.reply = body), '') },
    },
  });
  const close = async (): Promise<void> => void (await Promise.allSettled([browser.close(), server.close()]));
  const lost = (error: Error): never => {
    throw new BrowserLost(`The browser stopped answering: ${error.message.split('\n')[0]}`);
  };
  try {
    if (!existsSync(folder)) throw new RunError('The page for --browser is not built. Run `npm run build`.');
    const page = await browser.newPage().catch(lost);
    const crash = new Promise<never>((_, reject) => page.once('error', reject));
    crash.catch(() => undefined);
    await page.goto(new URL(base, server.url).href, { timeout: 0 }).catch(lost);
    const exchange: Exchange = async (call, records) => {
      pending = { call, records: records?.[Symbol.asyncIterator]() };
      await Promise.race([page.evaluate('serveCall()'), crash]).catch(lost);
      return unpackMessage<Reply>(pending.reply!);
    };
    const createSolver = async (checked: Case): Promise<Solver> => {
      const solver = new RemoteSolver(exchange, 'gpu');
      await solver.create(checked);
      return solver;
    };
    return { createSolver, close };
  } catch (error) {
    await close();
    throw error;
  }
}
