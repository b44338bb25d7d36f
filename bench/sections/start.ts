import { builtInCase, builtInSource } from '../../src/case/catalogue.js';
import { checkCase } from '../../src/case/check.js';
import { InputError } from '../../src/errors.js';
import { openGpu } from '../../src/node/dawn.js';
import { admissionFor } from '../../src/node/host.js';
import { Simulation } from '../../src/run/simulation.js';
import { atMost } from '../../src/verify/method.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { cpuSeconds, median, withRun } from '../timing.js';

const SIDE = 1024;
const SAMPLES = 3;
/** MHD on these needs 136 GiB. A machine that has them checks the whole case instead. */
const HUGE = [8192, 8192];

/** The first step on a device of its own, with Mesa's cache on disk turned off. A driver may compile only then. */
async function coldStart(name: string): Promise<number> {
  const setting = process.env.MESA_SHADER_CACHE_DISABLE;
  process.env.MESA_SHADER_CACHE_DISABLE = 'true';
  const gpu = await openGpu().finally(() => {
    if (setting === undefined) delete process.env.MESA_SHADER_CACHE_DISABLE;
    else process.env.MESA_SHADER_CACHE_DISABLE = setting;
  });
  const firstStep = () => withRun(gpu, name, { 'mesh.cells': [16, 16] }, (run) => run.advance(undefined, { steps: 1 }));
  return cpuSeconds(firstStep).finally(() => gpu.destroy());
}

async function* figures({ gpu }: BenchContext): AsyncIterable<Figure> {
  yield { what: 'cold compiling of Euler', measured: await coldStart('riemann-3'), unit: 'CPU-s' };
  yield { what: 'cold compiling of MHD', measured: await coldStart('orszag-tang'), unit: 'CPU-s', target: atMost(10) };
  for (const name of ['riemann-3', 'isentropic-vortex', 'orszag-tang']) {
    // This takes the compiling out of the samples.
    await withRun(gpu, name, { 'mesh.cells': [64, 64] }, (run) => run.advance(undefined, { steps: 1 }));
    const setUp = async (): Promise<void> =>
      (await Simulation.create(builtInCase(name, { 'mesh.cells': [SIDE, SIDE] }), { gpu })).dispose();
    const samples: number[] = [];
    while (samples.length < SAMPLES) samples.push((1e6 * (await cpuSeconds(setUp))) / SIDE ** 2);
    yield { what: `set-up of ${name}, ${SIDE}²`, ...median(samples), unit: 'CPU-s per M cells', target: atMost(0.7) };
  }

  const before = gpu.pipelines.compilations;
  await withRun(gpu, 'orszag-tang', { 'mesh.cells': [64, 64], 'equation.gamma': 1.5 }, async () => {});
  const compiled = gpu.pipelines.compilations - before;
  yield { what: 'kernels compiled for another γ', measured: compiled, unit: '', target: atMost(0) };

  const refusal = await cpuSeconds(async () => {
    try {
      checkCase(builtInSource('orszag-tang'), { 'mesh.cells': HUGE }, admissionFor({ backend: 'cpu' }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  yield { what: `refusing ${HUGE.join(' × ')} cells`, measured: refusal, unit: 'CPU-s', target: atMost(2) };
}

export const section: Section = { name: 'start', summary: 'What comes before the first step', figures };
