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

/**
 * Hardware wants few registers, and has workgroups share `tiles`. A software driver pays for every load and barrier, and
 * has each thread climb `columns` of cells. The results are the same.
 */
export type KernelShape = 'tiles' | 'columns';

/** `ACTIVEFLUX_KERNELS` asks for a shape, so that a software driver can run or show the kernels of hardware. */
export function kernelShapeFor(isSoftware: boolean): KernelShape {
  const asked = globalThis.process?.env?.ACTIVEFLUX_KERNELS?.toLowerCase() || (isSoftware ? 'columns' : 'tiles');
  if (asked === 'tiles' || asked === 'columns') return asked;
  throw new InputError(`ACTIVEFLUX_KERNELS is "${asked}". Set it to tiles or columns, or leave it unset.`);
}
