import type { CellCentred } from '../../../src/schemes/cell-centred/discretisation.js';
import { BEYOND } from '../../../src/schemes/cell-centred/ghost-cells.js';
import { component, makeState } from '../../equations/state.wgsl.js';
import { cellOfThread, stageFunctions } from '../../storage/grid/uniform/strip.wgsl.js';
import { wgsl } from '../../template.js';

/** The twin of src/schemes/cell-centred/operator.ts. */

export const GHOST_WORDS = 8;

export function ghostKernel(entry: string, hasBed: boolean): string {
  return wgsl`
struct Ghost { index: u32, nearest: i32, toImage: vec2i, sites: vec2i, givenBed: f32, upperSides: u32 }

${entry}
  if (!isRunning() || thread >= arrayLength(&ghosts)) { return; }
  let ghost = ghosts[thread];
  // The buffer is padded with zeros.
  if (ghost.nearest == 0) { return; }
  let time = timeAt(stage.start);
  var kinds = vec2u(PERIODIC);
  for (var axis = 0; axis < 2; axis++) {
    if (ghost.sites[axis] >= 0) { kinds[axis] = boundaryRole(u32(ghost.sites[axis]), time); }
  }
  let copied = ghost.nearest + dot(ghost.toImage, vec2i(kinds == vec2u(WALL)));
  var state = states[copied];
  for (var axis = 0; axis < 2; axis++) {
    if (kinds[axis] == PERIODIC) { continue; }
    let site = u32(ghost.sites[axis]);
    let outward = select(-1.0, 1.0, ((ghost.upperSides >> u32(axis)) & 1u) != 0u);
    state = outerState(state, site, time, outward * vec2f(vec2i(1 - axis, axis)));
    if (hasGivenState(site, time)) { reportRate(rateOf(givenState(site, time), boundaryPlace(site, time))); }
  }
  states[ghost.index] = state;
  beyond[ghost.index] = ${BEYOND.outflow}u * u32(any(kinds == vec2u(FREE))) + dot(vec2u(${BEYOND.wall}), vec2u(kinds == vec2u(WALL)));
#if ${hasBed}
  bed[ghost.index] = select(bed[copied], ghost.givenBed, any(kinds == vec2u(DRIVEN)));
#endif
}`;
}

/** A stage, given a function `cellSlope(cell: vec2i, time: f32) -> State`. */
export function cellStageKernel(entry: string, { problem, layout, bed }: CellCentred, cellSlope: string): string {
  const force = Array.from({ length: layout.size }, (_, c) => ['0f', 'force.x', 'force.y'][c] ?? '0f');
  return wgsl`
${stageFunctions}
${problem.source?.wgsl ?? 'fn source(state: State, site: vec3f) -> State { return State(); }'}
#if ${!!bed}
fn bedPressure(state: State) -> f32 { return 2.0 * senseFlow(state).x / max(${component(layout.size, 'state', 0)}, 1e-30); }
fn onMomentum(force: vec2f) -> State { return ${makeState(force)}; }
#endif

// Both ends of a periodic axis take the same place, so that the fluxes through them agree.
fn wrappedSite(cell: vec2i, place: vec2f, time: f32) -> vec3f {
  let own = gridCell(cell);
  let period = vec2i(${layout.periodic.map(Number)}) * gridCells();
  return siteOf(cell + period * (vec2i(own < vec2i(0)) - vec2i(own >= gridCells())), place, time);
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
