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
