import { constants, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { RunError } from '../errors.js';
import { Gpu } from '../gpu/device.js';
import { findSwiftShader, wantsSwiftShader } from './browser.js';
import { napUntil } from './nap.js';

/** Linux's flag that keeps a library loaded after it is closed. Node does not name it. */
const RTLD_NODELETE = 0x1000;

/** Dawn frees a device with the object that made it, so each is held for as long as its device lives. */
const hosts = new WeakMap<Gpu, GPU>();

/** The loader's own words, if Dawn's library does not load on this system. */
export function dawnObjection(): Promise<string | undefined> {
  return import('webgpu').then(
    () => undefined,
    (error: Error) => `Dawn, the WebGPU library for Node, does not load here (${error.message.split('\n')[0]})`,
  );
}

async function createHost(flags: string[]): Promise<GPU | undefined> {
  const dawn = await import('webgpu').catch(() => undefined);
  if (!dawn) return undefined;
  Object.assign(globalThis, dawn.globals);
  // Without it the Vulkan loader complains on every start.
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  // Dawn would round timestamps to 65 µs, which guards web pages from each other and is longer than many kernels take.
  return dawn.create([...flags, 'disable-dawn-features=timestamp_quantization']);
}

/** The names of the system's adapters, on its first graphics API. Dawn lists them only when it finds none of a name. */
export async function listAdapters(): Promise<string[]> {
  const request = async (): Promise<unknown> => (await createHost(['adapter=\u0001']))?.requestAdapter();
  const complaint = await request().then(
    () => '',
    (error: Error) => error.message,
  );
  const found = [...complaint.matchAll(/backend: '(.*?)', name: '(.*)'/g)];
  return found.filter(([, api]) => api === found[0][1]).map(([, , name]) => name);
}

async function requestFromDawn(flags: string[] = []): Promise<Gpu | undefined> {
  const host = await createHost(flags);
  if (!host) return undefined;
  const gpu = await Gpu.request(host);
  if (!gpu) return undefined;
  hosts.set(gpu, host);
  gpu.wait = napUntil;
  return gpu;
}

/**
 * A machine without drivers may lack the Vulkan loader too. Chromium brings one, which Dawn finds by its name once it is
 * in the process; LD_LIBRARY_PATH would have to be set before the process starts.
 */
function preloadVulkanLoader(folder: string): void {
  if (process.platform !== 'linux') return;
  try {
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), constants.dlopen.RTLD_LAZY | RTLD_NODELETE);
  } catch {
    // Node objects that it is no add-on, and it stays loaded.
  }
}

async function requestSwiftShader(): Promise<Gpu | undefined> {
  const manifest = await findSwiftShader();
  if (!manifest) return undefined;
  preloadVulkanLoader(dirname(manifest));
  process.env.VK_ICD_FILENAMES = process.env.VK_DRIVER_FILES = manifest;
  return requestFromDawn();
}

/** The best device of the system's own drivers, or the one that `listAdapters` has given a name. */
export async function findNativeGpu(adapter?: string): Promise<Gpu | undefined> {
  if (adapter !== undefined) return requestFromDawn([`adapter=${adapter}`]);
  return wantsSwiftShader() ? undefined : requestFromDawn();
}

/** The best device that Dawn finds, or else SwiftShader. */
export async function findGpu(adapter?: string): Promise<Gpu | undefined> {
  return (await findNativeGpu(adapter)) ?? requestSwiftShader();
}

/** A hardware or software device. Call `destroy` on it when done. */
export async function openGpu(adapter?: string): Promise<Gpu> {
  const gpu = await findGpu(adapter);
  if (gpu) return gpu;
  const objection = await dawnObjection();
  throw new RunError(
    objection
      ? `${objection}. Add --browser to use the GPU through Chrome, or use the cpu back end.`
      : 'No WebGPU adapter answers. Install a GPU driver, or Chrome for its software driver (CHROME_PATH says where ' +
          'it is), or use the cpu back end.',
  );
}

/** A device that checks shaders and runs none. Schemes take it for hardware. */
export async function openIdleGpu(): Promise<Gpu> {
  const gpu = await requestFromDawn(['backend=null']);
  if (gpu) return gpu;
  throw new RunError(`${(await dawnObjection()) ?? 'Dawn has no null back end here'}.`);
}
