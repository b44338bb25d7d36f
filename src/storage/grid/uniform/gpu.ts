import { linearEntry } from '../../../../shaders/entry.wgsl.js';
import { stepFunctions } from '../../../../shaders/numerics/time/clock.wgsl.js';
import * as shaders from '../../../../shaders/storage/grid/uniform/strip.wgsl.js';
import type { Gpu } from '../../../gpu/device.js';
import { Kernel, linearWorkgroups, type Binding, type Pass, type Workgroups } from '../../../gpu/kernel.js';
import { prelude } from '../../../numerics/prelude.js';
import { STEP_BINDINGS, type Parity } from '../../../numerics/time/clock.js';
import { GpuSolver } from '../../../numerics/time/gpu-solver.js';
import { weightsAfter } from '../../../numerics/time/runge-kutta.js';
import type { GridField } from '../../../solver/field.js';
import type { GridPiece } from '../../../solver/piece.js';
import type { SavedRecord } from '../../../solver/solver.js';
import { nodeBytes, type StepBuffers } from '../gpu-patches.js';
import type { GridScheme } from './grid-scheme.js';
import { loadRows, PieceReader, saveRows, writeInitialState } from './rows.js';
import { Strips, type Strip } from './strips.js';

export const ENTRY = linearEntry(shaders.WORKGROUP);

/** For `ENTRY` and `cellOfThread`. */
export const stripWorkgroups = ({ threads }: Strip): Workgroups => linearWorkgroups(threads, shaders.WORKGROUP);

export const STRIP_BINDINGS = { ...STEP_BINDINGS, strip: ['uniform', 'Strip'] } as const;

/** A stage takes the slope of `input`, and writes the next stage's input or the step's result to `output`. */
export const STAGE_BINDINGS = {
  ...STRIP_BINDINGS,
  weights: ['uniform', 'Weights'],
  input: ['read', 'array<State>'],
  start: ['read', 'array<State>'],
  slopes: ['read_write', 'array<State>'],
  output: ['read_write', 'array<State>'],
} as const;

export type StageBuffers = Record<keyof typeof STAGE_BINDINGS, GPUBuffer>;

/** The WGSL of a scheme that the common kernels and the view need. */
export interface GridShaders {
  /** Defines `rateOf(state, site) -> f32`. */
  readonly rate: string;
  /** Defines `cellValue` of a GridField. It reads `states(indexOf(cell, slot))`. */
  readonly cellValue: string;
}

const BETWEEN = 2;

/** The GPU solver of every scheme on a uniform grid: the Runge-Kutta stages, over as many strips as it takes. */
export abstract class GridGpuSolver<Scheme extends GridScheme> extends GpuSolver {
  readonly cells: number;
  field!: GridField;
  protected readonly stagesPerStep: number;
  protected strips!: Strips;
  private measure!: Kernel;
  private halo?: Kernel;
  private steps: readonly Pass[][] = [];
  private readonly reader: PieceReader;

  constructor(
    gpu: Gpu,
    private readonly label: string,
    protected readonly scheme: Scheme,
    private readonly wgsl: GridShaders,
  ) {
    super(gpu, label, scheme.problem, scheme.cfl);
    this.reader = new PieceReader(scheme);
    this.cells = scheme.layout.nx * scheme.layout.ny;
    this.stagesPerStep = scheme.integrator.b.length;
  }

  /** Compiles the scheme's kernels and allocates what else they need. `strips` is there already. */
  protected abstract prepareStages(): Promise<void>;
  /** The pass of a stage on a strip. `bytes` counts the common buffers. */
  protected abstract stagePass(strip: Strip, buffers: StageBuffers, bytes: number): Pass;

  /** Passes that fill the margins beyond the boundaries of one state of a strip, at the start of a stage. */
  protected ghostPasses(_strip: Strip, _state: GPUBuffer, _step: StepBuffers): Pass[] {
    return [];
  }

  pieces(): AsyncIterable<GridPiece> {
    return this.reader.pieces(this.strips.store(this.current), this.progress.time);
  }

  takeWarnings(): string[] {
    return this.reader.warnings.take();
  }

  save(): AsyncIterable<SavedRecord> {
    return saveRows(this.strips.store(this.current), this.scheme.layout, Float32Array);
  }

  protected load(records: AsyncIterable<SavedRecord>): Promise<void> {
    return loadRows(this.strips.store(this.current), this.scheme.layout, records);
  }

  /** Compiles a kernel behind the equation, the clock, the strip's addresses and `inspect`. */
  protected compile<Name extends string>(
    name: string,
    bindings: Record<Name, Binding>,
    code: string,
  ): Promise<Kernel<Name>> {
    const { problem, layout } = this.scheme;
    const head = [prelude(problem.equation), stepFunctions(layout.size), shaders.stripStorage(layout)];
    const text = [...head, this.wgsl.rate, shaders.inspection, code].join('\n');
    return Kernel.compile(this.gpu, `${this.label}.${name}`, bindings, text);
  }

  protected async prepare(): Promise<void> {
    const { scheme } = this;
    this.strips = await this.buffers.reserve(() => new Strips(this.gpu, this.buffers, scheme));
    writeInitialState(this.strips.store(0), scheme);
    const { input, output } = STAGE_BINDINGS;
    const haloBindings = { ...STRIP_BINDINGS, span: ['uniform', 'Span'], input, output } as const;
    [this.measure, this.halo] = await Promise.all([
      this.compile('measure', { ...STRIP_BINDINGS, input }, shaders.measureKernel(ENTRY, scheme.stateSlots)),
      this.strips.halos.length > 0 ? this.compile('halo', haloBindings, shaders.haloKernel(ENTRY)) : undefined,
      this.prepareStages(),
    ]);
    const weights = scheme.integrator.b.map((_, stage) => this.buffers.create('weights', this.weightWords(stage)));
    this.steps = ([0, 1] as const).map((parity) => this.planStep(parity, weights));
    this.field = this.describeField();
  }

  protected stepPasses(parity: Parity): readonly Pass[] {
    return this.steps[parity];
  }

  protected measurePasses(current: Parity): readonly Pass[] {
    const step = this.clock.bind();
    const measures = this.strips.all.map((strip) => {
      const input = strip.states[current];
      return this.measure.pass({ ...step, strip: strip.descriptor, input }, stripWorkgroups(strip), input.size);
    });
    return [...this.marginPasses(current, step), ...measures];
  }

  /** `Weights` in WGSL. */
  private weightWords(stage: number): Uint32Array {
    const weights = weightsAfter(this.scheme.integrator, stage);
    const used = [...weights.keys()].filter((j) => weights[j] !== 0);
    const words = new Uint32Array(4 * (1 + shaders.MOST_STAGES));
    const floats = new Float32Array(words.buffer);
    words.set([stage, Number(stage === this.stagesPerStep - 1), used.length]);
    used.forEach((j, k) => {
      words[4 * k + 4] = j;
      floats[4 * k + 5] = weights[j];
    });
    return words;
  }

  private planStep(parity: Parity, weights: readonly GPUBuffer[]): Pass[] {
    const { integrator } = this.scheme;
    const last = this.stagesPerStep - 1;
    // The stages alternate between two buffers, so that the last one writes the result's.
    const resultOf = (stage: number): number => (stage < 0 ? parity : (last - stage) % 2 === 0 ? 1 - parity : BETWEEN);
    const stages = integrator.c.flatMap((start, stage) => {
      const step = this.clock.bind(parity, { weight: 1, start, end: integrator.c[stage + 1] ?? 1 });
      const slopesRead = weightsAfter(integrator, stage).filter((weight, j) => j < stage && weight !== 0).length;
      const copiesMoved = 3 + Number(stage > 0) + slopesRead;
      const passes = this.strips.all.map((strip) => {
        const { descriptor, states, slopes } = strip;
        const [input, output] = [states[resultOf(stage - 1)], states[resultOf(stage)]];
        const buffers = { ...step, strip: descriptor, weights: weights[stage], start: states[parity], slopes };
        return this.stagePass(strip, { ...buffers, input, output }, copiesMoved * output.size);
      });
      return [...this.marginPasses(resultOf(stage - 1), step), ...passes];
    });
    // The view reads the margins between strips too.
    return [...stages, ...this.haloPasses(1 - parity, this.clock.bind(parity))];
  }

  private marginPasses(copy: number, step: StepBuffers): Pass[] {
    const ghosts = this.strips.all.flatMap((strip) => this.ghostPasses(strip, strip.states[copy], step));
    return [...ghosts, ...this.haloPasses(copy, step)];
  }

  private haloPasses(copy: number, step: StepBuffers): Pass[] {
    return this.strips.halos.map(({ from, to, span, count }) => {
      const buffers = { ...step, strip: to.descriptor, span, input: from.states[copy], output: to.states[copy] };
      const bytes = 2 * count * nodeBytes(this.scheme.problem.equation);
      return this.halo!.pass(buffers, linearWorkgroups(count, shaders.WORKGROUP), bytes);
    });
  }

  private describeField(): GridField {
    const { all, period } = this.strips;
    const tiles = all.map(({ tile }) => [tile]);
    return {
      kind: 'grid',
      wgsl: shaders.stripField(this.scheme.layout, period) + this.wgsl.cellValue,
      parts: () =>
        all.map(({ states }, k) => ({
          tiles: tiles[k],
          buffers: [{ name: 'states', type: 'State', buffer: states[this.current] }],
        })),
    };
  }
}
