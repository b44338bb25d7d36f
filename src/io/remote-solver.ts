import type { Case } from '../case/check.js';
import type { Gauges } from '../solver/gauges.js';
import type { Piece } from '../solver/piece.js';
import { START, type Backend, type Budget, type Progress, type SavedRecord, type Solver } from '../solver/solver.js';
import { baseName, caseYaml } from './case-file.js';
import { errorOf, type Call, type Method, type Reading, type Reply, type SolverService } from './solver-service.js';

/** `records` are there for the other side to fetch while it answers. */
export type Exchange = (call: Call, records?: AsyncIterable<SavedRecord>) => Promise<Reply>;

/** Stands for a solver in a page or on several ranks, so that such a run shares all its other code with the rest. */
export class RemoteSolver implements Solver {
  adapter = '';
  cells = 0;
  progress = START;
  mostCfl = Infinity;
  readonly gauges: Gauges = {
    takeRows: () => this.rows.splice(0),
    probe: () => this.read('probe'),
    depths: () => this.read('depths'),
    integrate: () => this.read('integrate'),
    surface: () => this.read('surface'),
  };
  private readonly warnings: string[] = [];
  private rows: Float64Array[] = [];

  constructor(
    private readonly exchange: Exchange,
    readonly backend: Backend,
  ) {}

  create(checked: Case): Promise<void> {
    const files = Object.fromEntries([...checked.files].map(([path, bytes]) => [baseName(path), bytes]));
    return this.call('create', [caseYaml(checked), files, this.backend]);
  }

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

  /** The other side frees a solver when it makes the next, or closes. */
  dispose(): void {}

  private read<R extends Reading>(reading: R): ReturnType<Gauges[R]> {
    return this.call('readGauges', [reading]) as ReturnType<Gauges[R]>;
  }

  private async *stream<T>(name: 'pieces' | 'save'): AsyncIterable<T> {
    await this.call('open', [name]);
    for (let next = await this.call('next', []); !next.done; next = await this.call('next', [])) yield next.value as T;
  }
}
