import { stateStride } from '../../../../shaders/equations/state.wgsl.js';
import { clockFunctions, stepFunctions } from '../../../../shaders/numerics/time/clock.wgsl.js';
import { blendFunctions } from '../../../../shaders/schemes/semi-discrete/polygons/blend.wgsl.js';
import { boundaryKernel } from '../../../../shaders/schemes/semi-discrete/polygons/boundary.wgsl.js';
import { cellsKernel } from '../../../../shaders/schemes/semi-discrete/polygons/cells.wgsl.js';
import { hasCellSource, isDirect, type Design } from '../../../../shaders/schemes/semi-discrete/polygons/design.js';
import { averagesKernel, edgesKernel } from '../../../../shaders/schemes/semi-discrete/polygons/fluxes.wgsl.js';
import { layerFunctions } from '../../../../shaders/schemes/semi-discrete/polygons/layer.wgsl.js';
import { measureKernel } from '../../../../shaders/schemes/semi-discrete/polygons/measure.wgsl.js';
import {
  inspectKernel,
  mendKernel,
  moodFunctions,
} from '../../../../shaders/schemes/semi-discrete/polygons/mood.wgsl.js';
import { pointFunctions, pointsKernel } from '../../../../shaders/schemes/semi-discrete/polygons/points.wgsl.js';
import {
  pointwiseFunctions,
  stageFunctions,
} from '../../../../shaders/schemes/semi-discrete/polygons/pointwise.wgsl.js';
import {
  edgeEntries,
  SLOT_WORDS,
  SPOKE_WORDS,
  tableFunctions,
} from '../../../../shaders/schemes/semi-discrete/polygons/tables.wgsl.js';
import { constants } from '../../../../shaders/template.js';
import type { Binding } from '../../../gpu/kernel.js';
import { prelude } from '../../../numerics/prelude.js';
import { STEP_BINDINGS } from '../../../numerics/time/clock.js';
import type { Counts } from './gpu-tables.js';
import { SETTINGS } from './settings.js';

export interface KernelSource {
  readonly name: string;
  readonly bindings: Readonly<Record<string, Binding>>;
  readonly code: string;
  readonly threads: number;
  /** What it moves in smooth flow, in a stage whose input is not the step's start. */
  readonly bytes: number;
  /** The part of that which reads the step's start. */
  readonly startBytes: number;
}

const { report, ...CLOCK_BINDINGS } = STEP_BINDINGS;
const READ_BINDINGS = {
  ...CLOCK_BINDINGS,
  tables: ['uniform', 'Tables'],
  shapes: ['read', 'array<vec2u>'],
  links: ['read', 'array<u32>'],
} as const;
const STAGE_BINDINGS = {
  ...READ_BINDINGS,
  input: ['read', 'array<State>'],
  start: ['read', 'array<State>'],
  output: ['read_write', 'array<State>'],
  work: ['read_write', 'array<State>'],
  marks: ['read_write', 'Marks'],
} as const;
const BOUNDARY_BINDING = { boundaryTable: ['read', 'array<f32>'] } as const;

/** The queue gets a thread for so many cells, and no more threads than fill a large GPU. */
const CELLS_PER_QUEUE_THREAD = 16;
const MOST_QUEUE_THREADS = 2 ** 17;

/** Each defines `settle`, which turns the change of a point into its result. */
const LIMITERS: Partial<Record<string, (design: Design) => string>> = { mood: moodFunctions, blend: blendFunctions };
const UNLIMITED =
  'fn settle(point: u32, state: State, change: State, mark: u32) -> State { return combine(point, state, change); }';

function head(design: Design, reports: boolean): string {
  const clock = reports ? stepFunctions(design.equation.size) : clockFunctions;
  const tables = tableFunctions(design, edgeEntries(isDirect(design)));
  return [prelude(design.equation), constants(SETTINGS), clock, tables, pointwiseFunctions(design)].join('\n');
}

/** The bytes of the passes that reach every cell or point. Places count only where an equation reads them, so not here. */
function traffic(
  design: Design,
  { cells, corners, vertices, edges }: Counts,
): Record<'cells' | 'edges' | 'points' | 'averages', number> {
  const state = 4 * stateStride(design.equation.size);
  const mark = design.limiter === 'none' ? 0 : 4;
  const flux = state + (design.equation.divergence ? 4 : 0);
  const points = vertices + edges;
  const sources = hasCellSource(design) ? cells * state : 0;
  const summaries = state * (design.isTriangles ? cells : 5 * cells + 2 * corners);
  const slots = (design.isTriangles ? 0 : 8 * SLOT_WORDS * corners + 20 * cells) + (design.isLayer ? 32 * corners : 0);
  const shapes = 16 * corners + 8 * cells;
  const common = {
    cells: (cells + points) * state + shapes + slots + summaries + sources + cells * mark,
    averages: cells * (3 * state + mark) + shapes + edges * (flux + mark) + sources,
  };
  const fluxes = points * state + edges * (8 * edgeEntries(isDirect(design)) + flux);
  if (isDirect(design)) {
    const spokes = 4 * (SPOKE_WORDS * corners + vertices);
    return {
      ...common,
      edges: fluxes + summaries + edges * (2 * state + mark),
      points: points * state + spokes + vertices * (2 * state + mark),
    };
  }
  return {
    ...common,
    edges: fluxes,
    points: points * (3 * state + mark + 4) + 8 * corners + shapes + slots + summaries,
  };
}

/** The kernels of one stage, in order. */
export function stageKernels(design: Design, counts: Counts, boundaryWgsl: string): KernelSource[] {
  const { cells, vertices, edges, boundaryCount } = counts;
  const state = 4 * stateStride(design.equation.size);
  const limiter = LIMITERS[design.limiter]?.(design) ?? UNLIMITED;
  const library = [design.source, stageFunctions(design), layerFunctions(design), pointFunctions(design), limiter].join(
    '\n',
  );
  const kernel = (
    name: string,
    code: string,
    threads: number,
    bytes: number,
    updated = 0,
    extra = {},
  ): KernelSource => ({
    name,
    bindings: { ...STAGE_BINDINGS, ...extra },
    code: [head(design, 'report' in extra), library, code].join('\n'),
    threads,
    bytes,
    startBytes: updated * state,
  });
  const bytes = traffic(design, counts);
  const middles = isDirect(design) ? edges : 0;
  const points = vertices + edges - middles;
  const queueThreads = design.limiter === 'mood' ? Math.min(cells / CELLS_PER_QUEUE_THREAD, MOST_QUEUE_THREADS) : 0;
  return [
    kernel('cells', cellsKernel(design), cells, bytes.cells),
    kernel('edges', edgesKernel(design), edges, bytes.edges, middles),
    kernel('points', pointsKernel(design), points, bytes.points, points),
    kernel(
      'boundary',
      boundaryWgsl + boundaryKernel(design),
      2 * boundaryCount,
      boundaryCount * (16 * state + 200),
      0,
      BOUNDARY_BINDING,
    ),
    kernel('averages', averagesKernel(design), cells, bytes.averages, cells, { report }),
    kernel('inspect', inspectKernel(design), queueThreads, 0, 0, { report }),
    kernel('mend', mendKernel(design), queueThreads, 0),
  ].filter(({ threads }) => threads > 0);
}

/** The kernel that ends a step. */
export function measuringKernel(
  design: Design,
  { cells, vertices, edges, boundaryCount }: Counts,
  boundaryWgsl: string,
): KernelSource {
  const unknowns = cells + vertices + edges;
  return {
    name: 'measure',
    bindings: {
      ...READ_BINDINGS,
      ...BOUNDARY_BINDING,
      report,
      states: STAGE_BINDINGS.output,
      stiffness: ['read', 'array<f32>'],
    },
    code: [head(design, true), boundaryWgsl, measureKernel].join('\n'),
    threads: unknowns + boundaryCount,
    bytes: 4 * unknowns * (stateStride(design.equation.size) + 1),
    startBytes: 0,
  };
}
