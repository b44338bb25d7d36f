import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wgsl } from '../../../template.js';
import { alertFunctions } from './marks.wgsl.js';

/** The first ring of ghost cells is marked too, so that the fallback needs no exchange before it. */
export const candidateRing = ({ limiter }: Design): number => (limiter === 'none' ? 0 : 1);

/**
 * What the candidate kernel does with a slot, in either shape: it writes the third-order result of each node, and marks
 * those for which that will not do. The shapes differ only in how they come by the arguments.
 */
export function candidateFunctions(design: Design): string {
  const isLimited = design.limiter !== 'none';
  return wgsl`
const RING = ${candidateRing(design)};
${alertFunctions}

// This thread's cells that were limited, and those where the sensor acted.
var<private> tally: vec2u;

fn unlessBuried(change: State, kind: i32, solids: u32) -> State {
  return ${design.hasObstacles ? 'choose(change, State(), isBuried(kind, solids))' : 'change'};
}

#if ${isLimited}
struct Proposed { trust: f32, screened: Screened }
#else
struct Proposed { trust: f32 }
#endif

// Call enterCell first.
fn proposeAverage(cell: vec2i, own: State, interior: Interior, edges: Edges, solids: u32) -> Proposed {
  let balance = balanceOf(own, interior, edges);
  storeChange(slotOf(cell), own, unlessBuried(highChange(balance), AVERAGE, solids), edges, vec4f(1.0), solids);
  return Proposed(balance.trust${isLimited ? ', screen(balance, highChange(balance), own)' : ''});
}

// Each of these returns its part of the slot's mark.
fn judgeAverage(cell: vec2i, proposed: Proposed, around: Around, solids: u32) -> u32 {
  var mark = 0u;
#if ${design.holdsAtWalls}
  isAtHeldWall = touchesHeldWall(slotOf(cell));
#endif
#if ${isLimited}
  let weights = weigh(proposed.screened, around, DataRange(roles.level, roles.lowest, roles.highest));
  mark = select(markOf(weights), 0u, isBeyondBoundary(cell) | isBuried(AVERAGE, solids));
#endif
  let isCounted = all(cell >= vec2i(0)) & all(cell < ownPatch.cells) & !isBuried(AVERAGE, solids);
  tally += vec2u(vec2<bool>(isCounted) & vec2<bool>(mark != 0u, (proposed.trust < SENSED_BELOW)));
  return mark;
}

fn proposePointWith(kind: i32, cell: vec2i, point: Stencil, differences: Differences, solids: u32) -> u32 {
  let change = unlessBuried(highPointChange(point, differences), kind, solids);
  let needsHelp = ${isLimited ? 'pointNeedsHelp(point.own, change)' : 'false'};
  let first = startOf(kind, slotOf(cell), point.own);
  storePoint(kind, cell, first, point.own, combineStage(first, point.own, change, stage.weight), !needsHelp, solids);
  return select(0u, pointMark(kind), needsHelp);
}

fn proposePoint(kind: i32, cell: vec2i, point: Stencil, solids: u32) -> u32 {
  return proposePointWith(kind, cell, point, differencesAt(point), solids);
}

fn storeMark(patchNumber: i32, cell: vec2i, mark: u32) {
#if ${isLimited}
  words[indexOf(MARKS, slotOf(cell), 0, 0)] = mark;
  if (mark != 0u) { alertAround(patchNumber, cell); }
#endif
}

fn reportTally(cells: vec2u) {
  if (cells.x > 0u) { reportLimited(cells.x); }
  if (cells.y > 0u) { reportSensed(cells.y); }
}
`;
}
