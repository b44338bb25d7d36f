import { tmpdir } from 'node:os';
import { RunError } from '../errors.js';
import { Gpu } from '../gpu/device.js';
import { findSwiftShader, wantsSwiftShader } from './browser.js';

/** Dawn frees a device with the object that made it, so each is held for as long as its device lives. */
const hosts = new WeakMap<Gpu, GPU>();

async function requestFromDawn(): Promise<Gpu | undefined> {
  const dawn = await import('webgpu').catch(() => undefined);
  if (!dawn) return undefined;
  Object.assign(globalThis, dawn.globals);
  // Without it the Vulkan loader complains on every start.
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  const host = dawn.create([]);
  const gpu = await Gpu.request(host);
  if (gpu) hosts.set(gpu, host);
  return gpu;
}

async function requestSwiftShader(): Promise<Gpu | undefined> {
  const manifest = await findSwiftShader();
  if (!manifest) return undefined;
  process.env.VK_ICD_FILENAMES = manifest;
  return requestFromDawn();
}

/** The best device of the system's own drivers. */
export async function findNativeGpu(): Promise<Gpu | undefined> {
  return wantsSwiftShader() ? undefined : requestFromDawn();
}

/** The best device that Dawn finds, or else SwiftShader. */
export async function findGpu(): Promise<Gpu | undefined> {
  return (await findNativeGpu()) ?? requestSwiftShader();
}

/** A hardware or software device. Call `destroy` on it when done. */
export async function openGpu(): Promise<Gpu> {
  const gpu = await findGpu();
  if (gpu) return gpu;
  throw new RunError(
    'No WebGPU adapter answers. Install a GPU driver, or Chrome for its software driver (CHROME_PATH says where it is), ' +
      'or use the cpu back end.',
  );
}
