import { describeAdapter } from '../gpu/adapter.js';
import { InputError } from '../errors.js';
import type { Gpu } from '../gpu/device.js';
import { listAdapters, openGpu } from './dawn.js';

export interface DeviceChoice {
  /** The number of an adapter in `activeflux devices`, or a part of its name. */
  readonly device?: string;
  /** Which of the processes on this machine it is for. Without a `device`, they take turns over the GPUs. */
  readonly seat?: number;
  onNotice?(message: string): void;
}

const isHardware = (name: string): boolean =>
  !describeAdapter({ vendor: '', architecture: '', device: name, description: '', isFallbackAdapter: false })
    .isSoftware;

/** The name of the adapter to open among those listed, or nothing for the driver's own choice. */
export function pickAdapter(names: readonly string[], { device, seat, onNotice }: DeviceChoice): string | undefined {
  const cards = names.filter(isHardware);
  let name = seat === undefined || cards.length < 2 ? undefined : cards[seat % cards.length];
  if (device !== undefined) {
    name = /^\d{1,2}$/.test(device)
      ? names[Number(device)]
      : names.find((each) => each.toLowerCase().includes(device.toLowerCase()));
    const known = names.map((each, k) => `${k} is ${each}`).join('; ') || 'there is none';
    if (name === undefined) throw new InputError(`--device ${device} names no adapter: ${known}.`);
  }
  const twins = names.filter((each) => each === name).length;
  if (twins > 1) {
    onNotice?.(
      `warning: ${twins} cards here are called ${name}, and WebGPU tells cards apart by name alone. All that ask for ` +
        'one of them share the first. Let each process see only its own, as srun --gpus-per-task=1 does.',
    );
  }
  return name;
}

export async function chosenAdapter(choice: DeviceChoice): Promise<string | undefined> {
  return choice.device === undefined && choice.seat === undefined
    ? undefined
    : pickAdapter(await listAdapters(), choice);
}

export const openGpuFor = async (choice: DeviceChoice): Promise<Gpu> => openGpu(await chosenAdapter(choice));
