import type { CellCentred } from '../../../src/schemes/cell-centred/discretisation.js';
import { component, makeState } from '../../equations/state.wgsl.js';
import { wgsl } from '../../template.js';
import { cellOfThread } from '../method-of-lines/strip.wgsl.js';

/** The twin of src/schemes/cell-centred/operator.ts. */

/** The bits that say what a ghost cell lies beyond at present: a free boundary, or a wall across each axis. */
export const BEYOND = { free: 1, wall: [2, 4] } as const;

export function ghostNote(hasBed: boolean): string {
  return wgsl`
fn noteGhost(number: u32, ghost: Ghost, copied: i32, roles: vec2u, t: f32) {
  usePatch(strip.own);
  let sites = vec2u(siteOfRule(ghost.ruleX), siteOfRule(ghost.ruleY));
  for (var axis = 0; axis < 2; axis++) {
    if (roles[axis] == PERIODIC || !hasGivenState(sites[axis], t)) { continue; }
    reportRate(rateOf(givenState(sites[axis], t), boundaryPlace(sites[axis], t)));
  }
  beyond[ghost.node] = ${BEYOND.free}u * u32(any(roles == vec2u(FREE))) + dot(vec2u(${BEYOND.wall}), vec2u(roles == vec2u(WALL)));
#if ${hasBed}
  bed[ghost.node] = select(bed[copied], givenBed[number], any(roles == vec2u(DRIVEN)));
#endif
}`;
}

/** A stage, given a function `cellSlope(cell: vec2i, time: f32) -> State`. */
export function cellStageKernel(entry: string, { problem, layout, bed }: CellCentred, cellSlope: string): string {
  const force = Array.from({ length: layout.size }, (_, c) => ['0f', 'force.x', 'force.y'][c] ?? '0f');
  return wgsl`
${problem.source?.wgsl ?? 'fn source(state: State, site: vec3f) -> State { return State(); }'}
#if ${!!bed}
fn bedPressure(state: State) -> f32 { return 2.0 * senseFlow(state).x / max(${component(layout.size, 'state', 0)}, 1e-30); }
fn onMomentum(force: vec2f) -> State { return ${makeState(force)}; }
#endif

// Both ends of a periodic axis take the same place, so that the fluxes through them agree.
fn wrappedSite(cell: vec2i, place: vec2f, time: f32) -> vec3f {
  let own = gridCell(cell);
  let period = vec2i(${layout.periodic.map(Number)}) * strip.gridCells;
  return siteOf(cell + period * (vec2i(own < vec2i(0)) - vec2i(own >= strip.gridCells)), place, time);
}

${cellSlope}

${entry}
  ${cellOfThread}
  let index = indexOf(cell, 0);
  storeSlope(index, cellSlope(cell, timeAt(stage.start)));
  let next = advance(index);
  output[index] = next;
  if (weights.isLast != 0u) { reportRate(inspect(next, siteOf(cell, vec2f(0.5), timeAt(1.0)))); }
}`;
}

export const constantCellValue: string = wgsl`
fn cellValue(tile: u32, cell: vec2i, local: vec2f) -> State { return cellAverage(tile, cell); }
`;
