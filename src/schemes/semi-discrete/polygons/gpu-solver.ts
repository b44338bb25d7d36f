import { stateStride } from '../../../../shaders/equations/state.wgsl.js';
import type { Design } from '../../../../shaders/schemes/semi-discrete/polygons/design.js';
import { fieldFunctions } from '../../../../shaders/schemes/semi-discrete/polygons/field.wgsl.js';
import { WORKGROUP_SIZE } from '../../../../shaders/schemes/semi-discrete/polygons/tables.wgsl.js';
import { HEATED_WATER } from '../../../equations/abilities.js';
import type { Gpu } from '../../../gpu/device.js';
import { Kernel, linearWorkgroups, type Pass } from '../../../gpu/kernel.js';
import type { UnstructuredMesh } from '../../../mesh/mesh.js';
import { hasContacts } from '../../../numerics/limiting/thresholds.js';
import type { Parity } from '../../../numerics/time/clock.js';
import { GpuSolver } from '../../../numerics/time/gpu-solver.js';
import { SSP_RK3 } from '../../../numerics/time/stage.js';
import type { TriangleField, TrianglePart } from '../../../solver/field.js';
import type { Piece } from '../../../solver/piece.js';
import type { Problem } from '../../../solver/problem.js';
import type { SavedRecord } from '../../../solver/solver.js';
import type { Layout } from '../../../storage/polygons/layout.js';
import { Storage } from '../../../storage/polygons/storage.js';
import { needsBalance } from './bed.js';
import { isBounded, type Discretisation } from './discretisation.js';
import { measureDivergence } from './divergence.js';
import { measuringKernel, stageKernels, type KernelSource } from './gpu-kernels.js';
import { packLinks, packShapes, packUniform, planTables, type Counts, type Plan } from './gpu-tables.js';
import type { UnstructuredOptions } from './settings.js';

export function designFor(
  problem: Problem<UnstructuredMesh>,
  { limiter, splitting, localSteps }: UnstructuredOptions,
): Design {
  return {
    equation: problem.equation,
    isTriangles: problem.mesh.kind === 'triangles',
    limiter,
    isUpwind: splitting === 'jacobian',
    isLayer: needsBalance(problem.equation),
    isHeated: !!HEATED_WATER.of(problem.equation),
    source: problem.source?.wgsl,
    hasContacts: hasContacts(problem.equation),
    hasBounds: isBounded(problem),
    hasLocalSteps: localSteps,
  };
}

/** The triangles that a view draws: the cells themselves, or the fans of the polygons. */
function drawnTriangles({ mesh, cells, next, places }: Layout): Omit<TrianglePart, 'buffers'> {
  const { nodes, cellNodes } = mesh;
  if (mesh.kind === 'triangles') {
    return { corners: new Float32Array(2 * cellNodes.length).map((_, k) => nodes[2 * cellNodes[k >> 1] + (k & 1)]) };
  }
  const corners = new Float32Array(6 * cellNodes.length);
  for (let corner = 0; corner < cellNodes.length; corner++) {
    for (let axis = 0; axis < 2; axis++) {
      corners[6 * corner + axis] = places[2 * cells[corner] + axis];
      corners[6 * corner + 2 + axis] = nodes[2 * cellNodes[corner] + axis];
      corners[6 * corner + 4 + axis] = nodes[2 * cellNodes[next[corner]] + axis];
    }
  }
  return { corners, innerEdges: new Uint8Array(cellNodes.length).fill(0b110) };
}

/** PAMPA on triangles and polygons, in WGSL. */
export class UnstructuredGpuSolver extends GpuSolver {
  readonly cells: number;
  readonly field: TriangleField;
  protected readonly stagesPerStep = SSP_RK3.length;
  private readonly design: Design;
  private readonly counts: Counts;
  private readonly plan: Plan;
  private readonly stride: number;
  private readonly storage: Storage;
  /** The two that alternate, and one for the second stage. */
  private states: GPUBuffer[] = [];
  private shared: Record<string, GPUBuffer> = {};
  private steps: Pass[][] = [];
  private measures: Pass[][] = [];
  private drawn?: Omit<TrianglePart, 'buffers'>;

  constructor(
    gpu: Gpu,
    private readonly tables: Discretisation,
  ) {
    const { problem, options, layout } = tables;
    super(gpu, 'Unstructured', problem, options.cfl);
    this.cells = layout.cellCount;
    this.design = designFor(problem, options);
    this.counts = {
      cells: layout.cellCount,
      corners: layout.next.length,
      vertices: layout.vertexCount,
      edges: layout.edgeCorners.length,
      boundaryCount: layout.boundaryEdges.length,
    };
    this.plan = planTables(this.counts, this.design);
    this.stride = stateStride(problem.equation.size);
    this.storage = new Storage(layout, problem.mesh, problem.equation.size, this.stride);
    this.field = {
      kind: 'triangles',
      wgsl: fieldFunctions({ ...this.plan, ...this.design }),
      parts: () => [this.fieldPart()],
    };
  }

  async *pieces(): AsyncIterable<Piece> {
    const lowOrder = new Float32Array(await this.gpu.read(this.shared.marks, 4, 4 * this.cells));
    yield this.storage.piece(await this.readState(), lowOrder);
  }

  async diagnostics(): Promise<Record<string, number>> {
    return this.design.equation.divergence ? measureDivergence(this.tables, await this.readState(), this.stride) : {};
  }

  async *save(): AsyncIterable<SavedRecord> {
    yield* this.storage.save(await this.readState());
  }

  protected async load(records: AsyncIterable<SavedRecord>): Promise<void> {
    const state = new Float32Array(this.plan.unknowns * this.stride);
    await this.storage.load(state, records);
    this.writeState(state);
  }

  protected async prepare(): Promise<void> {
    const { design, counts, gpu } = this;
    const boundary = this.tables.boundary.forGpu();
    await this.buffers.reserve(() => this.allocate(boundary.data));
    const sources = [measuringKernel(design, counts, boundary.wgsl), ...stageKernels(design, counts, boundary.wgsl)];
    const bindKernel = async ({ name, bindings, code, threads, bytes, startBytes }: KernelSource) => {
      const kernel = await Kernel.compile(gpu, `Unstructured.${name}`, bindings, code);
      return (own: Record<string, GPUBuffer>): Pass =>
        kernel.pass(
          { ...this.shared, ...own },
          linearWorkgroups(threads, WORKGROUP_SIZE),
          bytes - (own.start === own.input ? startBytes : 0),
        );
    };
    const [measure, ...kernels] = await Promise.all(sources.map(bindKernel));
    for (const parity of [0, 1] as const) {
      const [start, result, between] = [this.states[parity], this.states[1 - parity], this.states[2]];
      const route = [start, result, between, result];
      const stages = SSP_RK3.flatMap((stage, k) =>
        kernels.map((pass) =>
          pass({ ...this.clock.bind(parity, stage), start, input: route[k], output: route[k + 1] }),
        ),
      );
      this.steps.push([...stages, measure({ ...this.clock.bind(parity, SSP_RK3.at(-1)), states: result })]);
      this.measures.push([measure({ ...this.clock.bind(), states: start })]);
    }
  }

  protected stepPasses(parity: Parity): readonly Pass[] {
    return this.steps[parity];
  }

  protected measurePasses(current: Parity): readonly Pass[] {
    return this.measures[current];
  }

  private allocate(boundaryData: Float32Array): void {
    const { buffers, plan, stride, tables, design } = this;
    const { size } = design.equation;
    this.states = [0, 1, 2].map(() => buffers.create('state', 4 * stride * plan.unknowns));
    this.shared = {
      work: buffers.create('work', 4 * stride * plan.lengths.work),
      marks: buffers.create('marks', 4 + 4 * plan.lengths.marks),
      shapes: buffers.create('shapes', packShapes(tables.layout, plan, design)),
      links: buffers.create('links', packLinks(tables, plan, design)),
      stiffness: buffers.create(
        'stiffness',
        new Float32Array(plan.unknowns).map((_, unknown) => tables.stiffness(unknown)),
      ),
      boundaryTable: buffers.create('boundaryTable', boundaryData),
    };
    const initial = tables.initialState();
    // The bed takes up what rounding takes from the depth, so that a level surface stays level.
    const bed = tables.measureBed((unknown) => initial[unknown * size] - Math.fround(initial[unknown * size]));
    if (bed) this.gpu.write(this.shared.work, new Float32Array(bed), 4 * stride * plan.bed);
    this.shared.tables = buffers.create('tables', packUniform(plan, tables.survey(initial)));
    const state = new Float32Array(plan.unknowns * stride);
    for (let unknown = 0; unknown < plan.unknowns; unknown++) {
      for (let k = 0; k < size; k++) state[unknown * stride + k] = initial[unknown * size + k];
    }
    this.writeState(state);
  }

  private writeState(state: Float32Array): void {
    this.gpu.write(this.states[this.current], state);
  }

  private async readState(): Promise<Float32Array> {
    return new Float32Array(await this.gpu.read(this.states[this.current]));
  }

  private fieldPart(): TrianglePart {
    const { shapes, links, marks } = this.shared;
    return {
      ...(this.drawn ??= drawnTriangles(this.tables.layout)),
      buffers: [
        { name: 'states', type: 'State', buffer: this.states[this.current] },
        { name: 'corners', type: 'vec4u', buffer: shapes },
        { name: 'links', type: 'u32', buffer: links },
        { name: 'marks', type: 'f32', buffer: marks },
      ],
    };
  }
}
