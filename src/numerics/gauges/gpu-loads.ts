import { FACE_THREADS, FACE_WORDS, stageLoadsKernel } from '../../../shaders/numerics/gauges/loads.wgsl.js';
import type { Buffers } from '../../gpu/buffers.js';
import type { Gpu } from '../../gpu/device.js';
import { Kernel, type Binding, type Pass } from '../../gpu/kernel.js';
import { LOAD_NUMBERS, type Face, type GaugePlan } from '../../solver/gauges.js';
import { energyIndex, shapeOf } from './faces.js';

/** A face with up to four whole numbers by which a scheme finds it. */
export interface AddressedFace extends Face {
  readonly address: readonly number[];
}

interface Table {
  readonly list: readonly AddressedFace[];
  readonly faces: GPUBuffer;
  /** The first face of each boundary, and the one after its last. */
  readonly spans: GPUBuffer;
}

/** The loads on the faces, on the GPU. A scheme adds `pass` to every stage. */
export class GpuLoads {
  private kernel!: Kernel;
  private held?: Table;

  /** `list` gives the faces in the order of their boundaries, as the same array until the mesh changes. */
  constructor(
    protected readonly gpu: Gpu,
    private readonly buffers: Buffers,
    private readonly plan: GaugePlan,
    private readonly list: () => readonly AddressedFace[],
  ) {}

  get table(): Table {
    const { buffers, plan, held } = this;
    const list = this.list();
    if (held?.list === list) return held;
    if (held) for (const buffer of [held.faces, held.spans]) buffers.release(buffer);
    const words = new Int32Array(FACE_WORDS * list.length);
    const floats = new Float32Array(words.buffer);
    list.forEach((face, k) => {
      const { arm, area } = shapeOf(face, plan);
      words.set(face.address, FACE_WORDS * k + 8);
      floats.set([...arm, area, 1], FACE_WORDS * k + 12);
    });
    const before = (boundary: number): number => list.findLastIndex((face) => face.boundary < boundary) + 1;
    const spans = Uint32Array.from(plan.boundaries.flatMap((_, boundary) => [before(boundary), before(boundary + 1)]));
    return (this.held = { list, faces: buffers.create('faces', words), spans: buffers.create('spans', spans) });
  }

  /** `code` is what `stageLoadsKernel` asks of a scheme. */
  async compile(label: string, bindings: Readonly<Record<string, Binding>>, code: string): Promise<this> {
    const { equation } = this.plan;
    const whole = code + stageLoadsKernel(equation.size, energyIndex(equation));
    this.kernel = await Kernel.compile(this.gpu, label, { ...bindings, faces: ['read_write', 'array<Face>'] }, whole);
    return this;
  }

  pass(buffers: Readonly<Record<string, GPUBuffer>>): Pass {
    const { list, faces } = this.table;
    return this.kernel.pass({ ...buffers, faces }, [Math.max(Math.ceil(list.length / FACE_THREADS), 1)]);
  }

  /** Those of the last step of a parity. */
  async read(parity: number): Promise<Float64Array> {
    const { list, faces } = this.table;
    const floats = new Float32Array(await this.gpu.read(faces));
    return new Float64Array(LOAD_NUMBERS * list.length).map(
      (_, k) => floats[FACE_WORDS * Math.floor(k / LOAD_NUMBERS) + LOAD_NUMBERS * parity + (k % LOAD_NUMBERS)],
    );
  }
}
