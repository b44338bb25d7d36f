import { checkCase, type Case } from '../case/check.js';
import { preloadData } from '../data/formats/geotiff.js';
import { startingProblem } from '../run/seed.js';
import { InputError, RunError, type KeyPath } from '../errors.js';
import type { Gpu } from '../gpu/device.js';
import type { Gauges } from '../solver/gauges.js';
import {
  Breakdown,
  LongStep,
  type Backend,
  type Budget,
  type Fault,
  type Progress,
  type SavedRecord,
  type Solver,
} from '../solver/solver.js';
import { Abandoned, type Span, type Team } from '../solver/team.js';
import { baseName } from './case-file.js';

export type Reading = Exclude<keyof Gauges, 'takeRows'>;

export type GpuSource = () => Promise<Gpu>;

/** A solver behind calls that take and give plain data, so that it can live in a browser that Node drives, or on a rank. */
export class SolverService {
  solver?: Solver;
  private stream?: AsyncIterator<unknown>;

  constructor(
    private readonly openGpu: GpuSource,
    /** Fetches the next record for `restore` from the caller. */
    private readonly nextRecord: () => Promise<SavedRecord | undefined>,
    private readonly team?: Team,
  ) {}

  async create(text: string, files: Readonly<Record<string, Uint8Array>>, backend: Backend): Promise<void> {
    await preloadData(Object.values(files));
    const checked = checkCase({
      name: 'case',
      text,
      readFile: (path) => files[baseName(path)],
    });
    await this.start(checked, backend);
  }

  /** The same for a caller in this thread, who has checked the case. */
  async start(checked: Case, backend: Backend): Promise<void> {
    const { scheme, description } = checked;
    this.solver?.dispose();
    this.solver = undefined;
    const problem = await startingProblem(checked);
    this.solver =
      backend === 'gpu'
        ? await scheme.gpu!(await this.openGpu(), problem, description.scheme, this.team)
        : scheme.reference(problem, description.scheme, this.team);
  }

  readOwn(span: Span): Promise<Uint8Array> {
    return this.team!.readOwn!(span);
  }

  /** JSON turns an infinite limit into null. */
  advance(target: number, budget: Budget, mostCfl: number | null): Promise<void> {
    this.solver!.mostCfl = mostCfl ?? Infinity;
    return this.solver!.advance(target, budget);
  }

  fixedCfl(): Promise<number> {
    return this.solver!.fixedCfl();
  }

  async diagnostics(): Promise<Record<string, number>> {
    return (await this.solver!.diagnostics?.()) ?? {};
  }

  readGauges(reading: Reading): Promise<unknown> {
    return this.solver!.gauges![reading]();
  }

  async open(stream: 'pieces' | 'save'): Promise<void> {
    this.stream = this.solver![stream]()[Symbol.asyncIterator]();
  }

  next(): Promise<IteratorResult<unknown>> {
    return this.stream!.next();
  }

  restore(progress: Progress): Promise<void> {
    const { nextRecord } = this;
    async function* records(): AsyncIterable<SavedRecord> {
      for (let record = await nextRecord(); record; record = await nextRecord()) yield record;
    }
    return this.solver!.restore(progress, records());
  }
}

export type Method = Exclude<keyof SolverService, 'solver'>;

export interface Call {
  readonly method: Method;
  readonly parameters: readonly unknown[];
}

type Failure =
  | { readonly kind: 'breakdown'; readonly fault?: Fault }
  | { readonly kind: 'long step'; readonly cfl: number }
  | { readonly kind: 'input'; readonly problem: string; readonly path: KeyPath }
  | { readonly kind: 'abandoned' | 'other'; readonly message: string };

export interface Reply {
  readonly result?: unknown;
  readonly failure?: Failure;
  /** The solver's state after the call. */
  readonly status?: Pick<Solver, 'adapter' | 'cells' | 'progress'>;
  readonly warnings: readonly string[];
  /** The new rows of its gauges. */
  readonly rows: readonly Float64Array[];
}

function describeFailure(error: Error): Failure {
  if (error instanceof Breakdown) return { kind: 'breakdown', fault: error.fault };
  if (error instanceof LongStep) return { kind: 'long step', cfl: error.cfl };
  if (error instanceof InputError) return { kind: 'input', problem: error.problem, path: error.path };
  return { kind: error instanceof Abandoned ? 'abandoned' : 'other', message: error.message };
}

export function errorOf(failure: Failure): Error {
  if (failure.kind === 'breakdown') return new Breakdown(failure.fault);
  if (failure.kind === 'long step') return new LongStep(failure.cfl);
  return failure.kind === 'input' ? new InputError(failure.problem, failure.path) : new RunError(failure.message);
}

export async function answer(service: SolverService, { method, parameters }: Call): Promise<Reply> {
  const work = async (): Promise<unknown> => (service[method] as (...parameters: unknown[]) => unknown)(...parameters);
  const outcome = await work().then(
    (result) => ({ result }),
    (error: Error) => ({ failure: describeFailure(error) }),
  );
  const { solver } = service;
  const status = solver && { adapter: solver.adapter, cells: solver.cells, progress: solver.progress };
  return { ...outcome, status, warnings: solver?.takeWarnings?.() ?? [], rows: solver?.gauges?.takeRows() ?? [] };
}
