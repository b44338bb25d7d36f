import type { Workgroup } from '../../../shaders/storage/grid/storage.wgsl.js';
import type { Pass } from '../../gpu/kernel.js';
import type { GpuLoads } from '../../numerics/gauges/gpu-loads.js';
import type { ReferenceLoads } from '../../numerics/gauges/reference-loads.js';
import type { Clock, Parity } from '../../numerics/time/clock.js';
import type { Attempt } from '../../numerics/time/reference-solver.js';
import type { Patches } from '../grid/patches.js';
import type { GpuForest } from './gpu/forest.js';
import type { ReferenceForest } from './reference/forest.js';
import type { Pace } from './regridder.js';

/** A scheme's step in f64, from copy `start` to copy 1 − `start`, whose ghosts it fills. */
export interface ReferenceStepper {
  readonly loads?: ReferenceLoads;
  attempt(start: number, time: number, dt: number): Pick<Attempt, 'limited' | 'sensed' | 'fault' | 'addedEnergy'>;
  /** Mends a copy on a new tree, whose ghosts are filled before and after. It returns the energy that it has added. */
  settle?(copy: number): ArrayLike<number>;
  /** A rate that the step size must allow for, whatever the state. */
  leastRate?(): number;
  /** A warning that holds once it has been given. */
  warning?(): string | undefined;
}

/** The same on the GPU, for the forest's present tree. */
export interface GpuStepper {
  /** `reportLimited` counts a cell so many times in a step. */
  readonly stagesPerStep: number;
  readonly loads?: GpuLoads;
  passes(parity: Parity): Pass[];
  settlePasses?(copy: number): Pass[];
  leastRatePasses?(step: ReturnType<Clock['bind']>): Pass[];
  warning?(): Promise<string | undefined>;
}

/** What a scheme supplies to run on an adaptive grid. */
export interface AdaptiveMethod extends Pace {
  /** Of the state, on each back end. */
  readonly copies: number;
  readonly workgroup: Workgroup;
  /** The rings of ghost cells whose points it needs, if not all. The GPU fills no others. */
  readonly pointRings?: number;
  /** The planes of words on the GPU, if it needs more than the common ones. */
  readonly wordPlanes?: number;
  /** Whether the start and the transfers must keep the magnetic flux through each edge. */
  readonly keepsFlux?: boolean;
  diagnostics(patches: Patches, copy: number): Promise<Record<string, number>>;
  reference(forest: ReferenceForest): ReferenceStepper;
  /** It compiles while the forest starts, and may use that only in `passes`. */
  gpu(forest: GpuForest): Promise<GpuStepper>;
}
