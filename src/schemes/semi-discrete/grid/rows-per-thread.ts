import { WORKGROUP } from '../../../../shaders/storage/grid/storage.wgsl.js';
import type { Gpu } from '../../../gpu/device.js';
import { submitPasses, type Pass } from '../../../gpu/kernel.js';
import type { Block } from '../../../storage/grid/layout.js';

/** Below this many cells a hardware GPU needs every thread that it can get. */
const FEWEST_CELLS_TO_TIME = 2 ** 18;
const CHOICES = [1, 2, 4, 8];
const REPEATS = 8;
const ROWS_IN_SOFTWARE = 24;

/** A software driver pays for each load alone, so it takes many rows: as many as fill whole workgroups. */
export function usualRowsPerThread(gpu: Gpu, { patches: [{ cells }], workgroup = WORKGROUP }: Block): number {
  const rows = Math.ceil((cells[1] + 2) / workgroup[1]);
  return gpu.isSoftware ? Math.ceil(rows / Math.ceil(rows / ROWS_IN_SOFTWARE)) : 1;
}

/** More rows per thread load fewer nodes twice, and fewer rows keep more threads busy. A short timing decides. */
export async function chooseRowsPerThread(gpu: Gpu, block: Block, trial: (rows: number) => Pass): Promise<number> {
  if (gpu.isSoftware || block.slots < FEWEST_CELLS_TO_TIME) return usualRowsPerThread(gpu, block);
  const durations: number[] = [];
  // The first round only warms the device up.
  for (const rows of [CHOICES[0], ...CHOICES]) {
    const pass = trial(rows);
    const began = performance.now();
    submitPasses(
      gpu,
      Array.from({ length: REPEATS }, () => pass),
    );
    await gpu.device.queue.onSubmittedWorkDone();
    durations.push(performance.now() - began);
  }
  const timed = durations.slice(1);
  return CHOICES[timed.indexOf(Math.min(...timed))];
}
