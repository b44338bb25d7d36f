import { existsSync } from 'node:fs';
import { totalmem } from 'node:os';
import type { Case } from '../case/check.js';
import { InputError, suggest } from '../errors.js';
import type { Gpu } from '../gpu/device.js';
import { formatBytes, memoryNeed } from '../run/memory.js';
import { assertRunsOnGpu, gpuObjection, Simulation } from '../run/simulation.js';
import type { Backend } from '../solver/solver.js';
import { findHardwareChromium, launchChromium, type Chromium } from './chromium.js';
import { dawnObjection, findNativeGpu, openGpu } from './dawn.js';
import { openSolverPage } from './solver-page.js';

export const BACKEND_CHOICES = ['auto', 'gpu', 'cpu'] as const;

export interface HostChoice {
  /** `auto`, the default, takes a hardware GPU or else the reference. `gpu` also takes a software driver. */
  readonly backend?: (typeof BACKEND_CHOICES)[number];
  /** Solves in headless Chrome, on its adapter. */
  readonly browser?: boolean;
  onNotice?(message: string): void;
}

/** Where simulations run. */
export interface Host {
  readonly name: string;
  /** Whether the state is in another process, which a signal to the whole job ends before it can be saved. */
  readonly isRemote?: boolean;
  start(checked: Case): Promise<Simulation>;
  close(): Promise<void>;
}

/** Asking for more than there is would end with the system killing the process, without a word. */
function assertFitsInMemory(checked: Case, backend: Backend): void {
  const [need, total] = [memoryNeed(checked, backend), Math.min(totalmem(), process.constrainedMemory() || Infinity)];
  if (need <= total) return;
  const problem = `it needs ${formatBytes(need)} of memory, and this machine has ${formatBytes(total)}. Use fewer cells.`;
  throw checked.locate(new InputError(problem, ['mesh', 'cells']));
}

/** On a device of Dawn, or on the reference. */
function localHost(gpu?: Gpu): Host {
  return {
    name: gpu?.name ?? 'the f64 reference',
    async start(checked) {
      if (!gpu || gpu.isSoftware) assertFitsInMemory(checked, gpu ? 'gpu' : 'cpu');
      return Simulation.create(checked, { gpu });
    },
    close: async () => gpu?.destroy(),
  };
}

async function browserHost(chromium: Chromium): Promise<Host> {
  const page = await openSolverPage(chromium);
  return {
    name: `${chromium.adapter} in Chrome`,
    isRemote: true,
    async start(checked) {
      if (chromium.isSoftware) assertFitsInMemory(checked, 'gpu');
      return Simulation.around(checked, () => page.createSolver(checked));
    },
    close: page.close,
  };
}

/** Linux shows a device file for every GPU. Without one, starting Chrome to look would waste seconds. */
const mayHaveGpu = (): boolean =>
  process.platform !== 'linux' || ['/dev/dri', '/dev/nvidiactl', '/dev/dxg', '/dev/mali0'].some(existsSync);

async function findHardwareHost(): Promise<Host | undefined> {
  if (!mayHaveGpu()) return undefined;
  const gpu = await findNativeGpu();
  if (gpu && !gpu.isSoftware) return localHost(gpu);
  gpu?.destroy();
  const chromium = await findHardwareChromium();
  return chromium && browserHost(chromium);
}

/** Throws an InputError for a choice that is unknown or cannot run the case. */
export function checkHostChoice(checked: Case, { backend = 'auto', browser }: HostChoice): void {
  if (!BACKEND_CHOICES.includes(backend)) {
    throw new InputError(`There is no back end "${backend}". ${suggest(backend, BACKEND_CHOICES)}`);
  }
  if (browser && backend === 'cpu') throw new InputError('--browser runs on the GPU. Leave out --backend cpu.');
  if (browser || backend === 'gpu') assertRunsOnGpu(checked);
}

/** Opens the host that the choice asks for, and says which it is. */
export async function chooseHost(checked: Case, choice: HostChoice): Promise<Host> {
  checkHostChoice(checked, choice);
  const { backend = 'auto', browser, onNotice } = choice;
  const objection = gpuObjection(checked);
  let host: Host | undefined;
  if (browser) host = await browserHost(await launchChromium());
  else if (backend === 'gpu') host = localHost(await openGpu());
  else if (backend === 'cpu') host = localHost();
  else if (!objection) host = await findHardwareHost();
  const unloadable = !host && !objection && mayHaveGpu() ? await dawnObjection() : undefined;
  const lack = objection ?? unloadable ?? 'no hardware GPU was found (--backend gpu takes a software driver)';
  const reason = host ? '' : `: ${lack}`;
  host ??= localHost();
  onNotice?.(`Running on ${host.name}${reason}.`);
  return host;
}
