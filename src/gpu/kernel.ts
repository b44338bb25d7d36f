import type { Gpu } from './device.js';
import { compileFailure } from './failures.js';

/** How a kernel uses a buffer, and the WGSL type that it sees. */
export type Binding = readonly [access: 'uniform' | 'read' | 'read_write', type: string];

export type Workgroups = readonly [number, number?, number?];

/** One dispatch, ready to encode. */
export interface Pass {
  readonly label: string;
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  /** Counts, or a buffer that holds them. */
  readonly workgroups: Workgroups | GPUBuffer;
  /** What it moves to and from memory in smooth flow, each buffer counted once for reading and once for writing. */
  readonly bytes: number;
}

const BUFFER_TYPES = { uniform: 'uniform', read: 'read-only-storage', read_write: 'storage' } as const;
const MOST_WORKGROUPS = 65_535;

/** A compute shader with the entry point `main`. Its bindings are declared for it, under their names. */
export class Kernel<Name extends string = string> {
  private constructor(
    private readonly gpu: Gpu,
    private readonly label: string,
    private readonly names: readonly Name[],
    private readonly layout: GPUBindGroupLayout,
    private readonly pipeline: GPUComputePipeline,
  ) {}

  static async compile<Name extends string>(
    gpu: Gpu,
    label: string,
    bindings: Readonly<Record<Name, Binding>>,
    code: string,
  ): Promise<Kernel<Name>> {
    const { device } = gpu;
    const entries = Object.entries<Binding>(bindings);
    const declarations = entries.map(([name, [access, type]], slot) => {
      return `@group(0) @binding(${slot}) var<${access === 'uniform' ? access : `storage, ${access}`}> ${name}: ${type};`;
    });
    device.pushErrorScope('validation');
    const module = device.createShaderModule({ label, code: `${code}\n${declarations.join('\n')}` });
    const layout = device.createBindGroupLayout({
      label,
      entries: entries.map(([, [access]], binding) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type: BUFFER_TYPES[access] },
      })),
    });
    const fail = ({ message }: { message: string }): never => {
      gpu.assertHealthy();
      throw compileFailure(label, gpu.name, message);
    };
    const error = await device.popErrorScope().catch(fail);
    if (error) fail(error);
    const pipeline = await device
      .createComputePipelineAsync({
        label,
        layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
        compute: { module, entryPoint: 'main' },
      })
      .catch(fail);
    return new Kernel(gpu, label, Object.keys(bindings) as Name[], layout, pipeline);
  }

  pass(buffers: Readonly<Record<Name, GPUBuffer>>, workgroups: Pass['workgroups'], bytes = 0): Pass {
    const { label, layout, pipeline } = this;
    const entries = this.names.map((name, binding) => ({ binding, resource: { buffer: buffers[name] } }));
    return {
      label,
      pipeline,
      bindGroup: this.gpu.device.createBindGroup({ label, layout, entries }),
      workgroups,
      bytes,
    };
  }
}

/** Workgroups for `count` threads in a row. Beyond the limit of one dimension they fold into a second. */
export function linearWorkgroups(count: number, workgroupSize: number): Workgroups {
  const groups = Math.ceil(count / workgroupSize);
  const rows = Math.max(1, Math.ceil(groups / MOST_WORKGROUPS));
  return [Math.ceil(groups / rows), rows];
}

export function encodePass(encoder: GPUComputePassEncoder, { pipeline, bindGroup, workgroups }: Pass): void {
  encoder.setPipeline(pipeline);
  encoder.setBindGroup(0, bindGroup);
  if ('size' in workgroups) encoder.dispatchWorkgroupsIndirect(workgroups, 0);
  else encoder.dispatchWorkgroups(workgroups[0], workgroups[1] ?? 1, workgroups[2] ?? 1);
}

export function submitPasses({ device }: Gpu, passes: readonly Pass[]): void {
  const commands = device.createCommandEncoder();
  const encoder = commands.beginComputePass();
  for (const pass of passes) encodePass(encoder, pass);
  encoder.end();
  device.queue.submit([commands.finish()]);
}
