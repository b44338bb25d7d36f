import { builtInCase } from '../case/catalogue.js';
import { InputError, RunError, suggest } from '../errors.js';
import type { Gpu } from '../gpu/device.js';
import { solve } from '../run/solve.js';
import type { CheckContext, Finding, Method, Origin } from './method.js';

const modules = import.meta.glob<{ method: Method }>('./methods/*.ts', { eager: true });

export const METHODS: readonly Method[] = Object.values(modules).map((module) => module.method);

export interface Verdict {
  readonly method: string;
  readonly check: string;
  readonly what: string;
  readonly expected: string;
  readonly origin?: Origin;
  readonly measured: number;
  readonly verdict: 'pass' | 'MISS' | 'not reproducible';
  readonly note?: string;
}

export function findMethod(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  const names = METHODS.map((candidate) => candidate.name);
  if (!method) throw new InputError(`There is no method "${name}". ${suggest(name, names)}`);
  return method;
}

function judge({ what, expected, origin, measured }: Finding): Omit<Verdict, 'method' | 'check'> {
  const verdict = !expected.holds ? 'not reproducible' : expected.holds(measured) ? 'pass' : 'MISS';
  return { what, expected: expected.text, origin, measured, verdict, note: expected.note };
}

/** Yields the verdicts of each check of a method, or of those whose name holds `only`. A run that fails is a miss. */
export async function* verify(
  method: Method,
  { full, gpu, only = '' }: { full: boolean; gpu: () => Promise<Gpu>; only?: string },
): AsyncIterable<Verdict[]> {
  const context: CheckContext = {
    full,
    gpu,
    solve: async (name, overrides, backend) =>
      solve(builtInCase(name, overrides), { gpu: backend === 'gpu' ? await gpu() : undefined }),
  };
  for (const check of method.checks) {
    if ((check.fullOnly && !full) || !check.name.includes(only)) continue;
    const place = { method: method.name, check: check.name };
    try {
      yield (await check.run(context)).map((found) => ({ ...place, ...judge(found) }));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      yield [{ ...place, what: 'the run', expected: 'to end', measured: NaN, verdict: 'MISS', note: error.message }];
    }
  }
}
