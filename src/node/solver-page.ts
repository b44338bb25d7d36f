import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import type { Case } from '../case/check.js';
import { RunError } from '../errors.js';
import { baseName, caseYaml } from '../io/case-file.js';
import { packMessage, unpackMessage } from '../io/message.js';
import { errorOf, type Call, type Method, type Reading, type Reply, type SolverService } from '../io/solver-service.js';
import type { Gauges } from '../solver/gauges.js';
import type { Piece } from '../solver/piece.js';
import { START, type Budget, type Progress, type SavedRecord, type Solver } from '../solver/solver.js';
import type { Chromium } from './chromium.js';
import { packageFile } from './package-file.js';
import { serveFolder } from './serve.js';

/** The browser has gone, and the solver's state with it. */
export class BrowserLost extends RunError {}

/** `records` are there for the page to fetch while it answers. */
type Exchange = (call: Call, records?: AsyncIterable<SavedRecord>) => Promise<Reply>;

/** Stands in Node for the solver in the page, so that a run in Chrome shares all its other code with the rest. */
class RemoteSolver implements Solver {
  readonly backend = 'gpu';
  adapter = '';
  cells = 0;
  progress = START;
  mostCfl = Infinity;
  readonly gauges: Gauges = {
    takeRows: () => this.rows.splice(0),
    probe: () => this.read('probe'),
    integrate: () => this.read('integrate'),
    surface: () => this.read('surface'),
  };
  private readonly warnings: string[] = [];
  private rows: Float64Array[] = [];

  constructor(private readonly exchange: Exchange) {}

  async call<M extends Method>(
    method: M,
    parameters: Parameters<SolverService[M]>,
    records?: AsyncIterable<SavedRecord>,
  ): Promise<Awaited<ReturnType<SolverService[M]>>> {
    const { result, failure, status, warnings, rows } = await this.exchange({ method, parameters }, records);
    Object.assign(this, status);
    this.warnings.push(...warnings);
    this.rows = this.rows.concat(rows);
    if (failure) throw errorOf(failure);
    return result as Awaited<ReturnType<SolverService[M]>>;
  }

  advance(target: number, budget: Budget = {}): Promise<void> {
    // JSON has no infinity, and no limit is the default.
    return this.call('advance', [
      target,
      Object.fromEntries(Object.entries(budget).filter(([, limit]) => limit < Infinity)),
      this.mostCfl,
    ]);
  }

  fixedCfl = (): Promise<number> => this.call('fixedCfl', []);
  diagnostics = (): Promise<Record<string, number>> => this.call('diagnostics', []);
  pieces = (): AsyncIterable<Piece> => this.stream('pieces');
  save = (): AsyncIterable<SavedRecord> => this.stream('save');
  takeWarnings = (): string[] => this.warnings.splice(0);

  restore(progress: Progress, records: AsyncIterable<SavedRecord>): Promise<void> {
    return this.call('restore', [progress], records);
  }

  /** The page frees a solver when it makes the next, or closes. */
  dispose(): void {}

  private read<R extends Reading>(reading: R): ReturnType<Gauges[R]> {
    return this.call('readGauges', [reading]) as ReturnType<Gauges[R]>;
  }

  private async *stream<T>(name: 'pieces' | 'save'): AsyncIterable<T> {
    await this.call('open', [name]);
    for (let next = await this.call('next', []); !next.done; next = await this.call('next', [])) yield next.value as T;
  }
}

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
      const solver = new RemoteSolver(exchange);
      const files = Object.fromEntries([...checked.files].map(([path, bytes]) => [baseName(path), bytes]));
      await solver.call('create', [caseYaml(checked), files]);
      return solver;
    };
    return { createSolver, close };
  } catch (error) {
    await close();
    throw error;
  }
}
