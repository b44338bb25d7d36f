import { stateStride } from '../../../../shaders/equations/state.wgsl.js';
import { clockFunctions, stepFunctions } from '../../../../shaders/numerics/time/clock.wgsl.js';
import { blendFunctions } from '../../../../shaders/schemes/semi-discrete/polygons/blend.wgsl.js';
import { boundaryPointFunction } from '../../../../shaders/schemes/semi-discrete/polygons/boundary.wgsl.js';
import { cellFunctions } from '../../../../shaders/schemes/semi-discrete/polygons/cells.wgsl.js';
import {
  hasCellPass,
  hasCellSource,
  isDirect,
  type Design,
} from '../../../../shaders/schemes/semi-discrete/polygons/design.js';
import {
  advanceCellFunction,
  edgeFunction,
  lowCrossingFunction,
} from '../../../../shaders/schemes/semi-discrete/polygons/fluxes.wgsl.js';
import { jobsKernel, threadsFor, type Job } from '../../../../shaders/schemes/semi-discrete/polygons/jobs.wgsl.js';
import { layerFunctions } from '../../../../shaders/schemes/semi-discrete/polygons/layer.wgsl.js';
import { measureKernel } from '../../../../shaders/schemes/semi-discrete/polygons/measure.wgsl.js';
import {
  inspectFunction,
  mendFunction,
  moodFunctions,
} from '../../../../shaders/schemes/semi-discrete/polygons/mood.wgsl.js';
import { pointFunctions, innerPointFunction } from '../../../../shaders/schemes/semi-discrete/polygons/points.wgsl.js';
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
import {
  potentialFunction,
  transportFunction,
} from '../../../../shaders/schemes/semi-discrete/polygons/transport.wgsl.js';
import { constants } from '../../../../shaders/template.js';
import type { Binding } from '../../../gpu/kernel.js';
import { prelude } from '../../../numerics/prelude.js';
import { STEP_BINDINGS } from '../../../numerics/time/clock.js';
import type { Counts, Plan } from './gpu-tables.js';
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
  { cells, corners, vertices, edges, boundaryCount }: Counts,
): Record<'cells' | 'points' | 'averages' | 'potentials' | 'transport', number> {
  const state = 4 * stateStride(design.equation.size);
  const mark = design.limiter === 'none' ? 0 : 4;
  const flux = state + (design.equation.divergence ? 4 : 0);
  const points = vertices + edges;
  const sources = hasCellSource(design) ? cells * state : 0;
  const summaries = state * (design.isTriangles ? cells : 5 * cells + 2 * corners);
  const slots = (design.isTriangles ? 0 : 8 * SLOT_WORDS * corners + 20 * cells) + (design.isLayer ? 32 * corners : 0);
  const shapes = 16 * corners + 8 * cells;
  const spokes = 4 * (SPOKE_WORDS * corners + vertices) + (hasCellPass(design) ? 0 : 16 * corners);
  const stencils = isDirect(design) ? spokes : points * (4 + state) + 8 * corners + shapes + slots;
  const sensed = hasCellPass(design) ? 0 : state * (sources ? points : mark && edges);
  const boundary = boundaryCount * (16 * state + 200);
  return {
    cells: (cells + points) * state + shapes + slots + summaries + sources + cells * mark,
    points:
      points * (3 * state + mark) +
      edges * (8 * edgeEntries(isDirect(design)) + flux) +
      stencils +
      summaries +
      boundary,
    averages:
      cells * (3 * state + mark) +
      shapes +
      edges * (flux + mark) +
      sources +
      sensed +
      4 * cells * Number(design.isTransported),
    potentials: design.isTransported ? vertices * (state + 12) + 4 * corners + 4 * cells : 0,
    transport: (2 * cells + points + edges) * state + shapes + 4 * cells + 4 * vertices + 11 * edges,
  };
}

/** The kernels of one stage, in order. */
export function stageKernels(design: Design, counts: Counts, plan: Plan, boundaryWgsl: string): KernelSource[] {
  const { cells, vertices, edges, boundaryCount } = counts;
  const state = 4 * stateStride(design.equation.size);
  const library = [
    design.source,
    stageFunctions(design),
    layerFunctions(design),
    cellFunctions(design),
    pointFunctions(design),
    lowCrossingFunction,
    LIMITERS[design.limiter]?.(design) ?? UNLIMITED,
  ].join('\n');
  const kernel = (name: string, all: readonly Job[], bytes: number, updated = 0, extra = {}): KernelSource[] => {
    const jobs = all.filter(({ count }) => count[1] > 0);
    const groups = design.sharesPasses && jobs.length > 1 ? [jobs] : jobs.map((job) => [{ ...job, turns: undefined }]);
    return groups.map((group, k) => ({
      name: groups.length > 1 ? group[0].name : name,
      bindings: { ...STAGE_BINDINGS, ...extra },
      code: [head(design, 'report' in extra), library, jobsKernel(group)].join('\n'),
      threads: threadsFor(group),
      bytes: k === groups.length - 1 ? bytes : 0,
      startBytes: k === groups.length - 1 ? updated * state : 0,
    }));
  };
  const perCell = (name: string, code = ''): Job => ({ name, code, count: ['tables.cells', cells] });
  const perQueued = (name: string, code: string): Job => ({
    name,
    code,
    count: ['tables.queueThreads', plan.queueThreads],
  });
  // A triangle mesh has three edges to a vertex. The boundary's threads run longest, so they start first.
  const pointJobs: Job[] = [
    {
      name: 'updateBoundaryPoint',
      code: boundaryWgsl + boundaryPointFunction(design),
      count: ['2u * tables.boundaryCount', 2 * boundaryCount],
    },
    { name: 'updateEdge', code: edgeFunction(design), count: ['tables.edges', edges], turns: 3 },
    {
      name: 'updateInnerPoint',
      code: innerPointFunction(design),
      count: isDirect(design)
        ? ['tables.firstMiddle - tables.cells', vertices]
        : ['tables.unknowns - tables.cells', vertices + edges],
      turns: isDirect(design) ? 1 : 4,
    },
  ];
  const potentials: Job[] = design.isTransported
    ? [
        {
          name: 'advancePotential',
          code: boundaryWgsl + potentialFunction(design),
          count: ['tables.firstMiddle - tables.cells', vertices],
        },
      ]
    : [];
  const bytes = traffic(design, counts);
  return [
    kernel('cells', hasCellPass(design) ? [perCell('prepareCell')] : [], bytes.cells),
    kernel('points', pointJobs, bytes.points, vertices + edges, BOUNDARY_BINDING),
    kernel('averages', [perCell('advanceCell', advanceCellFunction(design))], bytes.averages, cells, { report }),
    kernel('inspect', [perQueued('inspectQueue', inspectFunction(design))], 0, 0, { report }),
    kernel(
      'mend',
      [perQueued('mendQueue', mendFunction(design)), ...potentials],
      bytes.potentials,
      0,
      design.isTransported ? BOUNDARY_BINDING : {},
    ),
    kernel(
      'transport',
      design.isTransported ? [perCell('transportField', transportFunction)] : [],
      bytes.transport,
      0,
      { report },
    ),
  ].flat();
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
