import { existsSync } from 'node:fs';
import { totalmem } from 'node:os';
import type { Admission, Case, Draft } from '../case/check.js';
import { InputError, RunError, suggest } from '../errors.js';
import type { Gpu } from '../gpu/device.js';
import { formatBytes, memoryNeed } from '../run/memory.js';
import { assertRunsOnGpu, gpuObjection, Simulation } from '../run/simulation.js';
import type { Backend } from '../solver/solver.js';
import { wantsSwiftShader } from './browser.js';
import { findHardwareChromium, launchChromium, type Chromium } from './chromium.js';
import { dawnObjection, findGpu, findNativeGpu, openGpu } from './dawn.js';
import { softwareGain } from './software-driver.js';
import { openSolverPage } from './solver-page.js';

export const BACKEND_CHOICES = ['auto', 'gpu', 'cpu'] as const;

export interface HostChoice {
  /** `auto`, the default, takes a hardware GPU, or else the sooner of a software driver and the reference (`cpu`). */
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

/** The devices that some runs have opened. A later run on the same one compiles only what is new. */
export class OpenHosts {
  private readonly hosts = new Map<string, Host | undefined>();

  async once(kind: string, open: () => Promise<Host | undefined>): Promise<Host | undefined> {
    if (!this.hosts.has(kind)) this.hosts.set(kind, await open());
    return this.hosts.get(kind);
  }

  async close(): Promise<void> {
    const hosts = [...this.hosts.values()];
    this.hosts.clear();
    for (const host of hosts) await host?.close();
  }
}

const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);
const fitsInMemory = (draft: Draft, backend: Backend): boolean => memoryNeed(draft, backend) <= machineMemory();

/** Asking for more than there is would end with the system killing the process, without a word. */
function assertFitsInMemory(draft: Draft, backend: Backend, locate = (error: InputError): Error => error): void {
  if (fitsInMemory(draft, backend)) return;
  const [need, total] = [memoryNeed(draft, backend), machineMemory()].map(formatBytes);
  throw locate(
    new InputError(`it needs ${need} of memory, and this machine has ${total}. Use fewer cells.`, ['mesh', 'cells']),
  );
}

/** On a device of Dawn, or on the reference. */
function localHost(gpu?: Gpu): Host {
  return {
    name: gpu?.name ?? 'the f64 reference',
    async start(checked) {
      if (!gpu || gpu.isSoftware) assertFitsInMemory(checked, gpu ? 'gpu' : 'cpu', checked.locate);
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
      if (chromium.isSoftware) assertFitsInMemory(checked, 'gpu', checked.locate);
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

/** Refuses a case for its size, where that needs no device to be asked. */
export const admissionFor =
  ({ backend, browser }: HostChoice): Admission =>
  (draft) => {
    if (backend === 'cpu' || !mayHaveGpu()) assertFitsInMemory(draft, browser || backend === 'gpu' ? 'gpu' : 'cpu');
  };

/** A software driver may yet refuse a mesh or a kernel, which the reference then takes. */
function orElseReference(software: Host, onNotice: HostChoice['onNotice']): Host {
  const start = (checked: Case): Promise<Simulation> =>
    software.start(checked).catch((error: Error) => {
      if (!(error instanceof InputError || error instanceof RunError)) throw error;
      return localHost()
        .start(checked)
        .then((simulation) => {
          onNotice?.(`Running on the f64 reference after all. ${error.message}`);
          return simulation;
        });
    });
  return { ...software, start };
}

/** A software driver if it should finish first, or else why not. */
async function softwareIfSooner(checked: Case, open: OpenHosts): Promise<Host | string> {
  const slower = 'a software driver (--backend gpu) would be no faster';
  // What is too large for the reference would take a software driver weeks.
  if (!fitsInMemory(checked, 'cpu')) return '--backend gpu takes a software driver';
  if (softwareGain(checked, wantsSwiftShader() ? 'SwiftShader' : 'lavapipe') <= 1) return slower;
  const host = await open.once('software', async () => {
    const gpu = await findGpu().catch(() => undefined);
    return gpu && localHost(gpu);
  });
  if (!host) return 'no software driver answers';
  return softwareGain(checked, host.name) > 1 ? host : slower;
}

/** The host for `auto`, with the reason where it is no hardware GPU. */
async function bestHost(checked: Case, choice: HostChoice, open: OpenHosts, wasOn?: Backend): Promise<[Host, string?]> {
  const objection = gpuObjection(checked);
  if (objection) return [localHost(), objection];
  const hardware = await open.once('hardware', findHardwareHost);
  if (hardware) return [hardware];
  const unloadable = mayHaveGpu() ? await dawnObjection() : undefined;
  if (unloadable) return [localHost(), unloadable];
  const software = wasOn === 'cpu' ? 'the run has been in f64 so far' : await softwareIfSooner(checked, open);
  if (typeof software === 'string') return [localHost(), `no hardware GPU was found, and ${software}`];
  const reason =
    'no hardware GPU was found, and this software driver, in f32, should finish before the f64 reference (--backend cpu)';
  return [orElseReference(software, choice.onNotice), reason];
}

/** Finds or opens the host that the choice asks for, and says which it is. `wasOn` is the back end of a checkpoint. */
export async function chooseHost(
  checked: Case,
  choice: HostChoice,
  open = new OpenHosts(),
  wasOn?: Backend,
): Promise<Host> {
  checkHostChoice(checked, choice);
  const { backend = 'auto', browser, onNotice } = choice;
  let [host, reason]: [Host | undefined, string?] = [localHost()];
  if (browser) host = await open.once('browser', async () => browserHost(await launchChromium()));
  else if (backend === 'gpu') host = await open.once('gpu', async () => localHost(await openGpu()));
  else if (backend === 'auto') [host, reason] = await bestHost(checked, choice, open, wasOn);
  onNotice?.(`Running on ${host!.name}${reason ? `: ${reason}` : ''}.`);
  return host!;
}
