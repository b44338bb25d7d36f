export interface AdapterDescription {
  readonly name: string;
  readonly isSoftware: boolean;
}

type AdapterInfo = Pick<GPUAdapterInfo, 'vendor' | 'architecture' | 'device' | 'description' | 'isFallbackAdapter'>;

export function describeAdapter(info: AdapterInfo): AdapterDescription {
  const { vendor, architecture, device: model, description, isFallbackAdapter } = info;
  const words = `${vendor} ${architecture} ${model} ${description}`;
  if (/swiftshader/i.test(words)) return { name: 'SwiftShader', isSoftware: true };
  if (/llvmpipe/i.test(words))
    return { name: `lavapipe ${/Mesa [\d.]+/.exec(words)?.[0] ?? ''}`.trim(), isSoftware: true };
  const isSoftware = isFallbackAdapter || /software|basic.render/i.test(words);
  return { name: [model || vendor, description || architecture].join(', '), isSoftware };
}
