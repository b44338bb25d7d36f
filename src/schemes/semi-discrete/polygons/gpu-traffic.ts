import { stateStride } from '../../../../shaders/equations/state.wgsl.js';
import {
  diffuses,
  hasCellPass,
  hasCellSource,
  isDirect,
  type Design,
} from '../../../../shaders/schemes/semi-discrete/polygons/design.js';
import {
  edgeEntries,
  SLOT_WORDS,
  SPOKE_WORDS,
} from '../../../../shaders/schemes/semi-discrete/polygons/tables.wgsl.js';
import type { Counts } from './gpu-tables.js';

/** The bytes of the passes that reach every cell or point. Places count only where an equation reads them, so not here. */
export function traffic(
  design: Design,
  { cells, corners, vertices, edges, boundaryCount }: Counts,
): Record<'cells' | 'diffusion' | 'points' | 'averages' | 'inspect' | 'mend' | 'transport', number> {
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
  const outflows = diffuses(design) ? state * (2 * corners + cells) : 0;
  const diffused = diffuses(design) ? state * (vertices + corners) : 0;
  return {
    cells:
      (cells + points) * state +
      shapes +
      slots +
      (hasCellPass(design) ? summaries + sources + cells * mark : 0) +
      outflows,
    diffusion: diffused + state * 2 * corners + 4 * vertices + shapes + 8 * edges,
    points:
      diffused +
      (diffuses(design) ? state * corners + 4 * edges : 0) +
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
    inspect: 0,
    mend: design.isTransported ? vertices * (state + 12) + 4 * corners + 4 * cells : 0,
    transport: (2 * cells + points + edges) * state + shapes + 4 * cells + 4 * vertices + 11 * edges,
  };
}
