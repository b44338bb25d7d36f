import { Gpu } from '../../../src/gpu/device.js';

let opening: Promise<Gpu | undefined> | undefined;
let lossListener: ((gpu: Gpu, message: string) => void) | undefined;

export function onDeviceLost(listener: (gpu: Gpu, message: string) => void): void {
  lossListener = listener;
}

/** The worker's device, if the browser has one. After a loss, the next call opens another. */
export function workerGpu(): Promise<Gpu | undefined> {
  opening ??= Gpu.request().then(
    (gpu) => {
      void gpu?.device.lost.then(({ message }) => {
        opening = undefined;
        lossListener?.(gpu, message);
      });
      return gpu;
    },
    () => undefined,
  );
  return opening;
}
