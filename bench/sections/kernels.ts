import { linearEntry } from '../../shaders/entry.wgsl.js';
import type { Case } from '../../src/case/check.js';
import type { Overrides } from '../../src/case/source.js';
import { Buffers } from '../../src/gpu/buffers.js';
import type { Gpu } from '../../src/gpu/device.js';
import { encodePasses, Kernel, linearWorkgroups, type Pass } from '../../src/gpu/kernel.js';
import { openIdleGpu } from '../../src/node/dawn.js';
import type { GpuSolver } from '../../src/numerics/time/gpu-solver.js';
import { Simulation } from '../../src/run/simulation.js';
import { atMost } from '../../src/verify/method.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { median, wallSeconds, withRun } from '../timing.js';

const ROUNDS = 5;
const SECONDS_PER_ROUND = 0.1;
const MOST_STEPS_PER_ROUND = 100;
const COPY_BYTES = 2 ** 26;

/** The seconds of each pass, by timestamp queries, or one pass at a time by the clock where a device has none. */
async function timePasses(gpu: Gpu, passes: readonly Pass[]): Promise<number[]> {
  const { device } = gpu;
  const submit = (batch: readonly Pass[], querySet?: GPUQuerySet, results?: GPUBuffer): Promise<undefined> => {
    const commands = device.createCommandEncoder();
    batch.forEach((pass, k) => {
      const timestampWrites = querySet && {
        querySet,
        beginningOfPassWriteIndex: 2 * k,
        endOfPassWriteIndex: 2 * k + 1,
      };
      encodePasses(commands, [pass], { timestampWrites });
    });
    if (querySet) commands.resolveQuerySet(querySet, 0, querySet.count, results!, 0);
    device.queue.submit([commands.finish()]);
    return gpu.finish();
  };
  if (!device.features.has('timestamp-query')) {
    const seconds: number[] = [];
    for (const pass of passes) seconds.push(await wallSeconds(() => submit([pass])));
    return seconds;
  }
  const querySet = device.createQuerySet({ type: 'timestamp', count: 2 * passes.length });
  const results = device.createBuffer({
    size: 16 * passes.length,
    usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
  });
  await submit(passes, querySet, results);
  const stamps = new BigInt64Array(await gpu.read(results));
  querySet.destroy();
  results.destroy();
  return passes.map((_, k) => Number(stamps[2 * k + 1] - stamps[2 * k]) / 1e9);
}

/** Bytes read and written per second by a kernel that only copies. */
async function copyBandwidth(gpu: Gpu): Promise<number> {
  const buffers = new Buffers(gpu, 'Bench');
  const bindings = { original: ['read', 'array<vec4f>'], copy: ['read_write', 'array<vec4f>'] } as const;
  const kernel = await Kernel.compile(
    gpu,
    'Bench.copy',
    bindings,
    `${linearEntry(256)} copy[thread] = original[thread]; }`,
  );
  const pair = { original: buffers.create('original', COPY_BYTES), copy: buffers.create('copy', COPY_BYTES) };
  const pass = kernel.pass(pair, linearWorkgroups(COPY_BYTES / 16, 256));
  const seconds = await timePasses(
    gpu,
    Array.from({ length: ROUNDS }, () => pass),
  );
  buffers.releaseAll();
  return (2 * COPY_BYTES) / median(seconds).measured;
}

/**
 * The mean seconds of each pass over some steps. Where a device rounds its timestamps, a short pass reads as no time or
 * as a whole tick, and only the mean of many readings is right.
 */
async function timeSteps(run: Simulation): Promise<number[]> {
  const solver = run.solver as GpuSolver;
  const sums = solver.passes().map(() => 0);
  const deadline = performance.now() + 1000 * SECONDS_PER_ROUND;
  let steps = 0;
  do {
    await solver.traceStep(async (passes) => {
      (await timePasses(solver.gpu, passes)).forEach((seconds, k) => (sums[k] += seconds));
    });
  } while (++steps < MOST_STEPS_PER_ROUND && performance.now() < deadline);
  return sums.map((sum) => sum / steps);
}

const bytesOf = (passes: readonly Pass[]): number => passes.reduce((sum, pass) => sum + pass.bytes, 0);

/** What a step costs whatever the clock says. */
function countsOf(label: string, solver: GpuSolver, budget?: number): Figure[] {
  const passes = solver.passes();
  const within = (limit: number) => (budget ? atMost(limit) : undefined);
  const perCell = (what: string, bytes: number, limit: number): Figure => ({
    what: `${label}: ${what}`,
    measured: bytes / solver.cells,
    unit: 'B',
    target: within(limit * budget!),
  });
  return [
    { what: `${label}: dispatches per step`, measured: passes.length, unit: '', target: within(16) },
    perCell('moved per cell-step', bytesOf(passes), 1000),
    perCell('stored per cell', solver.buffers.bytes, 320),
  ];
}

/** The budget is for the kernels of hardware. Those of lavapipe also copy the state to textures, which it reads faster. */
async function countsOnHardware(label: string, checked: Case, budget?: number): Promise<Figure[]> {
  const gpu = await openIdleGpu();
  gpu.kernelShape = 'tiles';
  try {
    const solver = (await checked.scheme.gpu!(gpu, checked.problem, checked.description.scheme)) as GpuSolver;
    return countsOf(label, solver, budget);
  } finally {
    gpu.destroy();
  }
}

async function profile(label: string, run: Simulation, bandwidth: number, budget?: number): Promise<Figure[]> {
  const solver = run.solver as GpuSolver;
  // A driver may compile at the first dispatch.
  await run.advance(undefined, { steps: 1 });
  const passes = solver.passes();
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push(await timeSteps(run));
  const secondsOf = (name?: string) =>
    median(
      rounds.map((seconds) =>
        seconds.reduce((sum, each, k) => sum + ((name ?? passes[k].label) === passes[k].label ? each : 0), 0),
      ),
    );
  const moved = bytesOf(passes);
  const counts = passes.some(({ before }) => before)
    ? [...(await countsOnHardware(label, run.checked, budget)), ...countsOf(`${label}, with textures`, solver)]
    : countsOf(label, solver, budget);
  return [
    ...counts,
    {
      what: `${label}: share of the copy bandwidth`,
      measured: (100 * moved) / secondsOf().measured / bandwidth,
      unit: '%',
    },
    ...[...new Set(passes.map((pass) => pass.label))].map((name) => {
      const { measured, spread } = secondsOf(name);
      return { what: `${label}: ${name}`, measured: (1e9 * measured) / solver.cells, spread, unit: 'ns per cell-step' };
    }),
  ];
}

async function* figures({ gpu, checked }: BenchContext): AsyncIterable<Figure> {
  const bandwidth = await copyBandwidth(gpu);
  yield { what: 'copy bandwidth', measured: bandwidth / 1e9, unit: 'GB/s' };
  if (checked) {
    const run = await Simulation.create(checked, { gpu });
    return yield* await profile(checked.source.name, run, bandwidth).finally(() => run.dispose());
  }
  const size = gpu.isSoftware ? 256 : 1024;
  const cases: [string, string, Overrides, number?][] = [
    ['Euler', 'isentropic-vortex', { 'mesh.cells': [size, size] }, 1],
    ['MHD', 'orszag-tang', { 'mesh.cells': [size, size] }, 2],
    ['triangles', 'isentropic-vortex', { 'mesh.cells': [size / 2, size / 2], 'mesh.type': 'triangles' }],
  ];
  for (const [label, name, overrides, budget] of cases) {
    yield* await withRun(gpu, name, overrides, (run) => profile(label, run, bandwidth, budget));
  }
}

export const section: Section = {
  name: 'kernels',
  summary: 'Where the time and the bytes of a step go',
  isQuick: true,
  takesCase: true,
  figures,
};
