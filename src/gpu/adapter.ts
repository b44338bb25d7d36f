import { InputError } from '../errors.js';

export interface AdapterDescription {
  readonly name: string;
  readonly isSoftware: boolean;
}

type AdapterInfo = Pick<GPUAdapterInfo, 'vendor' | 'architecture' | 'device' | 'description' | 'isFallbackAdapter'>;

export function describeAdapter(info: AdapterInfo): AdapterDescription {
  const { vendor, architecture, device: model, description, isFallbackAdapter = false } = info;
  const words = `${vendor} ${architecture} ${model} ${description}`;
  if (/swiftshader/i.test(words)) return { name: 'SwiftShader', isSoftware: true };
  if (/llvmpipe/i.test(words))
    return { name: `lavapipe ${/Mesa [\d.]+/.exec(words)?.[0] ?? ''}`.trim(), isSoftware: true };
  const isSoftware = isFallbackAdapter || /software|basic.render/i.test(words);
  // Firefox leaves all four empty.
  const name = [model || vendor, description || architecture].filter(Boolean).join(', ');
  return { name: name || (isSoftware ? 'a software adapter' : 'an unnamed GPU'), isSoftware };
}

const KERNEL_SHAPES = ['tiles', 'columns', 'lanes'] as const;

/**
 * Hardware wants few registers, and has workgroups share `tiles`. A software driver pays for every load and barrier, and
 * has each thread climb `columns` of cells. With wide subgroups their `lanes` share values too. The results are the same.
 */
export type KernelShape = (typeof KERNEL_SHAPES)[number];

/** The threads in a subgroup, or zero if the device has none of a fixed size. */
export function countLanes({ features, adapterInfo: { subgroupMinSize, subgroupMaxSize } }: GPUDevice): number {
  return features.has('subgroups') && subgroupMinSize === subgroupMaxSize ? (subgroupMinSize ?? 0) : 0;
}

/** `ACTIVEFLUX_KERNELS` asks for a shape, so that a software driver can run or show the kernels of hardware. */
export function kernelShapeFor(isSoftware: boolean, lanes: number): KernelShape {
  const asked = globalThis.process?.env?.ACTIVEFLUX_KERNELS?.toLowerCase();
  if (!asked) return isSoftware ? (lanes >= 8 ? 'lanes' : 'columns') : 'tiles';
  const known = KERNEL_SHAPES.filter((shape) => shape !== 'lanes' || lanes > 0);
  const shape = known.find((name) => name === asked);
  if (shape) return shape;
  throw new InputError(`ACTIVEFLUX_KERNELS is "${asked}". Set it to one of ${known.join(', ')}, or leave it unset.`);
}
